import type { Pointer } from "bun:ffi";
import type { Environment } from "./command.ts";
import { encodeUtf8 } from "./decode.ts";
import { isDarwin, libc } from "./libc.ts";

const LC_COLLATE_MASK: number = isDarwin ? 1 : 8;

const locales: Map<string, Pointer | bigint | null> = new Map();

/** In the order of the environment's locale, as bash lists the matches of a glob. */
export function collated(names: readonly string[], env: Environment): string[] {
  const name = env.LC_ALL || env.LC_COLLATE || env.LANG || "C";
  if (!locales.has(name)) locales.set(name, libc().newlocale(LC_COLLATE_MASK, Buffer.from(`${name}\0`), null));
  const locale = locales.get(name);
  return names
    .map((text) => ({ text, bytes: encodeUtf8(`${text}\0`) }))
    .sort((a, b) => (locale && libc().strcoll_l(a.bytes, b.bytes, locale)) || a.bytes.compare(b.bytes))
    .map(({ text }) => text);
}
