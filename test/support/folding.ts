import { existsSync, mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const MOUNT = `gcc -O1 -I. -o folding "$1" $(pkg-config --cflags --libs fuse3) && ./folding "$PWD" mount`;
const CLEAN_UP = `trap '' HUP INT TERM; read -r _; fusermount3 -uz "$1/mount"; rm -rf "$1"`;

/** The table that folding.c includes. */
function folds() {
  const rows: string[] = [];
  for (let point = 0x41; point < 0x20000; point++) {
    const character = String.fromCodePoint(point);
    const folded = character.toLowerCase().normalize("NFD");
    if (folded !== character) rows.push(`{"${character}", "${folded}"},\n`);
  }
  return rows.join("");
}

function temporaryDirectoryFolds() {
  const probe = mkdtempSync(join(tmpdir(), "gitsh-\u00e9-"));
  const found = existsSync(probe.replace("gitsh-\u00e9-", "GITSH-e\u0301-"));
  rmSync(probe, { recursive: true });
  return found;
}

/** One mount serves the whole run. */
function mount() {
  const store = mkdtempSync(join(tmpdir(), "gitsh-folding-"));
  // Its input ends when this process does, even by SIGKILL.
  Bun.spawn(["sh", "-c", CLEAN_UP, "sh", store], { stdio: ["pipe", "ignore", "ignore"], detached: true }).unref();
  for (const name of ["files", "mount"]) mkdirSync(join(store, name));
  writeFileSync(join(store, "folds.h"), folds());
  const { success, stderr } = Bun.spawnSync(["sh", "-c", MOUNT, "sh", join(import.meta.dir, "folding.c")], {
    cwd: store,
  });
  if (success) return join(store, "mount");
  // Not through `lacks`, which can fail the run: a machine that has every tool may still forbid mounts.
  console.warn(`Tests that need a directory that ignores case are skipped. They need gcc, pkg-config, fuse3 with its
headers, and the right to mount:\n${stderr}`);
  return undefined;
}

const root = temporaryDirectoryFolds() ? tmpdir() : mount();

export const lacksFolding = root === undefined;

/** A throw-away directory that ignores case and Unicode normal form, as macOS does. Declare it with `using`. */
export function foldingDirectory() {
  if (root === undefined) throw new Error("Skip this test if lacksFolding");
  const path = realpathSync(mkdtempSync(join(root, "gitsh-")));
  return { path, [Symbol.dispose]: () => rmSync(path, { recursive: true, force: true, maxRetries: 3 }) };
}
