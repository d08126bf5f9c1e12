import { readFileSync } from "node:fs";
import { Session } from "./session.ts";
import { GITSH } from "./shells.ts";
import { printHeading, printRow, small } from "./workshop.ts";

export function residentMegabytes(pid: number): string {
  return (Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "utf8"))?.[1]) / 1000).toFixed(1);
}

/** Linux only: it reads /proc. */
export async function memory(): Promise<void> {
  await using session = new Session(GITSH.argv, small());
  const { pid } = session.process;
  await session.until(GITSH.truePrompt);
  await Bun.sleep(1000);
  printHeading("At the prompt", "Resident MB");
  printRow("after start", residentMegabytes(pid));
  for (let count = 1; count <= 10_000; count++) {
    await session.send(`:echo do''ne $(${count % 10 ? ":echo" : "tag -l"} ${count})\r`, /done.*\r\n.*main!/s);
    if ([1000, 5000, 10_000].includes(count)) printRow(`after ${count} commands`, residentMegabytes(pid));
  }
}
