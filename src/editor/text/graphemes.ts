/** No sensible grapheme is longer, and the limit keeps a step's cost apart from the text's length. */
const WINDOW = 64;

let segmenter: Intl.Segmenter | undefined;

function segments(text: string): Intl.Segments {
  segmenter ??= new Intl.Segmenter();
  return segmenter.segment(text);
}

/** Latin, Greek, Cyrillic, kana, Han and the text's ends: two of these never join, so the segmenter can stay unloaded. */
function standsAlone(code: number): boolean {
  return (
    !(code >= 0x300) ||
    (code >= 0x370 && code <= 0x482) ||
    (code >= 0x3041 && code <= 0x3096) ||
    (code >= 0x30a0 && code <= 0x30ff) ||
    (code >= 0x4e00 && code <= 0x9fff)
  );
}

export function nextGrapheme(text: string, offset: number): number {
  if (offset >= text.length) return text.length;
  if (standsAlone(text.charCodeAt(offset)) && standsAlone(text.charCodeAt(offset + 1))) return offset + 1;
  return offset + (segments(text.slice(offset, offset + WINDOW)).containing(0)?.segment.length ?? 1);
}

export function previousGrapheme(text: string, offset: number): number {
  if (offset <= 0) return 0;
  if (standsAlone(text.charCodeAt(offset - 1)) && standsAlone(text.charCodeAt(offset - 2))) return offset - 1;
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
