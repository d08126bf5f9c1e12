import { writeFileSync } from "node:fs";
import { readGitFile } from "../../git/trust/discovery.ts";
import { Failure } from "../../process/failure.ts";
import { errorCode } from "../../process/system-error.ts";
import type { Site } from "../site.ts";
import { lstatOf, remove } from "../things/disk.ts";

function heldByAnother(lock: string): Failure {
  return new Failure(`another program holds ${lock}, and nothing was changed; if no git is running, remove that file`);
}

/** For the locks that git itself is going to take, so that it does not fail halfway. */
export function requireUnlocked(file: string): void {
  if (lstatOf(`${file}.lock`)) throw heldByAnother(`${file}.lock`);
}

/** Takes git's lock on a file. Only one undo runs in a work tree, so a lock in its name is a killed one's. */
export function lockAsGit(site: Site, file: string): Disposable {
  const [lock, mark] = [`${file}.lock`, `gitsh :undo in ${site.gitDir}`];
  try {
    writeFileSync(lock, mark, { flag: "wx" });
  } catch (error) {
    if (errorCode(error) !== "EEXIST") {
      remove(lock);
      throw error;
    }
    if (lstatOf(lock)?.size !== Buffer.byteLength(mark) || readGitFile(lock) !== mark) throw heldByAnother(lock);
  }
  return { [Symbol.dispose]: () => remove(lock) };
}
