// Running git commands and programs between two looks at what they can change.

import { basename } from "node:path";
import { isGitProgram } from "../../git/commands.ts";
import { parseBoolean } from "../../git/config.ts";
import { invocationOf } from "../../git/invocation.ts";
import { STANDARD_STREAMS } from "../../process/command.ts";
import {
  ANY_PROGRAM,
  combined,
  dearMs,
  type Effects,
  effectsIn,
  gitEffects,
  locatePaths,
  type Outcome,
  programEffects,
  READER_PROGRAMS,
  Recording,
  type Store,
} from "../../undo/record.ts";
import { report, stopIfInterrupted } from "../failure.ts";
import type { GitCall } from "../git/call.ts";
import { currentConfig, gitWithoutOverrides } from "../git/choose.ts";
import { noticeAtPrompt } from "../notices.ts";
import type { Prepared } from "../prepared.ts";
import { noteProgramsRun } from "../program-directories.ts";
import type { Shell } from "../shell.ts";
import type { Line } from "./line.ts";
import { tellOfLosses } from "./looks.ts";
import { memoryOf, rememberUnrecorded } from "./memory.ts";
import { isTurnedOff } from "./settings.ts";
import { guardedStore, storeOf } from "./stores.ts";

const LONGEST_LINE = 500;

/** What is about to run, apart from the git commands that gitsh runs itself. */
export interface Programs {
  /** The arguments of each command. An empty list stands for a command whose words are not known. */
  readonly commands: readonly (readonly string[])[];
  /** The names of those with arguments that only bash will know. */
  readonly partlyKnown?: readonly string[];
  /** The targets of `>`, and of `>>`. */
  readonly writes?: readonly string[];
  readonly appends?: readonly string[];
  /** One of them writes to a path that a variable or a sub-shell gives. */
  readonly hasHiddenPaths?: boolean;
  /** Where the shell stands, if they run in another directory. */
  readonly from?: string;
}

/** A leading space keeps a line out of the history, so it keeps its arguments out of the list. */
function labelOf({ session }: Shell, line: Line, names: readonly string[]): string {
  line.names = [...new Set([...(line.names ?? []), ...names])];
  const label = session.interactive && line.text.startsWith(" ") ? line.names.join("; ") : line.text.trim();
  return label.length > LONGEST_LINE ? `${label.slice(0, LONGEST_LINE)}…` : label;
}

async function messagesFor(shell: Shell, store: Store, { step, hint, warning }: Outcome): Promise<string[]> {
  const { steps, unrecorded } = memoryOf(shell.session);
  const { gitDir } = store.repo;
  if (step) unrecorded.clear();
  if (step) steps.set(gitDir, [...(steps.get(gitDir) ?? []), step.number]);
  if (shell.session.interactive) noticeAtPrompt(shell.session, "losses", async () => void tellOfLosses(shell, store));
  const hasHints = hint && parseBoolean((await currentConfig(shell)).last("gitsh.hints")?.value) !== false;
  return [...(hasHints ? [hint] : []), ...(warning ? [warning] : [])];
}

/** Past the command's redirections: what it prints stays as it is without undo. */
async function say(shell: Shell, messages: readonly string[]): Promise<void> {
  for (const message of messages) await report({ ...shell, streams: STANDARD_STREAMS }, message);
}

async function recordingOf(shell: Shell, line: Line, store: Store, from?: string): Promise<Recording> {
  const memory = memoryOf(shell.session);
  await memory.behind;
  memory.steered = undefined;
  const hear = async (outcome: Outcome): Promise<void> => {
    if (outcome.step && from) memory.steered = { git: await gitWithoutOverrides(shell), cwd: from };
    const messages = await messagesFor(shell, store, outcome);
    line.messages = [...(line.messages ?? []), ...messages];
  };
  line.recordings ??= new Map();
  const recording = line.recordings.get(store.repo.gitDir) ?? new Recording(hear);
  line.recordings.set(store.repo.gitDir, recording);
  return recording;
}

/** Ctrl-C may have cut the look short, or still be waiting behind the copying. */
async function unlessInterrupted(shell: Shell): Promise<void> {
  await new Promise(setImmediate);
  stopIfInterrupted(shell);
}

