import { Session } from "./session.ts";
import { GITSH } from "./shells.ts";
import { median, printHeading, printRow, small, write } from "./workshop.ts";

function withHistory(entries: number, size: number): Record<string, string> {
  const lines = Array.from({ length: entries }, (_, index) => `commit -m 'Change number ${index}'\n`);
  const file = write("long-history", lines.join(""));
  return { GIT_CONFIG_PARAMETERS: `'gitsh.historyFile'='${file}' 'gitsh.historySize'='${size}'` };
}

async function keyToEcho(line: string): Promise<number[]> {
  await using session = new Session(GITSH.argv, small(), withHistory(100_000, 100_000));
  await session.until(GITSH.truePrompt);
  await session.send(`${line}~`, /~/);
  const times: number[] = [];
  for (let round = 0; round < 20; round++) {
    // The _ matches no entry, so that every one is searched for a suggestion.
    for (const key of line === "" ? "\x15commit_x" : "'q'--commit") {
      await Bun.sleep(10);
      times.push(await session.send(key));
    }
  }
  return times;
}

async function paste(text: string): Promise<number> {
  await using session = new Session(GITSH.argv, small(), withHistory(0, 500));
  await session.until(GITSH.truePrompt);
  return await session.send(`\x1b[200~${text}END\x1b[201~`, /END/);
}

async function recall(size: number): Promise<number> {
  await using session = new Session(GITSH.argv, small(), withHistory(1_000_000, size));
  return (await session.until(GITSH.prompt)) + (await session.send("\x1b[A", /999999/));
}

export async function typing(): Promise<void> {
  printHeading("Key to echo, 100,000 history entries (ms)", "Median", "99th percentile", "Goal");
  for (const [name, line] of [
    ["short line", ""],
    ["line of 1,000 characters", `log ${"--grep 'a b' $x && log ".repeat(44)}`],
  ] as const) {
    const times = (await keyToEcho(line)).sort((a, b) => a - b);
    printRow(name, median(times).toFixed(2), (times[Math.floor(times.length * 0.99)] ?? 0).toFixed(2), "2");
  }
  printHeading("Large input", "ms");
  printRow("paste 1 MB, one line", (await paste("a b ".repeat(250_000))).toFixed(0));
  printRow("paste 1 MB, 100,000 lines", (await paste(":echo a b\n".repeat(100_000))).toFixed(0));
  printRow("start and press Up, history file of 1,000,000 lines, 500 kept", (await recall(500)).toFixed(0));
  printRow("the same, all kept", (await recall(1_000_000)).toFixed(0));
}
