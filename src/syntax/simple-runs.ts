// Text that the grammar is sure to accept without a problem. Measuring a statement of many megabytes leaps over it,
// so that one past the limit is refused quickly. A property test holds these to the grammar.

const PLAIN: string = String.raw`[^\s'"$()&|;#\\@^<>=!]`;
const PIECE: string = String.raw`(?:[^\s'"$()&|;#\\@^<>]|\$(?=\w)|'[^'\\]*'|"[^"$\\]*")`;
const ARGUMENTS: string = `(?: +${PIECE}{1,200}){0,200} *`;

function commandsJoinedBy(joint: string): RegExp {
  return new RegExp(`(?:!?${PLAIN}+${ARGUMENTS}(?:${joint})(?=!?${PLAIN})){1,100}`, "y");
}

const OPERATOR: string = String.raw`(?:&&|\|\|?)[ \t\n]*|; *`;

export const SIMPLE_COMMANDS: RegExp = commandsJoinedBy(OPERATOR);
export const SIMPLE_LINES: RegExp = commandsJoinedBy(String.raw`\n[ \t\n]*|${OPERATOR}`);
export const SIMPLE_WORDS: RegExp = new RegExp(String.raw`(?:${PLAIN}+(?: |\\\n)+(?=${PLAIN})){1,100}`, "y");
