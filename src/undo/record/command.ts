// One git command, or a run of programs, from the look before it to the step after it.

import type { Git } from "../../git/git.ts";
import type { Invocation } from "../../git/invocation.ts";
import type { Environment } from "../../process/command.ts";
import { ofKind } from "../change.ts";
import { combined, type Effects } from "../effects/effects.ts";
import { LOOK, readLook } from "../look/stored.ts";
import { causeOf } from "../repo.ts";
import { Keeper } from "../snapshot/keeper.ts";
import { dearMs, dropEarlyStatus } from "../snapshot/status.ts";
import { type Taking, takeSnapshot, widenSnapshot } from "../snapshot/take.ts";
import { lstatOf, remove } from "../state/disk.ts";
import { readReflogs } from "../state/reflogs.ts";
import { branchLines, type Refs } from "../state/refs.ts";
import type { Log } from "../store/format.ts";
import { PATIENCE_MS, type Store } from "../store/store.ts";
import { lastTouchedIn } from "../store/timeline.ts";
import { someOf } from "../summary.ts";
import { isUncommitted } from "../values.ts";
import { type Ended, endOf } from "./finish.ts";
import { type NamedPaths, replacedAmong } from "./named-paths.ts";
import { failureNotice, notKeptNotice, rejectedCommitNotice } from "./notices.ts";
import { type Begun, makeOpen, type OpenKind, writeBegun } from "./open.ts";
import { changesInOtherTrees, keepOtherTrees, type OtherTree, textsIn } from "./other-trees.ts";
import { commandsToTakeBack, PUSH_STOP } from "./push.ts";
import { settleOpenCommands } from "./recover.ts";
import { type Outcome, type Saving, save } from "./save.ts";

/** For a command that does not name the branches that it may delete. */
const MOST_REFLOGS = { git: 200, program: 20 } as const;

/** What is about to run. */
export interface Intention {
  readonly kind: OpenKind;
  readonly line: string;
  readonly effects: Effects;
  readonly paths: NamedPaths;
  /** With the directory and the environment that it gets. */
  readonly git: Git;
  readonly invocation?: Invocation;
}

function branchesAtRisk({ dropsReflogs, renames, isProgram, refs: patterns = [] }: Effects, refs: Refs): string[] {
  if (!dropsReflogs) return [];
  const lines = branchLines(refs);
  const isBroad = patterns.includes("refs/") || patterns.includes("refs/heads/");
  const some = isBroad
    ? lines.split("\n", MOST_REFLOGS[isProgram ? "program" : "git"]).map((line) => line.slice(line.indexOf(" ") + 1))
    : [];
  const current = (renames || isBroad) && refs.head.branch ? [refs.head.branch] : [];
  return [...new Set([...patterns, ...some, ...current])].filter((name) => lines.includes(` ${name}\n`));
}

export class Command {
  private begun: Begun | undefined = undefined;
  private trees: OtherTree[] = [];
  private readonly outside: NamedPaths["outside"] = new Map();
  private open: Awaited<ReturnType<typeof makeOpen>> | undefined = undefined;
  /** Why there is no directory. The look is still taken, to name what the command destroys. */
  private problem: unknown = undefined;
  private keeper: Keeper | undefined = undefined;

  constructor(
    private readonly store: Store,
    private readonly intention: Intention,
  ) {}

  /** What the command's environment must gain. */
  get env(): Environment | undefined {
    const { effects, git } = this.intention;
    return effects.pushes && this.open && !git.env.GIT_TRACE_PACKET ? { GIT_TRACE_PACKET: this.traceFile } : undefined;
  }

  private get traceFile(): string {
    return `${this.store.path}/${this.open?.name}/packets`;
  }

  /** Puts what is at risk on disk. */
  async begin(): Promise<void> {
    const { store, intention } = this;
    const { repo, settings } = store;
    const log = await this.announce().catch((error: unknown): undefined => {
      this.problem = error;
    });
    const directory = this.open && store.directory(this.open.name);
    const stored = log && (await readLook(store));
    const keeper = new Keeper({
      directory,
      problem: causeOf(this.problem),
      copies: this.open ? store.copiesIn(this.open.name, LOOK) : store.copiesIn(),
      known: stored?.snapshot.files ?? [],
      bytes: settings.bytes,
      forgotten: log?.forgotten ?? [],
    });
    this.keeper = keeper;
    try {
      const taking = this.taking(intention, keeper);
      // By the file system's clock, which is the one that files' times are compared with.
      const began = (directory && lstatOf(directory)?.ctimeMs) || undefined;
      const mayUseEarlyStatus = intention.kind === "program" && !taking.paths?.length && dearMs(repo) > 0;
      const snapshot = await takeSnapshot({ ...taking, began, mayUseEarlyStatus });
      this.trees = await keepOtherTrees(repo, keeper, taking.effects, {
        index: snapshot.index,
        cwd: intention.git.cwd,
      });
      const reflogs = await readReflogs(repo, branchesAtRisk(taking.effects, snapshot.refs));
      const lastTouched = log ? lastTouchedIn(log) : 0;
      this.writeDown({
        line: intention.line,
        effects: taking.effects,
        lastTouched,
        snapshot,
        reflogs,
        atRisk: textsIn(this.trees),
      });
    } catch (error) {
      if (directory) remove(directory);
      this.release();
      throw error;
    }
  }

