import { dlopen } from "bun:ffi";

export const isDarwin: boolean = process.platform === "darwin";

// Apple's arm64 convention passes variadic arguments on the stack, which is where a ninth argument lands.
const VARIADIC = { args: ["i32", "u64", "u64", "u64", "u64", "u64", "u64", "u64", "u64"], returns: "i32" } as const;

const SYMBOLS = {
  dup: { args: ["i32"], returns: "i32" },
  fcntl: VARIADIC,
  flock: { args: ["i32", "i32"], returns: "i32" },
  getpgrp: { args: [], returns: "i32" },
  getsid: { args: ["i32"], returns: "i32" },
  ioctl: VARIADIC,
  isatty: { args: ["i32"], returns: "i32" },
  newlocale: { args: ["i32", "ptr", "ptr"], returns: "ptr" },
  pipe: { args: ["ptr"], returns: "i32" },
  poll: { args: ["ptr", "u32", "i32"], returns: "i32" },
  setrlimit: { args: ["i32", "ptr"], returns: "i32" },
  sigaction: { args: ["i32", "ptr", "ptr"], returns: "i32" },
  strcoll_l: { args: ["ptr", "ptr", "ptr"], returns: "i32" },
  tcgetattr: { args: ["i32", "ptr"], returns: "i32" },
  tcgetpgrp: { args: ["i32"], returns: "i32" },
  tcsetattr: { args: ["i32", "i32", "ptr"], returns: "i32" },
  waitid: { args: ["i32", "u32", "ptr", "i32"], returns: "i32" },
} as const;

type Libc = ReturnType<typeof dlopen<typeof SYMBOLS>>["symbols"];

let loaded: Libc | undefined;

/**
 * dyld would look for a bare name in the working directory first. On Linux the name is that of a library which is
 * loaded already, so no directory is searched; musl answers to glibc's name too.
 */
export function libraryFor(platform: NodeJS.Platform): string {
  return platform === "darwin" ? "/usr/lib/libSystem.B.dylib" : "libc.so.6";
}

/** The C library, for what Bun lacks: real pipes, terminal modes, job control, limits, file locks and collation. */
export function libc(): Libc {
  loaded ??= dlopen(libraryFor(process.platform), SYMBOLS).symbols;
  return loaded;
}

/** `fcntl` or `ioctl`, with a number or a pointer as the argument. */
export function control(call: "fcntl" | "ioctl", fd: number, request: number, argument: number): number {
  return libc()[call](fd, request, argument, 0, 0, 0, 0, 0, argument);
}

export function isTerminal(fd: number): boolean {
  return libc().isatty(fd) === 1;
}

const POLL_EVENTS = { read: 1, write: 4 } as const;
const pollRecord: Int32Array = new Int32Array(2);

/** True if the operation would not block: it would succeed, or fail at once. */
export function isReady(fd: number, operation: "read" | "write", timeoutMs: number = 0): boolean {
  pollRecord[0] = fd;
  pollRecord[1] = POLL_EVENTS[operation];
  return libc().poll(pollRecord, 1, timeoutMs) > 0;
}
