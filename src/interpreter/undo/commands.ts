import { printable } from "../../editor/printable.ts";
import { invocationOf } from "../../git/invocation.ts";
import { diffLines } from "../../git/listings/previews.ts";
import type { Described } from "../../git/listings/records.ts";
import { repositoryOf } from "../../git/trust/location.ts";
import { writeMessage } from "../../process/descriptors.ts";
import { Failure, STATUS } from "../../process/failure.ts";
import * as undo from "../../undo/commands.ts";
import { parseOptions } from "../builtins/options.ts";
import type { Choices } from "../builtins/pick-request.ts";
import { report, Stop } from "../failure.ts";
import { currentConfig, gitGuardedUntilTrusted, gitWithoutOverrides, withScopeOverrides } from "../git/choose.ts";
import { print } from "../output.ts";
import { runProgram } from "../program.ts";
import type { Shell } from "../shell.ts";
import { MOST_REMEMBERED, memoryOf } from "./memory.ts";
import { guardedStore, storeOf } from "./stores.ts";
import { endLine } from "./watch.ts";

const FORMS = {
  list: { type: "boolean" },
  into: { type: "string" },
  forget: { type: "boolean" },
  to: { type: "string" },
  show: { type: "boolean" },
} as const;

const MOST_FILES_SHOWN = { pager: 2000, preview: 20 } as const;

interface Asked {
  readonly form: keyof typeof FORMS | undefined;
  readonly directory: string;
  readonly target: undo.Target | undefined;
  readonly paths: readonly string[];
  readonly isDryRun: boolean;
}

function parseTarget(word: string): undo.Target | undefined {
  const [, number, text] = /^(\d{1,15})(?:\.(\d{1,15}))?$/.exec(word) ?? [];
  return number ? { number: Number(number), text: text ? Number(text) : undefined } : undefined;
}

function parseAsked(shell: Shell, args: readonly string[]): Asked | undefined {
  const end = args.includes("--") ? args.indexOf("--") : args.length;
  const options = parseOptions(shell, args.slice(0, end), FORMS);
  if (!options || end === args.length - 1) return undefined;
  const { values, operands, isDryRun } = options;
  const [form, ...otherForms] = Object.keys(values) as (keyof typeof FORMS)[];
  const [word, ...otherWords] = form === "to" ? [String(values.to), ...operands] : operands;
  const [target, paths] = [word === undefined ? undefined : parseTarget(word), args.slice(end + 1)];
  const takesText = form === "show" || form === "into" || (form === "to" && paths.length > 0);
  const isWrong = [
    otherForms.length + otherWords.length > 0,
    word !== undefined && (!target || form === "list" || form === "forget"),
    target?.text !== undefined && !takesText,
    paths.length > 0 && (form === "into" || form === "show"),
    values.into === "",
  ];
  return isWrong.includes(true) ? undefined : { form, directory: String(values.into), target, paths, isDryRun };
}

/** Only looking, or acting unbidden, takes the guarded git. With `followsLast`, a step of `-C DIR` is meant if it was the last. */
async function contextOf(
  shell: Shell,
  {
    isDryRun = false,
    onlyLooks = isDryRun,
    followsLast = false,
  }: Partial<Record<"isDryRun" | "onlyLooks" | "followsLast", boolean>>,
): Promise<undo.Context> {
  const { steered } = memoryOf(shell.session);
  const other = followsLast && steered?.cwd === shell.scope.cwd ? steered.git : undefined;
  const git =
    other ??
    (onlyLooks || shell.unbidden
      ? await gitGuardedUntilTrusted(shell)
      : withScopeOverrides(shell, await gitWithoutOverrides(shell)));
  if (!git) throw new Failure("cannot tell what this repository's configuration would run: type a git command first");
  const store = await storeOf(shell, git, await currentConfig(shell));
  if (!store) throw new Failure("not in a git repository");
  return { store, watched: await guardedStore(shell, other), isDryRun, cwd: shell.scope.cwd };
}

async function intentOf({ session, line }: Shell, gitDir: string): Promise<undo.Intent> {
  const { unrecorded, steps } = memoryOf(session);
  let hasUnrecorded = unrecorded.size >= MOST_REMEMBERED;
  for (const call of hasUnrecorded ? [] : unrecorded.values()) {
    const invocation = await invocationOf(call.git, call.args, await call.config());
    hasUnrecorded ||= undo.canChange(invocation) && (await repositoryOf(invocation.git))?.gitDir === gitDir;
  }
  const ofLine = line?.hasRunCommand ? (line.recordings?.get(gitDir)?.steps ?? []) : undefined;
  return { ofLine, ofScript: (!session.interactive && steps.get(gitDir)) || [], hasUnrecorded };
}

function indented(lines: readonly string[]): string {
  return lines.map((line) => `  ${printable(line)}\n`).join("");
}

