import { readdirSync, readFileSync } from "node:fs";
import { Session } from "./session.ts";
import { GITSH } from "./shells.ts";
import { printHeading, printRow, small } from "./workshop.ts";

/** For about this long after the last key, Bun's garbage collector still wakes once a second. */
const SETTLING_SECONDS = 45;
const IDLE_SECONDS = 10;

function residentMegabytes(pid: number): string {
  return (Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "utf8"))?.[1]) / 1000).toFixed(1);
}

function processorMs(pid: number): number {
  const nanoseconds = (task: string): number =>
    Number.parseInt(readFileSync(`/proc/${pid}/task/${task}/schedstat`, "utf8"), 10);
  return readdirSync(`/proc/${pid}/task`).reduce((sum, task) => sum + nanoseconds(task), 0) / 1e6;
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
  await Bun.sleep(SETTLING_SECONDS * 1000);
  const before = processorMs(pid);
  await Bun.sleep(IDLE_SECONDS * 1000);
  console.log(
    `\nIdle for ${IDLE_SECONDS} s, from ${SETTLING_SECONDS} s after the last key: ${(processorMs(pid) - before).toFixed(1)} ms of processor time.`,
  );
}
