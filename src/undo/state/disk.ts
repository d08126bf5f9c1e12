// Files by names that need not be UTF-8, and never through a symbolic link.

import * as fs from "node:fs";
import { decodeUtf8, encodeUtf8 } from "../../process/decode.ts";
import { Failure } from "../../process/failure.ts";
import { parentsOf } from "../../process/lookup.ts";
import { errorCode } from "../../process/system-error.ts";

export function lstatOf(path: string): fs.Stats | undefined {
  try {
    return fs.lstatSync(encodeUtf8(path), { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

export function namesIn(directory: string): string[] {
  return fs.readdirSync(encodeUtf8(directory), "buffer").map(decodeUtf8);
}

/** Undefined if the directory cannot be read. */
export function listingOf(directory: string): string[] | undefined {
  try {
    return namesIn(directory);
  } catch {
    return undefined;
  }
}

/** All but the directories, at any depth. */
export function filesUnder(root: string, name: string): string[] {
  const stats = lstatOf(`${root}/${name}`);
  if (!stats?.isDirectory()) return stats ? [name] : [];
  return namesIn(`${root}/${name}`).flatMap((child) => filesUnder(root, `${name}/${child}`));
}

export function remove(path: string): void {
  fs.rmSync(encodeUtf8(path), { recursive: true, force: true });
}

/** To a new name, and whole or not at all. */
export function copy(from: string, to: string, mode: number = 0o600): void {
  if (!lstatOf(from)?.isFile()) throw new Failure(`${from} is missing`);
  try {
    fs.copyFileSync(encodeUtf8(from), encodeUtf8(to), fs.constants.COPYFILE_FICLONE | fs.constants.COPYFILE_EXCL);
    fs.chmodSync(encodeUtf8(to), mode);
  } catch (error) {
    if (errorCode(error) !== "EEXIST") remove(to);
    throw error;
  }
}

/** For a file that is only ever replaced. Its time is kept, by which git judges what an index knows. */
export function linkOrCopy(from: string, to: string): void {
  try {
    fs.linkSync(encodeUtf8(from), encodeUtf8(to));
  } catch {
    copy(from, to);
    const { atime, mtime } = fs.statSync(encodeUtf8(from));
    fs.utimesSync(encodeUtf8(to), atime, mtime);
  }
}

function removeEmptyTree(path: string): void {
  for (const name of namesIn(path)) if (lstatOf(`${path}/${name}`)?.isDirectory()) removeEmptyTree(`${path}/${name}`);
  fs.rmdirSync(encodeUtf8(path));
}

export function makeParents(root: string, name: string): void {
  for (const parent of parentsOf(name)) {
    const stats = lstatOf(`${root}/${parent}`);
    if (!stats) fs.mkdirSync(encodeUtf8(`${root}/${parent}`));
    else if (!stats.isDirectory()) throw new Failure(`${parent} is in the way of ${name}`);
  }
}

/** Moves a finished file or link to its name in one stroke. */
export function place(staged: string, root: string, name: string): void {
  const path = `${root}/${name}`;
  makeParents(root, name);
  if (lstatOf(path)?.isDirectory()) removeEmptyTree(path);
  try {
    fs.renameSync(encodeUtf8(staged), encodeUtf8(path));
  } catch (error) {
    if (errorCode(error) !== "EXDEV") throw error;
    const beside = `${path.slice(0, path.lastIndexOf("/"))}/.gitsh-${crypto.randomUUID()}`;
    const stats = fs.lstatSync(encodeUtf8(staged));
    if (stats.isSymbolicLink()) fs.symlinkSync(fs.readlinkSync(encodeUtf8(staged), "buffer"), encodeUtf8(beside));
    else copy(staged, beside, stats.mode & 0o777);
    fs.renameSync(encodeUtf8(beside), encodeUtf8(path));
  }
}