function asText([heading = "", ...details]: readonly string[]): string {
  return `${printable(heading)}\n${indented(details)}`;
}

function asTable(steps: readonly Described[]): string {
  const width = steps.reduce((widest, { name }) => Math.max(widest, name.length), 0);
  return steps.map(({ name, description }) => `${name.padEnd(width)} ${printable(description)}\n`).join("");
}

/** Names the repository if it is not the shell's own. */
async function naming(shell: Shell, { store: { repo } }: undo.Context, [heading, ...lines]: string[]): Promise<string> {
  const isOwn = (await repositoryOf(await gitWithoutOverrides(shell)))?.gitDir === repo.gitDir;
  return asText([isOwn ? `${heading}` : `${heading} (in ${repo.workTree ?? repo.gitDir})`, ...lines]);
}

/** Ends the line's own step first, which would otherwise count as still open. */
async function answer(shell: Shell, name: string, act: () => Promise<string>): Promise<number> {
  try {
    if (shell.line) await endLine(shell, Object.assign(shell.line, { isDear: false }));
    await memoryOf(shell.session).behind;
    await print(shell, await act());
    return 0;
  } catch (error) {
    if (error instanceof Stop) throw error;
    await report(shell, `${name}: ${undo.causeOf(error)}`);
    if (error instanceof undo.Refusal) await writeMessage(shell.streams[2], indented(error.details));
    return STATUS.failure;
  }
}

/** Outside any repository, so that it is the user's own pager and colours that git takes. */
async function showDiff(shell: Shell, context: undo.Context, target: undo.Target | undefined): Promise<string> {
  using shown = await undo.show(context, target, MOST_FILES_SHOWN.pager);
  await print(shell, asText(shown.lines));
  const { argv, env } = withScopeOverrides(shell, await gitWithoutOverrides(shell));
  const { GIT_DIR: _gitDir, GIT_WORK_TREE: _workTree, ...rest } = env;
  await runProgram(shell, [...argv, "-C", shown.directory, ...shown.args], rest);
  return "";
}

async function perform(shell: Shell, { form, directory, target, paths, isDryRun }: Asked): Promise<string> {
  const onlyLooks = isDryRun || form === "list" || form === "show";
  const context = await contextOf(shell, {
    isDryRun,
    onlyLooks,
    followsLast: !target && form !== "list" && form !== "forget",
  });
  if (form === "forget") return asText(await undo.forget(context, paths));
  if (form === "into") return asText(await undo.into(context, directory, target));
  if (form === "show") return showDiff(shell, context, target);
  if (form === "to" && target) return asText(await undo.backTo(context, target, paths));
  if (form === "list") {
    const { steps, remarks } = await undo.list(context, paths);
    return asTable(steps) + indented(remarks);
  }
  const lines = await undo.undo(context, target?.number, paths, await intentOf(shell, context.store.repo.gitDir));
  if (!isDryRun && shell.session.interactive) memoryOf(shell.session).unrecorded.clear();
  return naming(shell, context, lines);
}

export async function runUndo(shell: Shell, args: readonly string[]): Promise<number | "usage"> {
  const asked = parseAsked(shell, args);
  return asked ? answer(shell, "undo", () => perform(shell, asked)) : "usage";
}

export async function runRedo(shell: Shell, args: readonly string[]): Promise<number | "usage"> {
  const asked = parseAsked(shell, args);
  if (!asked || asked.form || asked.paths.length > 0) return "usage";
  return answer(shell, "redo", async () => {
    const context = await contextOf(shell, { isDryRun: asked.isDryRun, followsLast: !asked.target });
    return naming(shell, context, await undo.redo(context, asked.target?.number));
  });
}

function trimmed(steps: readonly Described[]): Described[] {
  return steps.map(({ name, description }) => ({ name, description: description.trim() }));
}

export async function stepsToOffer(shell: Shell): Promise<Described[]> {
  try {
    const store = await guardedStore(shell);
    return store ? trimmed(undo.peek(store)) : [];
  } catch {
    return [];
  }
}

/** For `:pick step`. */
export async function stepChoices(shell: Shell): Promise<Choices> {
  const context = await contextOf(shell, { onlyLooks: true });
  const store = context.watched ?? context.store;
  return {
    async *read() {
      yield trimmed((await undo.list(context, [])).steps);
    },
    async preview({ name }, signal) {
      using shown = await undo.show(
        { ...context, store, watched: undefined },
        parseTarget(name),
        MOST_FILES_SHOWN.preview,
      );
      const { GIT_DIR: _gitDir, GIT_WORK_TREE: _workTree, ...env } = store.repo.git.env;
      return [
        ...shown.lines.slice(1),
        ...(await diffLines({ git: { ...store.repo.git, env, cwd: shown.directory }, signal }, shown.args)),
      ];
    },
  };
}
