import { Session } from "./session.ts";
import { GITSH } from "./shells.ts";
import { medianRun, medians, TYPING_MS } from "./waits.ts";
import { large, printHeading, printRow, run, timed } from "./workshop.ts";

/** From the start if there is no command, or else from Enter at a prompt that showed the same sigil. */
async function untilSigil(sigil: string, command: string | undefined): Promise<number> {
  await using session = new Session(GITSH.argv, large());
  const first = await session.until(new RegExp(`main${sigil}`));
  if (!command) return first;
  await session.send(command, /\w/);
  await Bun.sleep(TYPING_MS);
  return await session.send("\r", new RegExp(`done\r\n.*main${sigil}`, "s"));
}

const ECHO = ":echo do''ne";

const ROWS: readonly (readonly [name: string, goal: number, sigil: string, setUp: string, command?: string])[] = [
  ["an untracked file, known from the last prompt", 0.2, "!", ":", ECHO],
  ["the same, after the index has changed", 0.2, "!", ":", `!touch .git/index; ${ECHO}`],
  ["the first prompt, with an untracked file", 1, "!", ":"],
  ["a modified file, known from the last prompt, and none untracked", 0.65, "&", "rm new", ECHO],
  ["clean", 1, "@", "git checkout -q dir0/file0; sleep 2; git status", ECHO],
  ["the first prompt, clean", 1, "@", ":"],
];

export async function sigil(): Promise<void> {
  printHeading("To the true sigil, large (ms)", "gitsh", "`git status`", "Ratio", "Goal");
  try {
    for (const [name, goal, shown, setUp, command] of ROWS) {
      run(["sh", "-ec", setUp], large());
      const sample = command ? medians : medianRun;
      const [own = 0, status = 0] = await sample([
        () => untilSigil(shown, command),
        async () => timed(() => run(["git", "status"], large())),
      ]);
      printRow(name, own.toFixed(1), status.toFixed(1), (own / status).toFixed(3), String(goal));
    }
  } finally {
    run(["sh", "-ec", "echo y >> dir0/file0; echo z > new"], large());
  }
}
