import bash from "../../etc/init.bash" with { type: "text" };
import fish from "../../etc/init.fish" with { type: "text" };
import zsh from "../../etc/init.zsh" with { type: "text" };
import { READER_GIT_COMMANDS, READER_PROGRAMS } from "../undo/record.ts";
import type { OtherShell } from "./options.ts";

const SCRIPTS: Readonly<Record<OtherShell, string>> = { bash, zsh, fish };
const OWN_COMMANDS: readonly string[] = ["undo", "redo"];

function anyOf(names: readonly string[]): string {
  return [...new Set(names)].map((name) => name.replace(/[.+[]/g, "[$&]")).join("|");
}

/**
 * Matches a line of nothing but readers, in POSIX's dialect and in Perl's, with no quote or backslash to escape.
 * It takes a quoted `|` or `>` for an operator too, which only costs a checkpoint.
 */
function readersPattern(): string {
  const name = `(${anyOf([...OWN_COMMANDS, ...READER_PROGRAMS])}|git +(${anyOf(READER_GIT_COMMANDS)}))`;
  return `^[[:space:]]*(${name}( [^;&|<>()\`[:cntrl:]]*)?([;&|[:cntrl:]][;&|[:space:]]*|$))*$`;
}

export function initScript(shell: OtherShell): string {
  return SCRIPTS[shell].replace("@READERS@", readersPattern);
}
