import type { Span } from "../../editor/host.ts";
import { subcommandIndex } from "../../git/arguments.ts";
import type { Words } from "../../interpreter/first-word.ts";
import type { Command, Parse, Part, Range } from "../../syntax/tree.ts";
import { bareName, literalText, shapeOf, visitParts, visitStages, wordsOf } from "../../syntax/walk.ts";

export const ROLES = [
  "command",
  "program",
  "unknownCommand",
  "option",
  "string",
  "variable",
  "operator",
  "comment",
] as const;
export type Role = (typeof ROLES)[number];

export interface Vocabulary {
  /** The text as the language that it belongs to reads it, and the judge of its first words. */
  read(text: string): { readonly parse: Parse; readonly judge: Judge };
}

/** How to paint the first word, if that can be told yet. It `isGitArgument` after `git` or git's own options. */
export type Judge = (
  command: Words,
  isGitArgument: boolean,
) => { readonly role: Role | undefined; readonly isPrefix: boolean };

type Paint = (range: Range, role: Role | undefined) => void;

function paintPart(part: Part, paint: Paint): void {
  if (part.type === "variable" || part.type === "modified" || part.type === "arguments") paint(part, "variable");
  else if (part.type === "substitution" || part.type === "splice") paint(part, undefined);
  else if (part.type === "quoted") paint(part, "string");
}

function paintCommand(command: Command, piped: boolean, judge: Judge, paint: Paint): void {
  const { words, bang } = command;
  for (const word of words) {
    const first = word.parts[0];
    if (first?.type === "text" && first.value.startsWith("-")) paint(word, "option");
  }
  const texts = words.map((word) => literalText(word.parts) ?? "");
  const paintName = (index: number): boolean => {
    const word = words[index];
    if (!word || !texts[index]) return false;
    const named = texts.slice(index).with(0, (bang ? "!" : "") + texts[index]);
    const { role, isPrefix } = judge({ words: named, ...shapeOf(command, piped) }, index > 0);
    if (role) paint(word, role);
    return isPrefix;
  };
  const skipped = paintName(bang ? 0 : subcommandIndex(texts)) ? 1 : 0;
  if (skipped) paintName(1 + subcommandIndex(texts.slice(1)));
}

export function highlight(text: string, vocabulary: Vocabulary, styles: Readonly<Record<Role, string>>): Span[] {
  const roles = new Int8Array(text.length).fill(-1);
  const paint: Paint = ({ start, end }, role) => void roles.fill(role ? ROLES.indexOf(role) : -1, start, end);
  const { parse, judge } = vocabulary.read(text);
  const { body, operators, comments } = parse;
  const defined = new Set<string | undefined>();
  // Inner things are painted later, over what holds them.
  visitStages(body, (stage, piped) => {
    for (const { start, value } of stage.settings) paint({ start, end: value.start }, "variable");
    if (stage.type === "for") paint(stage.name, "variable");
    if (stage.type === "function") {
      defined.add(`:${stage.name.text}`).add(stage.name.text);
      paint(stage.name, "command");
    }
    if (stage.type === "command") {
      paintCommand(stage, piped, judge, paint);
      if (stage.words[0] && defined.has(bareName(stage))) paint(stage.words[0], "command");
    }
    for (const word of wordsOf(stage)) visitParts(word.parts, (part) => paintPart(part, paint));
  });
  for (const operator of operators) paint(operator, "operator");
  for (const comment of comments) paint(comment, "comment");

  const spans: Span[] = [];
  for (let start = 0, end = 1; start < text.length; start = end, end += 1) {
    while (end < text.length && roles[end] === roles[start]) end += 1;
    const role = ROLES[roles[start] ?? -1];
    if (role && styles[role]) spans.push({ start, end, style: styles[role] });
  }
  return spans;
}
