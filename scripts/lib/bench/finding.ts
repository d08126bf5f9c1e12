import { Session } from "./session.ts";
import { GITSH, peers } from "./shells.ts";
import { medians, tab } from "./waits.ts";
import { large, median, printHeading, printRow, run, timed } from "./workshop.ts";

const FILTERS: readonly string[] = ["file4242", "dir7/file7", "d9f99", "42 dir4"];
/** Long enough for the preview to be asked for and drawn. */
const KEY_GAP_MS = 80;

/** Each key's time to the frame that answers it. */
async function listKeys(): Promise<number[]> {
  await using session = new Session(GITSH.argv, large());
  await session.until(GITSH.truePrompt);
  await session.send(":pick file\r", /100001 /);
  const times: number[] = [];
  for (const key of FILTERS.flatMap((filter) => [...filter, "\x15"])) {
    await Bun.sleep(KEY_GAP_MS);
    times.push(await session.send(key));
  }
  return times;
}

export async function finding(): Promise<void> {
  const fish = peers().at(-1) ?? GITSH;
  const branch = tab(large(), "switch 12345-w", /ork/);
  const path = (): Promise<number> => tab(large(), "rm ile54321", /543\//)(GITSH);
  const status = async (): Promise<number> => timed(() => run(["git", "status"], large()));
  printHeading("Tab on a substring, large (ms)", "gitsh", "Peer", "Ratio", "Goal");
  for (const [name, goal, own, peer] of [
    ["one branch of 20,000, against fish", 0.25, () => branch(GITSH), () => branch(fish)],
    ["one path of 100,000, against `git status`", 0.5, path, status],
  ] as const) {
    const [time = 0, peerTime = 0] = await medians([own, peer]);
    printRow(name, time.toFixed(1), peerTime.toFixed(1), (time / peerTime).toFixed(3), String(goal));
  }

  const times = await listKeys();
  printHeading("Key to answer, previews on (ms)", "Median", "Slowest", "Goal");
  printRow("list of 100,000 files", median(times).toFixed(1), Math.max(...times).toFixed(1), "16");
}
