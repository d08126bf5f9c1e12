import { Session } from "./session.ts";
import { GITSH } from "./shells.ts";
import { medians, TYPING_MS } from "./waits.ts";
import { large, printHeading, printRow, run, timed } from "./workshop.ts";

/** From the start, or from Enter at a prompt that showed the same sigil. */
async function untilSigil(sigil: string, from: "start" | "Enter"): Promise<number> {
  await using session = new Session(GITSH.argv, large());
  const first = await session.until(new RegExp(`main${sigil}`));
  if (from === "start") return first;
  await session.send(":echo do''ne", /\w/);
  await Bun.sleep(TYPING_MS);
  return await session.send("\r", new RegExp(`done\r\n.*main${sigil}`, "s"));
}

const ROWS: readonly (readonly [name: string, goal: number, sigil: string, from: "start" | "Enter", setUp: string])[] =
  [
    ["an untracked file, known from the last prompt", 0.2, "!", "Enter", ":"],
    ["the first prompt, with an untracked file", 1, "!", "start", ":"],
    ["a modified file, known from the last prompt, and none untracked", 0.65, "&", "Enter", "rm new"],
    ["clean", 1, "@", "Enter", "git checkout -q dir0/file0; sleep 2; git status"],
    ["the first prompt, clean", 1, "@", "start", ":"],
  ];

export async function sigil(): Promise<void> {
  printHeading("To the true sigil, large (ms)", "gitsh", "`git status`", "Ratio", "Goal");
  try {
    for (const [name, goal, shown, from, setUp] of ROWS) {
      run(["sh", "-ec", setUp], large());
      const [own = 0, status = 0] = await medians([
        () => untilSigil(shown, from),
        async () => timed(() => run(["git", "status"], large())),
      ]);
      printRow(name, own.toFixed(1), status.toFixed(1), (own / status).toFixed(3), String(goal));
    }
  } finally {
    run(["sh", "-ec", "echo y >> dir0/file0; echo z > new"], large());
  }
}
