const UNPRINTABLE = /[\x00-\x1f\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069\ud800-\udfff]/gu;

export function codePointName(character: string): string {
  return `<U+${character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, "0")}>`;
}

function spelled(character: string): string {
  return character < "\x80" ? `^${String.fromCharCode(character.charCodeAt(0) ^ 0x40)}` : codePointName(character);
}

/** Spells out every character that a terminal would obey, or could not show: `^[`, `<U+202E>`. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, spelled);
}
