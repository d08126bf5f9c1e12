import { closeSync, constants, mkdirSync, openSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { decodeText } from "../../process/decode.ts";
import { Failure } from "../../process/failure.ts";
import { libc } from "../../process/libc.ts";
import { errorCode } from "../../process/system-error.ts";
import { type Change, copiesIn } from "../change.ts";
import type { Repo } from "../repo.ts";
import { Copies } from "../state/content.ts";
import { lstatOf, namesIn, remove } from "../state/disk.ts";
import { summaryOf } from "../summary.ts";
import { checked } from "./checks.ts";
import { changesFromJson, changesToJson, isLog, type Log, type Step, VERSION } from "./format.ts";
import { upgradeChanges, upgradeLog } from "./format-1.ts";

const FLOCK = { exclusive: 2, withoutWaiting: 4 } as const;
const LOCK_POLL_MS = 5;

/** How long to wait for a lock. A typed command would rather wait for another shell's undo than go unrecorded. */
export const PATIENCE_MS = { look: 1000, command: 10_000 } as const;

export interface UndoSettings {
  readonly days: number;
  readonly bytes: number;
  readonly include: readonly string[];
}

/** The log, which no one else changes until this is disposed of. */
export interface LockedLog extends Disposable {
  readonly log: Log;
}

/** All that is kept for one work tree. docs/undo-store.md describes its files. */
export class Store {
  readonly path: string;
  private isLogCurrent: boolean = false;

  constructor(
    readonly repo: Repo,
    readonly settings: UndoSettings,
  ) {
    this.path = `${repo.gitDir}/gitsh-undo`;
  }

  get exists(): boolean {
    return lstatOf(this.path) !== undefined;
  }

  damaged(name: string): Failure {
    return new Failure(`${this.path}/${name} is damaged, and is left as it is; ':undo --forget' deletes all steps`);
  }

  /** A directory in the store, made if `isNeeded`. Never a symbolic link, which could lead anywhere. */
  directory(name: string | number, isNeeded: boolean = true): string {
    for (const path of [this.path, `${this.path}/${name}`]) {
      try {
        if (isNeeded && !lstatOf(path)) mkdirSync(path, { mode: 0o700 });
      } catch (error) {
        if (errorCode(error) !== "EEXIST") throw error;
      }
      if (lstatOf(path)?.isDirectory() === false) throw this.damaged(String(name));
    }
    return `${this.path}/${name}`;
  }

  copiesIn(...names: readonly (string | number)[]): Copies {
    return new Copies(
      this.repo,
      names.map((name) => this.directory(name, false)),
    );
  }

  /** Undefined if another still holds the lock after `patienceMs`. It ends with the process, however that ends. */
  async lock(directory: string, name: string, patienceMs: number = 0): Promise<Disposable | undefined> {
    // A damaged or newer store must not even gain a lock.
    if (!lstatOf(`${this.path}/locks`)) this.readLog();
    const flags = constants.O_RDWR | constants.O_CREAT | constants.O_NOFOLLOW | constants.O_NONBLOCK;
    const fd = openSync(`${this.directory(directory)}/${name}`, flags, 0o600);
    const deadline = performance.now() + patienceMs;
    while (libc().flock(fd, FLOCK.exclusive | FLOCK.withoutWaiting) !== 0) {
      if (performance.now() >= deadline) return void closeSync(fd);
      await Bun.sleep(LOCK_POLL_MS);
    }
    return { [Symbol.dispose]: () => closeSync(fd) };
  }

  /** The log is in this format before anything else is, so that an older gitsh leaves all of it alone. */
  async lockLog(patienceMs: number): Promise<LockedLog> {
    using locks = new DisposableStack();
    if (!locks.use(await this.lock("locks", "log", patienceMs))) throw new Failure("another gitsh is at work here");
    const log = this.readLog();
    if (!this.isLogCurrent) this.writeLog(log);
    return Object.assign(locks.move(), { log });
  }

  /** `read` throws if the file is not in the format. */
  readJson<T>(name: string, read: (json: unknown) => T): T {
    if (!lstatOf(`${this.path}/${name}`)?.isFile()) throw this.damaged(name);
    const text = decodeText(readFileSync(`${this.path}/${name}`));
    try {
      return read(JSON.parse(checked(text, () => text.isWellFormed())));
    } catch (error) {
      throw error instanceof Failure ? error : this.damaged(name);
    }
  }

  /** Gives the size. */
  writeJson(name: string, value: unknown): number {
    const [path, text] = [`${this.path}/${name}`, `${JSON.stringify(value)}\n`];
    remove(`${path}.new`);
    writeFileSync(`${path}.new`, text, { flag: "wx", mode: 0o600 });
    renameSync(`${path}.new`, path);
    return Buffer.byteLength(text);
  }

  readLog(): Log {
    this.directory("", false);
    this.isLogCurrent = false;
    if (!lstatOf(`${this.path}/log.json`)) return { version: VERSION, next: 1, steps: [] };
    return this.readJson("log.json", (json) => {
      const { version } = json as Log;
      if (version > VERSION) throw new Failure(`${this.path} is a newer gitsh's, and is left as it is`);
      this.isLogCurrent = version === VERSION;
      const log = checked<Log>(version === 1 ? upgradeLog(json) : json, isLog);
      return checked(log, () => log.steps.every((step) => step.number < log.next));
    });
  }

  /** Steps that the log no longer names go once it is written, so that it never names one that is gone. */
  writeLog(log: Log): void {
    this.directory("");
    this.writeJson("log.json", log);
    const kept = new Set(log.steps.map((step) => String(step.number)));
    for (const name of namesIn(this.path)) if (/^\d+$/.test(name) && !kept.has(name)) remove(`${this.path}/${name}`);
  }

  changesOf({ number }: Step): Change[] {
    this.directory(number, false);
    return this.readJson(`${number}/changes.json`, (json) => changesFromJson(upgradeChanges(json)));
  }

  /** Also drops the copies that the changes do not name, and brings the step's summary and sizes up to date. */
  writeChanges(step: Step, changes: readonly Change[]): void {
    const directory = this.directory(step.number);
    const isIgnored = new Map<string, boolean>();
    for (const change of changes)
      for (const { hash } of copiesIn(change))
        isIgnored.set(hash, change.ignored === true && isIgnored.get(hash) !== false);
    step.bytes = this.writeJson(`${step.number}/changes.json`, changesToJson(changes));
    step.ignoredBytes = 0;
    step.summary = summaryOf(changes);
    for (const name of namesIn(directory).filter((each) => each !== "changes.json")) {
      if (!isIgnored.has(name)) remove(`${directory}/${name}`);
      const size = lstatOf(`${directory}/${name}`)?.size ?? 0;
      step.bytes += size;
      if (isIgnored.get(name)) step.ignoredBytes += size;
    }
  }
}