export async function watchGit(call: GitCall, line: Line, next: (call: GitCall) => Promise<number>): Promise<number> {
  const { shell } = call;
  const config = await call.config();
  const invocation = await invocationOf(call.git, call.args, config);
  const { git } = invocation;
  const known = gitEffects(invocation);
  const store = known && !isTurnedOff(invocation.config) && (await storeOf(shell, git, config));
  if (!store) return next(call);
  const recording = await recordingOf(shell, line, store);
  const effects = effectsIn(store.repo, known, git.env.GIT_INDEX_FILE !== undefined);
  const paths = locatePaths(store.repo, effects.paths ?? [], git.cwd);
  const intention = {
    kind: "git",
    line: labelOf(shell, line, [invocation.typedName ?? "git"]),
    effects,
    paths,
    git,
    invocation,
  } as const;
  return recording.git(
    store,
    intention,
    async (env) => {
      await unlessInterrupted(shell);
      return next(env ? { ...call, git: { ...call.git, env: { ...call.git.env, ...env } } } : call);
    },
    async (outcome) => {
      if (!outcome.isRecorded) rememberUnrecorded(call);
      if (outcome.step && git !== call.git) memoryOf(shell.session).steered = { git, cwd: shell.scope.cwd };
      await say(shell, await messagesFor(shell, store, outcome));
    },
  );
}

/** Git, in a line that bash runs. Only what makes it a reader, or a push, can be relied on there. */
async function gitEffectsAmongPrograms(shell: Shell, args: readonly string[]): Promise<Effects | undefined> {
  const effects = gitEffects(await invocationOf(await gitWithoutOverrides(shell), args, await currentConfig(shell)));
  const { paths, pushes, ignoredDirectories, submodules, workTrees } = effects ?? {};
  return effects && { ...ANY_PROGRAM, paths, pushes, ignoredDirectories, submodules, workTrees };
}

async function effectsOf(
  shell: Shell,
  { commands, partlyKnown = [], writes = [], appends = [], hasHiddenPaths }: Programs,
): Promise<Effects | undefined> {
  const { cwd, env } = shell.scope;
  const unknown = partlyKnown.filter((name) => !READER_PROGRAMS.includes(name)).map((): string[] => []);
  const each = [...commands, ...unknown].map((argv) =>
    isGitProgram(argv[0]) ? gitEffectsAmongPrograms(shell, argv.slice(1)) : programEffects(argv, cwd, env),
  );
  const ofCommands = (await Promise.all(each)).filter((effects) => effects !== undefined);
  if (ofCommands.length > 0) noteProgramsRun(shell);
  const paths = [
    ...writes.map((path) => ({ path, use: "replaces" as const })),
    ...appends.map((path) => ({ path, use: "appends" as const })),
  ];
  return ofCommands.length + paths.length > 0 ? ofCommands.reduce(combined, { paths, hasHiddenPaths }) : undefined;
}

/** Without a line, nothing is recorded. */
export async function watchPrograms(
  shell: Shell,
  line: Line | undefined,
  programs: Programs,
  run: Prepared,
): Promise<number> {
  const known = await effectsOf(shell, programs);
  const store = known && line && (await guardedStore(shell));
  if (!store) return run(shell);
  const effects = effectsIn(store.repo, known, false);
  const paths = locatePaths(store.repo, effects.paths ?? [], shell.scope.cwd);
  if (!effects.looks && paths.inside.length + paths.outside.size === 0) return run(shell);
  const recording = await recordingOf(shell, line, store, programs.from);
  line.hasRunCommand = true;
  line.isDear ||= effects.looks && dearMs(store.repo) > 0;
  const names = programs.commands.flatMap(([name]) => (name ? basename(name) : []));
  const intention = {
    kind: "program",
    line: labelOf(shell, line, names.length > 0 ? names : [">"]),
    effects,
    paths,
    git: store.repo.git,
  } as const;
  return recording.program(store, intention, async () => {
    await unlessInterrupted(shell);
    return run(shell);
  });
}

export async function endLine(shell: Shell, line: Line): Promise<void> {
  const ending = Promise.all(Array.from(line.recordings?.values() ?? [], (recording) => recording.endStep()));
  const messages = ending.then(() => line.messages?.splice(0) ?? []);
  if (!line.isDear || !shell.session.interactive) return say(shell, await messages);
  memoryOf(shell.session).behind = ending;
  noticeAtPrompt(shell.session, crypto.randomUUID(), async () => (await messages).join("; "));
}
