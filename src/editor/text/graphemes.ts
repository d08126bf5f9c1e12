/** No sensible grapheme is longer, and the limit keeps a step's cost apart from the text's length. */
const WINDOW = 64;

let segmenter: Intl.Segmenter | undefined;

function segments(text: string): Intl.Segments {
  segmenter ??= new Intl.Segmenter();
  return segmenter.segment(text);
}

/** Latin, Greek, Cyrillic, kana, Han, Hangul and the text's end: these join nothing before them, so need no segmenter. */
export function startsGrapheme(code: number): boolean {
  return (
    !(code >= 0x300) ||
    (code >= 0x370 && code <= 0x482) ||
    (code >= 0x3041 && code <= 0x3096) ||
    (code >= 0x30a0 && code <= 0x30ff) ||
    (code >= 0x4e00 && code <= 0x9fff) ||
    (code >= 0xac00 && code <= 0xd7a3)
  );
}

export function nextGrapheme(text: string, offset: number): number {
  if (offset >= text.length) return text.length;
  const end = offset + ((text.codePointAt(offset) ?? 0) > 0xffff ? 2 : 1);
  if (startsGrapheme(text.charCodeAt(end))) return end;
  return offset + (segments(text.slice(offset, offset + WINDOW)).containing(0)?.segment.length ?? 1);
}

export function previousGrapheme(text: string, offset: number): number {
  if (offset <= 0) return 0;
  if (startsGrapheme(text.charCodeAt(offset - 1))) return offset - 1;
  const window = text.slice(Math.max(0, offset - WINDOW), offset);
  return offset - (segments(window).containing(window.length - 1)?.segment.length ?? 1);
}

export function graphemeAt(text: string, offset: number): string {
  return text.slice(offset, nextGrapheme(text, offset));
}

export function graphemesOf(text: string): string[] {
  const graphemes: string[] = [];
  for (let offset = 0; offset < text.length; offset += graphemes.at(-1)?.length ?? 1) {
    graphemes.push(graphemeAt(text, offset));
  }
  return graphemes;
}
