import type { Command } from "../../syntax/tree.ts";
import { bareName } from "../../syntax/walk.ts";
import { Stop } from "../failure.ts";
import { hasHabits } from "../first-word.ts";
import { currentConfig, isTrusted } from "../git/choose.ts";
import type { Shell } from "../shell.ts";

/** What follows a `cd` that failed was meant for another directory. */
export async function abandonAfterCd(shell: Shell, command: Command, status: number): Promise<void> {
  if (!shell.origin?.isTyped || shell.within.rescued || bareName(command) !== "cd") return;
  if (hasHabits(await currentConfig(shell), await isTrusted(shell))) throw new Stop("abandon", status);
}