  /** For a further program of the same line. */
  async widen(intention: Intention): Promise<void> {
    const { begun, keeper } = this;
    if (!begun || !keeper) return;
    const taking = this.taking(intention, keeper);
    const effects = combined(begun.effects, taking.effects);
    if (!taking.paths?.length && Bun.deepEquals(effects, begun.effects)) return;
    await widenSnapshot(taking, begun.snapshot);
    if (this.trees.length === 0)
      this.trees = await keepOtherTrees(this.store.repo, keeper, taking.effects, {
        index: begun.snapshot.index,
        cwd: intention.git.cwd,
      });
    this.writeDown({ ...begun, line: intention.line, effects, atRisk: textsIn(this.trees) });
  }

  /** Leaves the command's directory for whoever comes next to make a step of. */
  release(): void {
    this.open?.lock?.[Symbol.dispose]();
  }

  async finish(status: number, joining: () => Omit<Saving, "name">): Promise<Outcome> {
    const { store, begun, open } = this;
    using _ = { [Symbol.dispose]: () => this.release() };
    dropEarlyStatus();
    // The command may have removed the repository, and all that was kept in it.
    if (!begun || !lstatOf(open ? `${store.path}/${open.name}` : store.repo.gitDir)) return { isRecorded: true };
    const ended = await this.withOthers(
      await endOf(store, open && store.readLog(), begun, { name: open?.name, status }),
    );
    if (!open)
      return ended.changes.length + ended.notKept.length + ended.stops.length > 0
        ? unsaved(ended, this.problem)
        : { isRecorded: true };
    try {
      using locked = await store.lockLog(PATIENCE_MS.command);
      const outcome = await save(store, locked.log, ended, { name: open.name, ...joining() });
      const hints = [outcome.hint, rejectedCommitNotice(ended, this.intention.git.cwd)];
      return { ...outcome, hint: hints.filter(Boolean).join("; ") || undefined };
    } catch (error) {
      // What was kept stays, and becomes a step as soon as one can be written.
      return unsaved(ended, error);
    }
  }

  private async announce(): Promise<Log> {
    const { store, intention } = this;
    using locked = await store.lockLog(intention.kind === "named" ? PATIENCE_MS.look : PATIENCE_MS.command);
    await settleOpenCommands(store, locked.log, { endsNamed: true }).catch(() => {});
    this.open = await makeOpen(store, intention.kind);
    return store.readLog();
  }

  private taking({ effects, paths, git }: Intention, keeper: Keeper): Taking {
    const { repo, settings } = this.store;
    for (const [path, mark] of paths.outside) if (!this.outside.has(path)) this.outside.set(path, mark);
    const names = paths.inside.map(({ path }) => path);
    return {
      repo,
      keeper,
      effects: { ...effects, paths: paths.inside },
      moment: "before",
      earlier: [],
      paths: names,
      include: settings.include,
      git,
    };
  }

  private writeDown(begun: Begun): void {
    this.begun = begun;
    try {
      if (this.open) writeBegun(this.store, this.open.name, begun);
    } catch {
      // This is only read if the shell is killed, and there may be room again once the command has run.
    }
  }

  /** Adds what the command did beyond this work tree. */
  private async withOthers(ended: Ended): Promise<Ended> {
    const [{ invocation }, { effects }] = [this.intention, ended.begun];
    const inTrees = await changesInOtherTrees(ended.repo, this.trees);
    const replaced = replacedAmong(this.outside);
    const advice =
      effects.pushes && invocation ? await commandsToTakeBack(invocation, ended.after.refs.head, this.traceFile) : [];
    const hasPushed = effects.pushes && (ended.status === 0 || advice.length > 0);
    const stops = [
      ...(hasPushed ? [PUSH_STOP, ...(advice.length > 0 ? ["to put the remote back as it was:", ...advice] : [])] : []),
      ...(replaced.length > 0
        ? [`it removed or overwrote ${someOf(replaced)}, outside the work tree, where nothing is kept`]
        : []),
    ];
    return {
      ...ended,
      changes: [...ended.changes, ...inTrees.changes],
      discarded: [...ended.discarded, ...inTrees.changes],
      notKept: [...ended.notKept, ...inTrees.notKept],
      stops: [...stops, ...ended.stops, ...inTrees.stops],
    };
  }
}

function unsaved({ changes, notKept }: Ended, error: unknown): Outcome {
  const work = ofKind(changes, "file").filter(({ before }) => isUncommitted(before));
  const warning = notKeptNotice([...notKept, ...work.map(({ name }) => ({ name, cause: causeOf(error) }))]);
  return { isRecorded: false, warning: warning ?? failureNotice(error) };
}
