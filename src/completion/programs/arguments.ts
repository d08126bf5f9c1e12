// Candidates for another program's arguments, from fish or else bash-completion.

import { homeOf } from "../../expansion/home.ts";
import { repositoryOf } from "../../git/trust/location.ts";
import { isTrusted } from "../../interpreter/git/choose.ts";
import { hasRunProgramHere } from "../../interpreter/program-directories.ts";
import { capture } from "../../process/capture.ts";
import { physicalPath, withAbsolutePath } from "../../process/lookup.ts";
import { type Batch, describedBatch, type Query } from "../sources/source.ts";
import { bashCompletion } from "./bash-completion.ts";
import { fish } from "./fish.ts";
import type { Answer } from "./other-shell.ts";

const PATIENCE_MS = 500;
const KEY_WATCH_MS = 10;

/** Completion scripts evaluate words, some of them twice, so none is given a word that a shell could act on. */
const HARMLESS: RegExp = /^[\p{L}\p{M}\p{N} _@%+=:,./-]*$/u;

export interface Waiting {
  readonly signal: AbortSignal;
  hasKeyWaiting?(): boolean;
}

/** Completion scripts run code from the directory, such as a Makefile's `$(shell …)`. */
async function mayRunCodeHere({ shell, git }: Query): Promise<boolean> {
  if (await repositoryOf(git)) return isTrusted(shell);
  return shell.scope.cwd === physicalPath(homeOf(shell.scope)) || hasRunProgramHere(shell);
}

async function askOtherShell(
  { shell: { scope }, typed }: Query,
  words: readonly string[],
  waiting: Waiting,
): Promise<Answer[]> {
  // A start-up file for bash's scripts is not meant for this.
  const { BASH_ENV: _, ...env } = withAbsolutePath(scope.env);
  const where = { env, cwd: scope.cwd };
  const spelled = words.map((word) => word.replaceAll(" ", "\\ "));
  for (const other of [fish, bashCompletion]) {
    const argv = other.command(where, spelled);
    if (!argv) continue;
    const key = new AbortController();
    const watch = setInterval(() => waiting.hasKeyWaiting?.() && key.abort(), KEY_WATCH_MS);
    const signal = AbortSignal.any([waiting.signal, key.signal, AbortSignal.timeout(PATIENCE_MS)]);
    const result = await capture({ argv, ...where }, { signal }).finally(() => clearInterval(watch));
    return other.read(result?.stdout.split("\n").slice(0, -1) ?? [], typed);
  }
  return [];
}

/** As with paths, the menu leaves out the directory or option that has been typed. */
function batchOf(answers: readonly Answer[], typed: string): Batch {
  const lead = /^.*[/=]/s.exec(typed)?.[0] ?? "";
  const rests = answers
    .filter(({ name }) => name.startsWith(lead))
    .map((each) => ({ ...each, name: each.name.slice(lead.length) }));
  const unfinished = new Set(rests.filter(({ continues }) => continues).map(({ name }) => name));
  return { ...describedBatch(rests), lead, continues: (name) => unfinished.has(name) };
}

/** `earlier` starts with the program's name. Empty if no shell may be asked, or none answers in time. */
export async function programArguments(query: Query, earlier: readonly string[], waiting: Waiting): Promise<Batch> {
  const words = [...earlier, query.typed];
  const isHarmless = !earlier.includes("") && words.every((word) => HARMLESS.test(word));
  const mayAsk = isHarmless && !waiting.hasKeyWaiting?.() && (await mayRunCodeHere(query));
  const answers = mayAsk ? await askOtherShell(query, words, waiting) : [];
  // Options wait for their dash, as git's do, so that no file with one in its name can pass for an option.
  return batchOf(
    answers.filter(({ name }) => query.typed !== "" || !name.startsWith("-")),
    query.typed,
  );
}
