import { parseArgs } from "node:util";
import { printable } from "../../editor/printable.ts";
import type { Described } from "../../git/listings/records.ts";
import { repositoryOf } from "../../git/trust/location.ts";
import { writeMessage } from "../../process/descriptors.ts";
import { Failure, STATUS } from "../../process/failure.ts";
import { forget, into, list, peek, redo, type Setting, undo } from "../../undo/actions.ts";
import { invocationOf } from "../../undo/commands/invocation.ts";
import type { Intent } from "../../undo/reverse/choose.ts";
import { Refusal } from "../../undo/reverse/moves.ts";
import { causeOf, type Site, siteOf } from "../../undo/site.ts";
import { Store } from "../../undo/store/store.ts";
import { report, Stop } from "../failure.ts";
import { currentConfig, gitGuardedUntilTrusted, gitWithoutOverrides, withScopeOverrides } from "../git/choose.ts";
import { print } from "../output.ts";
import type { Shell } from "../shell.ts";
import { MOST_REMEMBERED, memoryOf } from "./line.ts";
import { limitsOf } from "./settings.ts";

const OPTIONS = {
  "dry-run": { type: "boolean", short: "n" },
  list: { type: "boolean" },
  into: { type: "string" },
  forget: { type: "boolean" },
} as const;

interface Wish {
  readonly options: { "dry-run"?: boolean; list?: boolean; into?: string; forget?: boolean };
  readonly number: number | undefined;
  /** Undefined without `--`. */
  readonly paths: readonly string[] | undefined;
}

function parseWish(args: readonly string[]): Wish | undefined {
  const end = args.includes("--") ? args.indexOf("--") : args.length;
  try {
    const { values, positionals } = parseArgs({ args: args.slice(0, end), options: OPTIONS, allowPositionals: true });
    const [number, ...others] = positionals;
    if (others.length > 0 || !/^\d{1,15}$/.test(number ?? "1")) return undefined;
    return {
      options: values,
      number: number === undefined ? undefined : Number(number),
      paths: end < args.length ? args.slice(end + 1) : undefined,
    };
  } catch {
    return undefined;
  }
}

/** Only looking, or acting unbidden, takes the guarded git. */
async function settingOf(shell: Shell, isDryRun: boolean, onlyLooks: boolean = isDryRun): Promise<Setting> {
  const git =
    onlyLooks || shell.unbidden
      ? await gitGuardedUntilTrusted(shell)
      : withScopeOverrides(shell, await gitWithoutOverrides(shell));
  if (!git) throw new Failure("cannot tell what this repository's configuration would run: type a git command first");
  const site = await siteOf(git);
  if (!site) throw new Failure("not in a git repository");
  return {
    store: new Store(site),
    limits: await limitsOf(shell, await currentConfig(shell)),
    isDryRun,
    cwd: shell.scope.cwd,
  };
}

async function intentOf({ session }: Shell, { gitDir }: Site): Promise<Intent> {
  const { line, unrecorded } = memoryOf(session);
  let hasUnrecorded = unrecorded.size >= MOST_REMEMBERED;
  for (const call of unrecorded.values()) {
    const invocation = hasUnrecorded ? undefined : await invocationOf(call.git, call.args, await call.config());
    hasUnrecorded ||= invocation !== undefined && (await repositoryOf(invocation.git))?.gitDir === gitDir;
  }
  return { ofLine: line?.hasRunGit ? (line.recordings?.get(gitDir)?.steps ?? []) : undefined, hasUnrecorded };
}

function indented(lines: readonly string[]): string {
  return lines.map((line) => `  ${printable(line)}\n`).join("");
}

/** Ends the line's own step first, which would otherwise count as still open. */
async function answer(shell: Shell, name: string, act: () => Promise<string>): Promise<number> {
  try {
    for (const recording of memoryOf(shell.session).line?.recordings?.values() ?? []) await recording.close();
    await print(shell, await act());
    return 0;
  } catch (error) {
    if (error instanceof Stop) throw error;
    await report(shell, `${name}: ${causeOf(error)}`);
    if (error instanceof Refusal) await writeMessage(shell.streams[2], indented(error.details));
    return STATUS.failure;
  }
}

function asText([heading = "", ...details]: readonly string[]): string {
  return `${printable(heading)}\n${indented(details)}`;
}

function asTable(steps: readonly Described[]): string {
  const width = steps.reduce((widest, { name }) => Math.max(widest, name.length), 0);
  return steps.map(({ name, description }) => `${name.padEnd(width)} ${printable(description)}\n`).join("");
}

export async function runUndo(shell: Shell, args: readonly string[]): Promise<number | "usage"> {
  const wish = parseWish(args);
  if (!wish) return "usage";
  const { options, number, paths } = wish;
  const forms = [options.list, options.forget, options.into, paths].filter((form) => form !== undefined);
  if (forms.length > 1 || paths?.length === 0 || options.into === "") return "usage";
  if ((options.list || options.forget) && number !== undefined) return "usage";
  const isDryRun = options["dry-run"] === true || shell.session.dryRun;
  return answer(shell, "undo", async () => {
    const setting = await settingOf(shell, isDryRun, isDryRun || options.list);
    if (options.list) return asTable(await list(setting));
    if (options.forget) return asText(await forget(setting));
    if (options.into !== undefined) return asText(await into(setting, options.into, number));
    const lines = await undo(setting, number, paths ?? [], await intentOf(shell, setting.store.site));
    if (!isDryRun && shell.session.interactive) memoryOf(shell.session).unrecorded.clear();
    return asText(lines);
  });
}

export async function runRedo(shell: Shell, args: readonly string[]): Promise<number | "usage"> {
  const wish = parseWish(args);
  if (!wish || wish.paths || Object.keys(wish.options).some((name) => name !== "dry-run")) return "usage";
  const isDryRun = wish.options["dry-run"] === true || shell.session.dryRun;
  return answer(shell, "redo", async () => asText(await redo(await settingOf(shell, isDryRun), wish.number)));
}

export async function stepsToOffer(shell: Shell): Promise<Described[]> {
  try {
    const { store, limits } = await settingOf(shell, true);
    return peek(store, limits).map(({ name, description }) => ({ name, description: description.trim() }));
  } catch {
    return [];
  }
}
