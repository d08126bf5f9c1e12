import type { Body, Chain, Command, Node, Part, Punctuation, Range, Stage, Word } from "./tree.ts";

export function closingBracket(part: Punctuation): string {
  return part.open === "(" ? ")" : "}";
}

/** The parts' value if it needs no variable or sub-shell. Tilde, braces and globs stay as typed. */
export function literalText(parts: readonly Part[]): string | undefined {
  let text = "";
  for (const part of parts) {
    if (part.type === "text") {
      text += part.value;
      continue;
    }
    if (part.type !== "quoted" && part.type !== "punctuation") return undefined;
    const inner = literalText(part.parts);
    if (inner === undefined) return undefined;
    text += part.type === "quoted" ? inner : part.open + inner + (part.closed ? closingBracket(part) : "");
  }
  return text;
}

/** A word's text if nothing in it is quoted, escaped or expanded. */
export function plainText(word: Word | undefined): string | undefined {
  const [only, ...more] = word?.parts ?? [];
  return only?.type === "text" && only.active && more.length === 0 ? only.value : undefined;
}

/** A command's first word if it is literal and has no `!` in front. */
export function bareName({ bang, words: [first] }: Command): string | undefined {
  return bang || !first ? undefined : literalText(first.parts);
}

/** What the meaning of a command's first word depends on, beside the words themselves. */
export interface Shape {
  /** Neither a value, a pattern nor braces have a say in the first word. */
  readonly isLiteral: boolean;
  /** Its input comes from a pipe or a file. */
  readonly piped: boolean;
}

export function shapeOf(command: Command, followsPipe: boolean): Shape {
  const piped = followsPipe || command.redirections.some(({ fd }) => fd === 0);
  return { isLiteral: !/[*?{]|\[./.test(bareName(command) ?? "*"), piped };
}

export function isChain(node: Node): node is Chain {
  return node.type === "and" || node.type === "or" || node.type === "pipeline";
}

/** Every word of a stage: settings' values, arguments or a loop's words, and redirection targets. */
export function wordsOf(stage: Stage): Word[] {
  const words = stage.settings.map((setting) => setting.value).concat("words" in stage ? stage.words : []);
  for (const redirection of stage.redirections) {
    if (redirection.mode !== "duplicate" && redirection.target) words.push(redirection.target);
  }
  return words;
}

/** Visits the parts and those within them, but not those of a sub-shell's commands. */
export function visitParts(parts: readonly Part[], visit: (part: Part) => void): void {
  for (const part of parts) {
    visit(part);
    if ("parts" in part) visitParts(part.parts, visit);
  }
}

function nodesIn(stage: Stage): Body {
  if (stage.type === "command") return [];
  if (stage.type === "not") return [stage.condition];
  if (stage.type === "while") return [stage.condition, ...stage.body];
  if (stage.type !== "if") return stage.body;
  return stage.branches.flatMap(({ condition, body }) => [condition, ...body]).concat(stage.otherwise ?? []);
}

/**
 * Visits every stage, those in sub-shells too, each before the ones inside it. One is `piped` if it is the first to
 * run after a `|`.
 */
export function visitStages(body: Body, visit: (stage: Stage, piped: boolean) => void, piped: boolean = false): void {
  body.forEach((node, index) => {
    const isPiped = piped && index === 0;
    if (isChain(node)) {
      node.items.forEach((item, at) => {
        visitStages([item], visit, at === 0 ? isPiped : node.type === "pipeline");
      });
      return;
    }
    visit(node, isPiped);
    for (const word of wordsOf(node)) {
      visitParts(word.parts, (part) => "body" in part && visitStages(part.body, visit));
    }
    visitStages(nodesIn(node), visit, isPiped && node.type !== "function" && node.type !== "defer");
  });
}

/** Every command, in the order of `visitStages`. */
export function commandsIn(body: Body): Command[] {
  const commands: Command[] = [];
  visitStages(body, (stage) => stage.type === "command" && commands.push(stage));
  return commands;
}

/** Every part of every word, those in sub-shells too. */
export function partsIn(body: Body): Part[] {
  const parts: Part[] = [];
  visitStages(body, (stage) => {
    for (const word of wordsOf(stage)) visitParts(word.parts, (part) => parts.push(part));
  });
  return parts;
}

export function holds({ start, end }: Range, offset: number): boolean {
  return start <= offset && offset < end;
}

/** Where a node's own text ends, before the blanks and the comment that its range takes in. */
export function endOf(node: Node): number {
  if (isChain(node) || node.type === "not") return endOf((isChain(node) ? node.items.at(-1) : node.condition) ?? node);
  if (node.type !== "command") return node.end;
  return Math.max(node.words.at(-1)?.end ?? node.start, node.redirections.at(-1)?.end ?? node.start);
}
