// The two ways in which words expand otherwise in a line of sh that gitsh runs itself: an unquoted value is split, and
// globs are expanded for every command. Whatever else differs, such as braces, sends the line to bash.

import { collated } from "../process/collation.ts";
import type { Word } from "../syntax/tree.ts";
import { plainText } from "../syntax/walk.ts";
import type { Segment } from "./braces.ts";
import type { Context } from "./context.ts";
import { type Field, segmentsOf, textOf } from "./expand.ts";
import { isPattern, matchPaths, spellPattern } from "./glob.ts";
import { expandTildes } from "./home.ts";
import type { Scope } from "./scope.ts";

/** Their arguments are assignments, which sh neither splits nor globs. */
const ASSIGNING: readonly string[] = ["export", "alias"];

async function split(context: Context, { parts }: Word): Promise<Segment[][]> {
  const pieces: Segment[][] = [[]];
  for (const part of parts) {
    const segments = await segmentsOf(context, [part], true);
    if (part.type !== "variable" && part.type !== "substitution") {
      pieces.at(-1)?.push(...(part === parts[0] ? expandTildes(context.scope, segments) : segments));
      continue;
    }
    for (const [index, value] of textOf(segments)
      .split(/[ \t\n]+/)
      .entries()) {
      if (index > 0) pieces.push([]);
      if (value !== "") pieces.at(-1)?.push({ value, active: true });
    }
  }
  return pieces.filter((piece) => piece.length > 0);
}

function globbed({ cwd, env }: Scope, piece: readonly Segment[]): string[] {
  const paths = piece.some(isPattern) ? matchPaths(piece.map(spellPattern).join(""), cwd) : [];
  return paths.length > 0 ? collated(paths, env) : [textOf(piece)];
}

export async function expandAsSh(context: Context, words: readonly Word[]): Promise<Field[]> {
  const isAssigning = ASSIGNING.includes(plainText(words[0]) ?? "");
  const fields: Field[] = [];
  for (const word of words) {
    const texts = isAssigning
      ? [textOf(await segmentsOf(context, word.parts, true))]
      : (await split(context, word)).flatMap((piece) => globbed(context.scope, piece));
    for (const text of texts) fields.push({ text });
  }
  return fields;
}
