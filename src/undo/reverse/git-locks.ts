import { writeFileSync } from "node:fs";
import { readGitFile } from "../../git/trust/discovery.ts";
import { Failure } from "../../process/failure.ts";
import { errorCode } from "../../process/system-error.ts";
import { type Change, ofKind } from "../change.ts";
import type { Repo } from "../repo.ts";
import { lstatOf, remove } from "../state/disk.ts";

function heldByAnother(lock: string): Failure {
  return new Failure(`another program holds ${lock}, and nothing was changed; if no git is running, remove that file`);
}

/** For the locks that git itself is going to take, so that it does not fail halfway. */
function requireUnlocked(file: string): void {
  if (lstatOf(`${file}.lock`)) throw heldByAnother(`${file}.lock`);
}

/** Takes git's lock on a file. Only one undo runs in a work tree, so a lock in its name is a killed one's. */
function lockAsGit(repo: Repo, file: string): Disposable {
  const [lock, mark] = [`${file}.lock`, `gitsh :undo in ${repo.gitDir}`];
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

/** Takes the locks of the files that gitsh writes itself, and makes sure that git can take the rest. */
export function takeLocks(repo: Repo, moves: readonly Change[]): Disposable {
  const { gitDir, commonDir } = repo;
  using locks = new DisposableStack();
  if (ofKind(moves, "head", "index", "file", "operation").length > 0) locks.use(lockAsGit(repo, `${gitDir}/index`));
  if (ofKind(moves, "setting").length > 0) locks.use(lockAsGit(repo, `${commonDir}/config`));
  const refs = ofKind(moves, "head", "ref", "stashes");
  for (const { name } of refs) requireUnlocked(`${name.startsWith("refs/") ? commonDir : gitDir}/${name}`);
  if (refs.some(({ after }) => after === null)) requireUnlocked(`${commonDir}/packed-refs`);
  for (const directory of refs.length > 0 ? [gitDir, commonDir] : [])
    requireUnlocked(`${directory}/reftable/tables.list`);
  return locks.move();
}
