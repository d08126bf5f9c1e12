import { CHANGING } from "./commands/changing.ts";
import { offerToMenu, selectedChoice, takesChoice } from "./commands/choosing.ts";
import { COMPLETING } from "./commands/completing.ts";
import { CONTROLLING } from "./commands/controlling.ts";
import { KILLING } from "./commands/killing.ts";
import { MOVING } from "./commands/moving.ts";
import { PICKING } from "./commands/picking.ts";
import { RECALLING } from "./commands/recalling.ts";
import { SEARCHING } from "./commands/searching.ts";
import { VI_CHANGING } from "./commands/vi-changing.ts";
import { VI_MODES } from "./commands/vi-modes.ts";
import { VI_MOVING } from "./commands/vi-moving.ts";
import { COUNTING, readInvocation } from "./invocation.ts";
import { LineEnded } from "./keys/key-reader.ts";
import type { Command, Line } from "./line.ts";
import { ontoCharacter } from "./text/vi-motions.ts";

const COMMANDS: ReadonlyMap<string, Command> = new Map(
  [
    MOVING,
    CHANGING,
    KILLING,
    RECALLING,
    SEARCHING,
    COMPLETING,
    PICKING,
    CONTROLLING,
    VI_MODES,
    VI_MOVING,
    VI_CHANGING,
  ].flatMap((commands) => Object.entries(commands)),
);

export const commandNames: ReadonlySet<string> = new Set([...COMMANDS.keys(), ...COUNTING]);

/** Reads one command and runs it. */
export async function dispatch(line: Line): Promise<void> {
  const selected = selectedChoice(line);
  const invocation = await readInvocation(line);
  if (!selected && line.buffer.text === "" && invocation.keys === line.keys.control.end)
    throw new LineEnded({ kind: "end" });
  // All of one stay in vi's insert mode is undone together.
  if (line.insertionStart === undefined) line.buffer.endUndoStep();
  [line.prequel, line.sequel] = [line.sequel, undefined];
  if (takesChoice(line, selected, invocation)) return;
  if (line.menu && (await offerToMenu(line, line.menu, invocation))) return;
  if (!(await COMMANDS.get(invocation.command ?? "")?.(line, invocation))) line.ring();
  line.overlay = undefined;
  if (line.mode === "vi-command") line.buffer.cursor = ontoCharacter(line.buffer.text, line.buffer.cursor);
}
