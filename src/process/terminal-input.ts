import { ptr } from "bun:ffi";
import { read, readSync } from "node:fs";
import type { ByteSource } from "../editor/keys/keyboard.ts";
import { makeBlocking } from "./descriptors.ts";
import { control, isDarwin } from "./libc.ts";
import { errorCode } from "./system-error.ts";

const FIONREAD: number = isDarwin ? 0x4004667f : 0x541b;
const CTRL_D = 4;
const NOTHING: Uint8Array = new Uint8Array(0);

export function isTransient(error: unknown): boolean {
  const code = errorCode(error);
  return code === "EAGAIN" || code === "EINTR";
}

/** The bytes typed at a terminal in raw mode. What it returns is valid until the next call. */
export class TerminalInput implements ByteSource {
  private readonly fd: number;
  private readonly buffer: Uint8Array = new Uint8Array(65536);
  private readonly oneByte: Uint8Array = this.buffer.subarray(0, 1);
  private readonly count: Int32Array = new Int32Array(1);
  /** Of the bytes waiting when raw mode began: how many there are, and how many of the first predate normal mode. */
  private typedAhead: number = 0;
  private typedRaw: number = 0;

  constructor(fd: number) {
    this.fd = fd;
  }

  rawModeBegan(): void {
    this.typedAhead = this.waiting();
  }

  rawModeEnding(): void {
    if (this.typedAhead <= 0) this.typedRaw = this.waiting();
  }

  take(limit: number): Uint8Array | undefined {
    // Not poll, which on macOS does not work on /dev/tty.
    if (this.waiting() === 0) return NOTHING;
    try {
      return this.received(readSync(this.fd, this.buffer, 0, Math.min(limit, this.buffer.length), null));
    } catch (error) {
      return this.failed(error);
    }
  }

  wait(): Promise<Uint8Array | undefined> {
    return new Promise((resolve) => {
      read(this.fd, this.buffer, 0, 1, null, (error, length) =>
        resolve(error ? this.failed(error) : this.received(length)),
      );
    });
  }

  /** Negative if the terminal is gone, which a read then tells at once. */
  private waiting(): number {
    return control("ioctl", this.fd, FIONREAD, ptr(this.count)) === 0 ? (this.count[0] ?? 0) : -1;
  }

  private received(length: number): Uint8Array | undefined {
    if (length === 0) return undefined;
    // Linux keeps a Ctrl-D typed in normal mode as a NUL.
    if (this.typedAhead > 0 && this.typedRaw <= 0 && this.buffer[0] === 0) this.buffer[0] = CTRL_D;
    this.typedAhead -= length;
    this.typedRaw -= length;
    return length === 1 ? this.oneByte : this.buffer.subarray(0, length);
  }

  private failed(error: unknown): Uint8Array | undefined {
    if (!isTransient(error)) return undefined;
    makeBlocking(this.fd);
    return NOTHING;
  }
}
