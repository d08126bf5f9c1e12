import { readFileSync, writeFileSync } from "node:fs";
import { residentMegabytes } from "./memory.ts";
import { Session } from "./session.ts";
import { type Contender, GITSH, peers } from "./shells.ts";
import { medians, TYPING_MS } from "./waits.ts";
import { gitsh, large, medium, printHeading, printRow, run, small, timed } from "./workshop.ts";

const KEY_MS = 50;
const SETTLING_SECONDS = 60;
const IDLE_SECONDS = 180;
const TICKS_PER_SECOND = 100;

/** From Enter to a prompt that takes typing, the second time that the line runs. */
function enter(shell: Contender, cwd: string, line: string, prepare: () => void = () => {}): () => Promise<number> {
  const answer = new RegExp(`done'?\r\n.*${shell.prompt.source}`, "s");
  return async () => {
    await using session = new Session(shell.argv, cwd);
    await session.until(shell.prompt);
    let time = 0;
    for (let turn = 0; turn < 2; turn++) {
      prepare();
      // The last prompt's own look at the work tree must be over.
      await Bun.sleep(cwd === large() ? 4 * TYPING_MS : TYPING_MS);
      for (const key of line) await Promise.all([session.send(key), Bun.sleep(KEY_MS)]);
      await Bun.sleep(TYPING_MS);
      time = await session.send("\r", answer);
    }
    // A shell that is killed during the look behind its prompt leaves work for the next.
    await Bun.sleep(cwd === large() ? 4 * TYPING_MS : 0);
    return time;
  };
}

async function row(name: string, goal: number, measures: readonly (() => Promise<number>)[]): Promise<void> {
  const [time = 0, peer = 0] = await medians(measures);
  printRow(name, time.toFixed(1), peer.toFixed(1), (time / peer).toFixed(2), String(goal));
}

/** With that of the programs that it has waited for. */
function processorSeconds(pid: number): number {
  const fields = readFileSync(`/proc/${pid}/stat`, "utf8").replace(/.*\) /s, "").split(" ");
  return fields.slice(11, 15).reduce((sum, ticks) => sum + Number(ticks), 0) / TICKS_PER_SECOND;
}

function storeBytes(cwd: string): number {
  return Number.parseInt(Bun.spawnSync(["du", "-sb", `${cwd}/.git/gitsh-undo`]).stdout.toString(), 10);
}

async function idle(name: string, cwd: string): Promise<string[]> {
  await using session = new Session(GITSH.argv, cwd);
  const { pid } = session.process;
  await Bun.sleep(SETTLING_SECONDS * 1000);
  const [seconds, megabytes, bytes] = [processorSeconds(pid), residentMegabytes(pid), storeBytes(cwd)];
  await Bun.sleep(IDLE_SECONDS * 1000);
  const share = (100 * (processorSeconds(pid) - seconds)) / IDLE_SECONDS;
  return [name, share.toFixed(2), "1", `${megabytes} to ${residentMegabytes(pid)}`, String(storeBytes(cwd) - bytes)];
}

export async function watching(): Promise<void> {
  const fish = peers().at(-1) ?? GITSH;
  const beside = (cwd: string, line: string, prepare?: () => void): (() => Promise<number>)[] =>
    [GITSH, fish].map((shell) => enter(shell, cwd, line, prepare));
  const commands = (cwd: string): (() => Promise<number>)[] =>
    [
      [gitsh, "--checkpoint"],
      ["git", "status"],
    ].map((argv) => async () => timed(() => run(argv, cwd)));
  for (const cwd of [small(), medium(), large()]) run([gitsh, "--checkpoint"], cwd);
  printHeading("Watching (ms)", "gitsh", "Peer", "Ratio", "Goal");
  await row("an unknown program, small, against fish", 1, beside(small(), "env echo done"));
  await row("an unknown program, large, against fish", 0.5, beside(large(), "env echo done"));
  await row(
    "`rm FILE`, large, against fish",
    0.25,
    beside(large(), "rm -v done", () => writeFileSync(`${large()}/done`, "x\n")),
  );
  await row("`--checkpoint`, 5,000 files, against `git status`", 2, commands(medium()));
  await row("`--checkpoint`, large, against `git status`", 1.1, commands(large()));
}

/** Linux only: it reads /proc. */
export async function idling(): Promise<void> {
  printHeading("An idle shell", "% of a core", "Goal", "Resident MB", "Bytes added to the store");
  for (const cells of await Promise.all([
    idle("small", small()),
    idle("5,000 files", medium()),
    idle("large", large()),
  ]))
    printRow(...cells);
}
