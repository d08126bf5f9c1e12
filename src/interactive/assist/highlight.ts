import type { Span } from "../../editor/host.ts";
import { subcommandIndex } from "../../git/arguments.ts";
import { parse } from "../../syntax/parse.ts";
import type { Command, Part, Range } from "../../syntax/tree.ts";
import { literalText, visitStages, wordsOf } from "../../syntax/walk.ts";

export const ROLES = ["command", "unknownCommand", "option", "string", "variable", "operator", "comment"] as const;
export type Role = (typeof ROLES)[number];

export interface Vocabulary {
  readonly dropsGitPrefix: boolean;
  /** `name` has its `!` or `:`. Undefined while it cannot be told. */
  knows(name: string): boolean | undefined;
}

type Paint = (range: Range, role: Role | undefined) => void;

function paintParts(parts: readonly Part[], paint: Paint): void {
  for (const part of parts) {
    if (part.type === "variable" || part.type === "arguments") paint(part, "variable");
    else if (part.type === "substitution" || part.type === "splice") paint(part, undefined);
    else if (part.type !== "text") {
      if (part.type === "quoted") paint(part, "string");
      paintParts(part.parts, paint);
    }
  }
}

function paintCommand({ words, bang }: Command, vocabulary: Vocabulary, paint: Paint): void {
  const texts = words.map((word) => literalText(word.parts));
  for (const word of words) {
    const first = word.parts[0];
    if (first?.type === "text" && first.value.startsWith("-")) paint(word, "option");
  }
  const paintName = (index: number, known: boolean | undefined): void => {
    const word = words[index];
    if (word && known !== undefined) paint(word, known ? "command" : "unknownCommand");
  };
  const [first] = texts;
  if (first === undefined) return;
  if (bang || /^[!:]/.test(first)) {
    paintName(0, vocabulary.knows(bang ? `!${first}` : first));
    return;
  }
  const skipped = first === "git" && vocabulary.dropsGitPrefix ? 1 : 0;
  if (skipped) paintName(0, true);
  const index = skipped + subcommandIndex(texts.slice(skipped).map((text) => text ?? ""));
  const name = texts[index];
  if (name !== undefined) paintName(index, vocabulary.knows(name));
}

export function highlight(text: string, vocabulary: Vocabulary, styles: Readonly<Record<Role, string>>): Span[] {
  const roles = new Int8Array(text.length).fill(-1);
  const paint: Paint = ({ start, end }, role) => void roles.fill(role ? ROLES.indexOf(role) : -1, start, end);
  const { body, operators, comments } = parse(text);
  // Inner things are painted later, over what holds them.
  visitStages(body, (stage) => {
    for (const { start, value } of stage.settings) paint({ start, end: value.start }, "variable");
    if (stage.type === "command") paintCommand(stage, vocabulary, paint);
    for (const word of wordsOf(stage)) paintParts(word.parts, paint);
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
