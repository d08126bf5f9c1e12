import { expect } from "bun:test";
import { look } from "../../src/undo/look/look.ts";
import { openRepo, Store } from "../../src/undo/record.ts";
import { filesIn, Project } from "../undo/harness.ts";

export const STORE = ".git/gitsh-undo";

/** A project of which a first look has been taken. Declare it with `using`. */
export class Watched extends Project {
  constructor(setUp = "", init = "") {
    super(setUp, init);
    this.look();
  }

  look(...name: string[]) {
    expect(this.gitsh(["--checkpoint", ...name])).toEqual({ status: 0, stdout: "", stderr: "" });
  }

  /** Each script runs as in another terminal, with a look after it. */
  elsewhere(...scripts: string[]) {
    for (const script of scripts) {
      this.sh(script);
      this.look();
    }
  }

  get log() {
    return JSON.parse(this.read(`${STORE}/log.json`));
  }

  /** The notices that a shell would have given. */
  get alarms(): string[] {
    return this.log.steps.flatMap(({ loss }) => loss ?? []);
  }

  /** Whether `grep` would find the text in the store. */
  keeps(text: string | RegExp) {
    return Object.values(filesIn(this.path(STORE), (name) => name !== "locks")).some((content) => content.match(text));
  }

  /** For looks in this process, where the clock can be set. */
  async store(settings = {}) {
    const repo = await openRepo({ argv: ["git"], env: this.env, cwd: this.directory });
    return new Store(repo, { days: 14, bytes: 512 * 1024 * 1024, include: [], ...settings });
  }
}

export async function timedLook(store: Store) {
  expect(await look(store, { isTimed: true })).toBe(true);
}

/** For what a timed look does, which shows on no screen. The test's own time limit ends the wait. */
export async function until(holds: () => boolean) {
  while (!holds()) await Bun.sleep(20);
}
