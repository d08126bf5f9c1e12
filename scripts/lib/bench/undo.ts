import { appendFileSync, renameSync, rmSync } from "node:fs";
import { Session } from "./session.ts";
import { type Contender, GITSH, peers } from "./shells.ts";
import { medians, TYPING_MS } from "./waits.ts";
import { gitsh, home, large, printHeading, printRow, run, small, write } from "./workshop.ts";

const IGNORED_FILES = 50_000;

/** Any state of the work tree, since the commands clean it. */
const PROMPT: RegExp = /main(?:[?!&@]|[ *%]*\)>)/;

type Measure = () => Promise<number>;

/** From Enter to a prompt that takes typing, with one modified file, in a shell that has run the command before. */
function enter(shell: Contender, cwd: string, command: string, env: Readonly<Record<string, string>> = {}): Measure {
  const answer = new RegExp(`(?:changed|HEAD is now).*${PROMPT.source}`, "s");
  return async () => {
    await using session = new Session(shell.argv, cwd, env);
    await session.until(PROMPT);
    let time = 0;
    for (let turn = 0; turn < 2; turn++) {
      appendFileSync(`${cwd}/dir0/file0`, "y\n");
      await session.send(shell.git + command, /\w/);
      // The last prompt's own look at the work tree must be over too.
      await Bun.sleep(cwd === large() ? 4 * TYPING_MS : TYPING_MS);
      time = await session.send("\r", answer);
    }
    return time;
  };
}

/** The other sections find the repository as they would have without this one. */
async function leavingAsFound(cwd: string, measure: () => Promise<void>): Promise<void> {
  run(["git", "update-ref", "refs/bench/start", "HEAD"], cwd);
  // As it is after the first half second of any shell.
  run([gitsh, "--checkpoint"], cwd);
  await measure();
  const back =
    "git reset -q --hard refs/bench/start; git update-ref -d refs/bench/start; rm -rf .git/gitsh-undo .git/info/exclude";
  run(["sh", "-ec", `${back}; echo y >> dir0/file0; sleep 2; git status`], cwd);
}

async function besideFish(cwd: string, size: string, goals: Readonly<Record<string, number>>): Promise<void> {
  const fish = peers().at(-1) ?? GITSH;
  const off = { GIT_CONFIG_COUNT: "1", GIT_CONFIG_KEY_0: "gitsh.undo", GIT_CONFIG_VALUE_0: "never" };
  for (const [command, goal] of Object.entries(goals)) {
    const times = await medians([
      enter(GITSH, cwd, command),
      enter(GITSH, cwd, command, off),
      enter(fish, cwd, command),
    ]);
    const ratio = (times[0] ?? 0) / (times[2] ?? 0);
    printRow(`\`${command}\`, ${size}`, ...times.map((time) => time.toFixed(1)), ratio.toFixed(2), String(goal));
  }
}

/** With a commit named, gitsh has to search for untracked files. */
async function ignoredDirectory(cwd: string): Promise<void> {
  write("small/.git/info/exclude", "ignored/\n");
  for (let file = 0; file < IGNORED_FILES; file++) write(`ignored/${Math.floor(file / 100)}/${file}`, "");
  const measure = enter(GITSH, cwd, "reset --hard main");
  const [outside, inside] = [`${home}/ignored`, `${cwd}/ignored`];
  const [without = 0, withIt = 0] = await medians([
    measure,
    () => {
      renameSync(outside, inside);
      return measure().finally(() => renameSync(inside, outside));
    },
  ]);
  rmSync(outside, { recursive: true });
  printHeading("Undo (ms)", "Without", "With", "Ratio");
  printRow(
    "`reset --hard main` and an ignored directory of 50,000 files",
    without.toFixed(1),
    withIt.toFixed(1),
    (withIt / without).toFixed(2),
  );
}

export async function undo(): Promise<void> {
  write(".gitconfig", "[user]\nname = A\nemail = a@example.com\n[gc]\nauto = 0\n");
  printHeading("Undo (ms)", "gitsh", "Undo off", "fish", "Ratio", "Goal");
  await leavingAsFound(large(), () => besideFish(large(), "large", { "commit -am x": 0.7, "reset --hard": 1 }));
  await leavingAsFound(small(), async () => {
    await besideFish(small(), "small", { "commit -am x": 1, "reset --hard": 1 });
    await ignoredDirectory(small());
  });
}
