import { afterEach, describe, expect, setSystemTime, test } from "bun:test";
import { appendFileSync, statSync, truncateSync } from "node:fs";
import { ANY_PROGRAM } from "../../src/undo/effects/programs.ts";
import { checkpoint, Recording, Rhythm } from "../../src/undo/record.ts";
import { STORE, timedLook, Watched } from "./harness.ts";

const [SECOND, MINUTE, HOUR, DAY] = [1000, 60_000, 3_600_000, 86_400_000];
const MEGABYTE = 1024 * 1024;

afterEach(() => setSystemTime());

function pass(ms: number) {
  setSystemTime(Date.now() + ms);
}

async function runProgram(store, line: string, run: () => unknown) {
  const recording = new Recording(async () => {});
  const paths = { inside: [], outside: new Map() };
  const intention = { kind: "program", line, effects: ANY_PROGRAM, paths, git: store.repo.git } as const;
  await recording.program(store, intention, async () => Number(await run()));
  await recording.endStep();
}

function bytesIn(project: Watched) {
  return Number.parseInt(project.sh(`du -sk ${STORE}`), 10) * 1024;
}

function textsIn(store) {
  return store.readLog().steps.flatMap((step) => store.changesOf(step).filter(({ kind }) => kind === "text"));
}

describe("the rhythm", () => {
  test("shells share it, and look at once after sleep or when the clock is set back", async () => {
    using project = new Watched();
    const store = await project.store();
    const beatAfter = async (ms: number) => {
      pass(ms);
      project.write("f", `at ${Date.now()}\n`);
      await new Rhythm().beat(store, 10 * SECOND);
      return project.keeps(project.read("f"));
    };
    const looked = [];
    for (const ms of [11 * SECOND, 6 * SECOND, 6 * SECOND, 9 * HOUR, -DAY, SECOND]) looked.push(await beatAfter(ms));
    expect(looked).toEqual([true, false, true, true, true, false]);
    expect(store.readLog().steps.map(({ line }) => line)).toEqual(["edits"]);
  });

  test("under git's lock three looks are dropped, and the next keeps content", async () => {
    using project = new Watched();
    const [store, rhythm] = [await project.store(), new Rhythm()];
    project.sh("touch .git/index.lock; echo precious > new");
    pass(MINUTE);
    const kept = [];
    for (let count = 0; count < 4; count++) {
      await rhythm.beat(store, 10 * SECOND);
      kept.push(project.keeps("precious"));
    }
    expect(kept).toEqual([false, false, false, true]);
  });
});

test("after a program of over 10 seconds, :undo offers its number and the one before", async () => {
  using project = new Watched("echo new > new");
  project.do("tag a");
  await runProgram(await project.store(), "slow", () => [project.sh("rm new"), pass(11 * SECOND)]);
  expect(project.refused(":undo")).toMatch(/slow ran for long.*\n.*':undo 2'.*\n.*':undo 1'/);
});

test("a named step is closed after a minute, and the rest happens elsewhere", async () => {
  using project = new Watched("echo a > a; echo b > b");
  const store = await project.store();
  await checkpoint(store, "agent");
  project.sh("rm a");
  await timedLook(store);
  expect(project.log.steps).toEqual([]);
  pass(MINUTE + SECOND);
  await timedLook(store);
  project.sh("rm b");
  await timedLook(store);
  expect(project.steps()).toEqual(["2 outside: 1 file discarded", "1 agent"]);
});

test("--to takes back the edits that were made after the clock was set back", async () => {
  using project = new Watched();
  const [store, before] = [await project.store(), project.fingerprint()];
  pass(HOUR);
  await runProgram(store, "program", () => project.sh("echo made > made"));
  setSystemTime();
  project.elsewhere("echo later > README; echo new > new");
  project.do(":undo --to 1");
  expect(project.fingerprint()).toEqual(before);
});

test("timed looks keep no file over 10 MB, and write 100 MB an hour at most, small files first", async () => {
  using project = new Watched();
  const store = await project.store();
  truncateSync(project.write("huge", ""), 11 * MEGABYTE);
  truncateSync(project.write("log", ""), 9 * MEGABYTE);
  for (let count = 0; count < 14; count++) {
    appendFileSync(project.path("log"), `line ${count}\n`);
    project.write("notes", `note ${count}\n`);
    await timedLook(store);
  }
  const sizes = textsIn(store).map(({ before }) => statSync(project.path(`${STORE}/1/${before.hash}`)).size);
  expect(sizes.filter((size) => size < 10)).toHaveLength(13);
  expect(sizes.reduce((sum, size) => sum + size)).toBeWithin(50 * MEGABYTE, 100 * MEGABYTE);
  const listed = project.do(":undo --list");
  expect(listed).toContain("left out (over 10 MB): huge");
  expect(listed).toContain("left out (past 100 MB an hour): log");
  expect(project.alarms).toEqual([]);
  project.elsewhere("rm log");
  expect(project.alarms).toEqual([expect.stringContaining("not all were kept")]);
});

test("edits and their texts are evicted before lost work", async () => {
  using project = new Watched("echo precious > notes");
  const store = await project.store({ bytes: MEGABYTE });
  project.elsewhere("rm notes");
  for (let count = 0; count < 12; count++) {
    project.write("draft", `${count}\n`.repeat(100_000));
    await timedLook(store);
  }
  expect(bytesIn(project)).toBeLessThan(1.2 * MEGABYTE);
  expect(textsIn(store).length).toBeGreaterThan(0);
  project.do(":undo 1");
  expect(project.read("notes")).toBe("precious\n");
});

test("a week of edits is thinned with age, and stays within the limit", async () => {
  using project = new Watched();
  const store = await project.store();
  const [end, every] = [Date.now(), (4 * MINUTE) / Math.min(24, Number(process.env.GITSH_FUZZ ?? 1))];
  const hours = process.env.GITSH_FUZZ ? 8 : 2;
  let count = 0;
  for (const day of [4, 3, 2, 1, 0]) {
    for (let left = hours * HOUR; left > 0; left -= every) {
      setSystemTime(end - day * DAY - left);
      project.write("draft", `text ${++count}\n`.repeat(1000));
      await timedLook(store);
    }
    if (day === 3) await runProgram(store, "program", () => project.sh("echo made > made"));
  }
  const ages = textsIn(store).map(({ time }) => Date.now() - time);
  const within = (from: number, to: number) => ages.filter((age) => from < age && age <= to).length;
  expect(within(0, 10 * MINUTE)).toBe(Math.floor((10 * MINUTE) / every));
  expect(within(10 * MINUTE, DAY)).toBeWithin(6 * hours - 2, 6 * hours + 3);
  expect(within(DAY, 7 * DAY)).toBeWithin(4 * hours - 1, 4 * (hours + 1) + 1);
  expect(bytesIn(project)).toBeLessThan(ages.length * 16 * 1024 + MEGABYTE / 4);
});

test("texts go after gitsh.undoDays, also from a step that still grows", async () => {
  using project = new Watched();
  const store = await project.store({ days: 3 });
  pass(-10 * DAY);
  for (let day = 0; day < 6; day++) {
    project.write("draft", `day ${day}\n`);
    await timedLook(store);
    pass(DAY + MINUTE);
  }
  expect([0, 1, 2, 3, 4, 5].filter((day) => project.keeps(`day ${day}\n`))).toEqual([3, 4, 5]);
});
