import { ESCAPE } from "./keyboard.ts";

const ESCAPES: ReadonlyMap<string, string> = new Map(
  Object.entries({ a: "\x07", b: "\b", d: "\x7f", e: ESCAPE, f: "\f", n: "\n", r: "\r", t: "\t", v: "\v" }),
);

const KEY_NAMES: ReadonlyMap<string, string> = new Map(
  Object.entries({
    del: "\x7f",
    rubout: "\x7f",
    esc: ESCAPE,
    escape: ESCAPE,
    lfd: "\n",
    newline: "\n",
    ret: "\r",
    return: "\r",
    spc: " ",
    space: " ",
    tab: "\t",
  }),
);

function modified(key: string, { control, meta }: { control: boolean; meta: boolean }): string {
  const controlled = key === "?" ? "\x7f" : String.fromCharCode(key.charCodeAt(0) & 0x1f);
  return (meta ? ESCAPE : "") + (control ? controlled : key);
}

/** Numeric escapes are bytes: UTF-8 if they can be, and otherwise keys with the eighth bit for Meta. */
function decodeBytes(escapes: string): string {
  const numbers = escapes.split("\\").slice(1);
  const bytes = Uint8Array.from(numbers, (digits) => Number(digits.startsWith("x") ? `0${digits}` : `0o${digits}`));
  const text = new TextDecoder().decode(bytes);
  if (!text.includes("\ufffd")) return text;
  return Array.from(bytes, (byte) => (byte < 0x80 ? "" : ESCAPE) + String.fromCharCode(byte & 0x7f)).join("");
}

const NOTATION = /((?:\\[CM]-){0,2})(?:((?:\\[0-7]{1,3}|\\x[0-9a-fA-F]{1,2})+)|\\(.)|(.))/gsu;

/** The inside of a quoted key sequence or macro: `\C-x\e[A`. */
export function parseSequence(notation: string): string {
  return notation.replace(NOTATION, (_all, modifiers: string, bytes?: string, escaped?: string, plain?: string) => {
    const keys = bytes ? decodeBytes(bytes) : (plain ?? ESCAPES.get(escaped ?? "") ?? escaped ?? "");
    return modified(keys, { control: modifiers.includes("C"), meta: modifiers.includes("M") });
  });
}

/** A key spelled out: `Control-u`, `Meta-Rubout`, `TAB`. */
export function parseKeyName(name: string): string | undefined {
  const [, modifiers = "", base = ""] = /^((?:(?:control|ctrl|c|meta|m)-){0,2})(.+)$/is.exec(name) ?? [];
  const key = KEY_NAMES.get(base.toLowerCase()) ?? ([...base].length === 1 ? base : undefined);
  return key && modified(key, { control: /c/i.test(modifiers), meta: /m/i.test(modifiers) });
}
