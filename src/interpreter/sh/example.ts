const PROMPT: RegExp = /^[ \t]*\$ /;

/**
 * The commands of a pasted example, without the `$ ` before each. If the first of them has one, the lines that neither
 * have one nor continue a command are output, and are dropped.
 */
export function dropExamplePrompts(text: string, isUnfinished: (command: string) => boolean): string {
  const lines = text.split("\n");
  if (!lines.some((line) => PROMPT.test(line))) return text;
  const showsOutput = PROMPT.test(lines.find((line) => !/^\s*(#|$)/.test(line)) ?? "");
  const commands: string[] = [];
  let isOpen = false;
  for (const line of lines) {
    if (isOpen) commands.push(`${commands.pop()}\n${showsOutput ? line.replace(/^>( |$)/, "") : line}`);
    else if (PROMPT.test(line) || !showsOutput) commands.push(line.replace(PROMPT, ""));
    else continue;
    isOpen = isUnfinished(commands.at(-1) ?? "");
  }
  return commands.join("\n");
}
