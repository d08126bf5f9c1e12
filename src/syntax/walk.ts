import type { Body, Command, Group, Part, Punctuation, Word } from "./tree.ts";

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

/** Every word of a command or group: settings' values, arguments and redirection targets. */
export function wordsOf(stage: Command | Group): Word[] {
  const words = stage.settings.map((setting) => setting.value).concat(stage.type === "command" ? stage.words : []);
  for (const redirection of stage.redirections) {
    if (redirection.mode !== "duplicate" && redirection.target) words.push(redirection.target);
  }
  return words;
}

/** Visits every command and group, those in sub-shells too, each before the ones inside it. */
export function visitStages(body: Body, visit: (stage: Command | Group) => void): void {
  const visitParts = (parts: readonly Part[]): void => {
    for (const part of parts) {
      if (part.type === "quoted" || part.type === "punctuation") visitParts(part.parts);
      else if (part.type === "substitution" || part.type === "splice") visitStages(part.body, visit);
    }
  };
  for (const node of body) {
    if (node.type !== "command" && node.type !== "group") {
      visitStages(node.items, visit);
      continue;
    }
    visit(node);
    for (const word of wordsOf(node)) visitParts(word.parts);
    if (node.type === "group") visitStages(node.body, visit);
  }
}
