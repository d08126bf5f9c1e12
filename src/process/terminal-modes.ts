import type { ControlKeys } from "../editor/terminal.ts";
import { isDarwin, libc } from "./libc.ts";

/** A `struct termios`, as 32-bit words. Apple's flags are 64 bits wide, with all that matters in the low half. */
export type Mode = Uint32Array;

const LINUX = {
  word: { input: 0, output: 1, local: 3 },
  flag: { IXON: 0x400, ONLCR: 0x4, ISIG: 0x1, ICANON: 0x2, IEXTEN: 0x8000 },
  characters: 17,
  index: { interrupt: 0, erase: 2, kill: 3, end: 4, time: 5, minimum: 6, suspend: 10, eraseWord: 14 },
};
const DARWIN: typeof LINUX = {
  word: { input: 0, output: 2, local: 6 },
  flag: { IXON: 0x200, ONLCR: 0x2, ISIG: 0x80, ICANON: 0x100, IEXTEN: 0x400 },
  characters: 32,
  index: { end: 0, erase: 3, eraseWord: 4, kill: 5, interrupt: 8, suspend: 10, minimum: 16, time: 17 },
};
const { word, flag, characters, index } = isDarwin ? DARWIN : LINUX;
const [ISTRIP, INLCR, IGNCR, ICRNL, OPOST, ECHO] = [0x20, 0x40, 0x80, 0x100, 0x1, 0x8];
const TCSANOW = 0;
const MODE_WORDS = 32;

export function readMode(fd: number): Mode | undefined {
  const mode = new Uint32Array(MODE_WORDS);
  return libc().tcgetattr(fd, mode) === 0 ? mode : undefined;
}

export function setMode(fd: number, mode: Mode): void {
  libc().tcsetattr(fd, TCSANOW, mode);
}

export function isSameMode(one: Mode, other: Mode): boolean {
  return one.every((value, position) => value === other[position]);
}

/** True if `mode` has lost something that `normal` has and that no program can do without. */
export function isDamaged(mode: Mode, normal: Mode): boolean {
  const lost = (position: number, flags: number): boolean =>
    ((normal[position] ?? 0) & ~(mode[position] ?? 0) & flags) !== 0;
  return (
    lost(word.input, ICRNL) || lost(word.output, OPOST | flag.ONLCR) || lost(word.local, ECHO | flag.ICANON | flag.ISIG)
  );
}

export function rawMode(normal: Mode): Mode {
  const mode = normal.slice();
  mode[word.input] = (mode[word.input] ?? 0) & ~(ISTRIP | INLCR | IGNCR | ICRNL | flag.IXON);
  mode[word.output] = (mode[word.output] ?? 0) | OPOST | flag.ONLCR;
  mode[word.local] = (mode[word.local] ?? 0) & ~(ECHO | flag.ICANON | flag.ISIG | flag.IEXTEN);
  const bytes = new Uint8Array(mode.buffer, characters);
  bytes[index.minimum] = 1;
  bytes[index.time] = 0;
  return mode;
}

export function controlKeys(mode: Mode | undefined): ControlKeys {
  const key = (name: keyof ControlKeys): string => {
    const code = (mode && new Uint8Array(mode.buffer, characters)[index[name]]) ?? 0;
    return code > 0 && code < 0x80 ? String.fromCharCode(code) : "";
  };
  return {
    interrupt: key("interrupt"),
    suspend: key("suspend"),
    end: key("end"),
    erase: key("erase"),
    kill: key("kill"),
    eraseWord: key("eraseWord"),
  };
}
