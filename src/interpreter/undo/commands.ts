import { printable } from "../../editor/printable.ts";
import { diffLines } from "../../git/listings/previews.ts";
import type { Described } from "../../git/listings/records.ts";
import type { Environment } from "../../process/command.ts";
import { writeMessage } from "../../process/descriptors.ts";
import { STATUS } from "../../process/failure.ts";
import * as undo from "../../undo/commands.ts";
import type { Choices } from "../builtins/pick-request.ts";
import { report, Stop } from "../failure.ts";
import { gitWithoutOverrides, withScopeOverrides } from "../git/choose.ts";
import { print } from "../output.ts";
import { runProgram } from "../program.ts";
import type { Shell } from "../shell.ts";
import { type Asked, parseAsked, parseTarget } from "./asked.ts";
import { contextOf, intentOf, reversing, steeredGit } from "./context.ts";
import { memoryOf } from "./memory.ts";
import { guardedStore } from "./stores.ts";
import { endLine } from "./watch.ts";

const MOST_FILES_SHOWN = { pager: 2000, preview: 20 } as const;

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

function withoutRepository({ GIT_DIR: _gitDir, GIT_WORK_TREE: _workTree, ...rest }: Environment): Environment {
  return rest;
}

/** Outside any repository, so that it is the user's own pager and colours that git takes. */
async function showDiff(shell: Shell, context: undo.Context, target: undo.Target | undefined): Promise<string> {
  using shown = await undo.show(context, target, MOST_FILES_SHOWN.pager);
  await print(shell, asText(shown.lines));
  const { argv, env } = withScopeOverrides(shell, await gitWithoutOverrides(shell));
  await runProgram(shell, [...argv, "-C", shown.directory, ...shown.args], withoutRepository(env));
  return "";
}

async function perform(shell: Shell, { form, directory, target, paths, isDryRun }: Asked): Promise<string> {
  const onlyLooks = isDryRun || form === "list" || form === "show";
  const other = target || form === "list" || form === "forget" ? undefined : steeredGit(shell, false);
  const context = await contextOf(shell, { isDryRun, onlyLooks, other });
  if (form === "forget") return asText(await undo.forget(context, paths));
  if (form === "into") return asText(await undo.into(context, directory, target));
  if (form === "show") return showDiff(shell, context, target);
  if (form === "to" && target) return asText(await undo.backTo(context, target, paths));
  if (form === "list") {
    const { steps, remarks } = await undo.list(context, paths);
    return asTable(steps) + indented(remarks);
  }
  const intent = await intentOf(shell, context.store.repo.gitDir);
  const lines = await reversing(shell, context, undo.undo(context, target?.number, paths, intent));
  if (!isDryRun && shell.session.interactive) memoryOf(shell.session).unrecorded.clear();
  return asText(lines);
}

export async function runUndo(shell: Shell, args: readonly string[]): Promise<number | "usage"> {
  const asked = parseAsked(shell, args);
  return asked ? answer(shell, "undo", () => perform(shell, asked)) : "usage";
}

export async function runRedo(shell: Shell, args: readonly string[]): Promise<number | "usage"> {
  const asked = parseAsked(shell, args);
  if (!asked || asked.form || asked.paths.length > 0) return "usage";
  return answer(shell, "redo", async () => {
    const context = await contextOf(shell, {
      isDryRun: asked.isDryRun,
      other: asked.target ? undefined : steeredGit(shell, true),
    });
    return asText(await reversing(shell, context, undo.redo(context, asked.target?.number)));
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
      const env = withoutRepository(store.repo.git.env);
      return [
        ...shown.lines.slice(1),
        ...(await diffLines({ git: { ...store.repo.git, env, cwd: shown.directory }, signal }, shown.args)),
      ];
    },
  };
}
