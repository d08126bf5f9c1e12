// What is in a file, by hash: SHA-256 for the store, and git's own for comparing with a blob.

import * as fs from "node:fs";
import { encodeUtf8 } from "../../process/decode.ts";
import { isSame } from "../change.ts";
import type { Repo } from "../repo.ts";
import { type Copy, copyName, type FileValue, MODE } from "../values.ts";
import { lstatOf } from "./disk.ts";

const CHUNK_BYTES: number = 256 * 1024;
let chunk: Buffer | undefined;

const EMPTY_SHA256: string = Bun.SHA256.hash("", "hex");

/** Never through a symbolic link, and never waiting for a pipe. */
export function openToRead(path: string): { readonly fd: number } & Disposable {
  const fd = fs.openSync(encodeUtf8(path), fs.constants.O_RDONLY | fs.constants.O_NOFOLLOW | fs.constants.O_NONBLOCK);
  return { fd, [Symbol.dispose]: () => fs.closeSync(fd) };
}

function digest(hasher: Bun.CryptoHasher, path: string): string {
  using file = openToRead(path);
  chunk ??= Buffer.allocUnsafe(CHUNK_BYTES);
  for (let size = fs.readSync(file.fd, chunk); size > 0; size = fs.readSync(file.fd, chunk))
    hasher.update(chunk.subarray(0, size));
  return hasher.digest("hex");
}

export function copyValue(path: string, mode: number): Copy {
  return { type: "copy", mode: mode & 0o777, hash: digest(new Bun.CryptoHasher("sha256"), path) };
}

export function isEmpty(value: FileValue | null): boolean {
  return copyName(value) === EMPTY_SHA256;
}

/** The permissions that a checkout gives. */
export function usualMode(mode: number): number {
  return (mode & 0o100 ? 0o777 : 0o666) & ~process.umask();
}

function blobHasher({ hashBytes }: Repo, size: number): Bun.CryptoHasher {
  return new Bun.CryptoHasher(hashBytes === 32 ? "sha256" : "sha1").update(`blob ${size}\0`);
}

/** The hash that git would give the file if no filter applied. */
export function blobHashOf(repo: Repo, path: string): string {
  return digest(blobHasher(repo, lstatOf(path)?.size ?? 0), path);
}

/** The copies in some directories of the store. */
export class Copies {
  constructor(
    private readonly repo: Repo,
    private readonly directories: readonly string[],
  ) {}

  pathOf(value: FileValue | null | undefined): string | undefined {
    const name = copyName(value);
    return name && this.directories.map((directory) => `${directory}/${name}`).find((path) => lstatOf(path)?.isFile());
  }

  /** Git's hash for a value of any type. Undefined if its content is not here. */
  blobHash(value: FileValue | null): string | undefined {
    if (value?.type === "blob") return value.hash;
    const target = value?.type === "link" && encodeUtf8(value.target);
    if (target) return blobHasher(this.repo, target.length).update(target).digest("hex");
    const path = this.pathOf(value);
    return path && blobHashOf(this.repo, path);
  }

  /** A file that is committed, or stops being, gets another type of value while it stays the same. */
  isSameFile(one: FileValue | null, other: FileValue | null): boolean {
    const [blob, own] = one?.type === "blob" ? [one, other] : [other, one];
    if (blob?.type !== "blob" || !own || own.type === "blob") return isSame(one, other);
    const hasSameMode =
      blob.mode === MODE.link ? own.type === "link" : "mode" in own && own.mode === usualMode(blob.mode);
    return hasSameMode && this.blobHash(own) === blob.hash;
  }
}
