import { closeSync, constants, mkdirSync, openSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { decodeText } from "../../process/decode.ts";
import { Failure } from "../../process/failure.ts";
import { libc } from "../../process/libc.ts";
import { errorCode } from "../../process/system-error.ts";
import { type Change, copyOf } from "../change.ts";
import type { Site } from "../site.ts";
import { summaryOf } from "../summary.ts";
import { lstatOf, namesIn, remove } from "../things/disk.ts";
import { isChange, isLog, type Log, listOf, type Step, VERSION } from "./format.ts";

const FLOCK = { shared: 1, exclusive: 2, withoutWaiting: 4 } as const;
const LOCK_POLL_MS = 5;
export const LOCK_PATIENCE_MS = 10_000;

export type Release = () => void;

/** All that is kept for one work tree. docs/undo.md describes its files. */
export class Store {
  readonly path: string;

  constructor(readonly site: Site) {
    this.path = `${site.gitDir}/gitsh-undo`;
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

  /** Undefined if others still hold the lock after `patienceMs`. It ends with the process, however that ends. */
  async lock(name: string, kind: "shared" | "exclusive", patienceMs: number): Promise<Release | undefined> {
    const flags = constants.O_RDWR | constants.O_CREAT | constants.O_NOFOLLOW | constants.O_NONBLOCK;
    const fd = openSync(`${this.directory("locks")}/${name}`, flags, 0o600);
    const deadline = performance.now() + patienceMs;
    while (libc().flock(fd, FLOCK[kind] | FLOCK.withoutWaiting) !== 0) {
      if (performance.now() >= deadline) return void closeSync(fd);
      await Bun.sleep(LOCK_POLL_MS);
    }
    return () => closeSync(fd);
  }

  readJson(name: string): unknown {
    if (!lstatOf(`${this.path}/${name}`)?.isFile()) throw this.damaged(name);
    const text = decodeText(readFileSync(`${this.path}/${name}`));
    if (!text.isWellFormed()) throw this.damaged(name);
    try {
      return JSON.parse(text);
    } catch {
      throw this.damaged(name);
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
    if (!lstatOf(`${this.path}/log.json`)) return { version: VERSION, next: 1, steps: [] };
    const log = this.readJson("log.json") as Log;
    if (log?.version > VERSION) throw new Failure(`${this.path} is a newer gitsh's, and is left as it is`);
    if (!isLog(log) || log.steps.some((step) => step.number >= log.next)) throw this.damaged("log.json");
    return log;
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
    const changes = this.readJson(`${number}/changes.json`);
    if (!listOf(isChange)(changes)) throw this.damaged(`${number}/changes.json`);
    return changes as Change[];
  }

  /** Also drops the copies that the changes do not name, and brings the step's summary and sizes up to date. */
  writeChanges(step: Step, changes: readonly Change[]): void {
    const directory = this.directory(step.number);
    const isIgnored = new Map<string, boolean>();
    for (const { before, after, ignored = false } of changes) {
      for (const name of [copyOf(before), copyOf(after)])
        if (name) isIgnored.set(name, ignored && isIgnored.get(name) !== false);
    }
    step.bytes = this.writeJson(`${step.number}/changes.json`, changes);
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

export function lastTouchedIn({ steps }: Log): number {
  return steps.reduce((latest, step) => Math.max(latest, step.touched), 0);
}

export function touch(log: Log, step: Step): void {
  step.touched = Math.max(Date.now(), lastTouchedIn(log) + 1);
}
