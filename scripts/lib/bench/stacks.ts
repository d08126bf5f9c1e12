import { mkdirSync, rmSync } from "node:fs";
import { Session } from "./session.ts";
import { GITSH } from "./shells.ts";
import { medians, TYPING_MS } from "./waits.ts";
import { env, gitsh, home, large, median, printHeading, printRow, run, timed } from "./workshop.ts";

const COMMITS = 100_000;
const BRANCHES = 200;
const SYNC_ROUNDS = 5;

function commit(
  ref: string,
  time: number,
  file: string,
  text: string,
  lines: { mark?: string; from?: string } = {},
): string {
  const { mark = "", from = "" } = lines;
  const header = `commit ${ref}\n${mark}committer A <a@example.com> ${1_500_000_000 + time} +0000\ndata 2\nx\n${from}`;
  return `${header}M 644 inline ${file}\ndata ${text.length}\n${text}\n`;
}

/** Branches of two commits leave `main` all along its history, and every other one is squashed into it at the end. */
function history(): string {
  const stream: string[] = [];
  for (let index = 1; index <= COMMITS; index++) {
    stream.push(
      commit("refs/heads/main", index, `dir${index % 30}/file${index % 1000}`, `${index}\n`, {
        mark: `mark :${index}\n`,
      }),
    );
  }
  for (let index = 0; index < BRANCHES; index++) {
    const [ref, file, fork] = [`refs/heads/topic-${index}`, `topics/${index}`, 1 + (index * COMMITS) / BRANCHES];
    stream.push(
      commit(ref, fork + 1, file, "one\n", { from: `from :${fork}\n` }),
      commit(ref, fork + 2, file, "one\ntwo\n"),
    );
    if (index % 2 === 0) stream.push(commit("refs/heads/main", COMMITS + index + 1, file, "one\ntwo\n"));
  }
  return stream.join("");
}

/** Every topic's upstream is gone, so each must be proved or kept. There is nothing to rebase. */
async function sync(): Promise<void> {
  const [remote, clone] = [`${home}/stacks/remote.git`, `${home}/stacks/clone`];
  rmSync(`${home}/stacks`, { recursive: true, force: true });
  mkdirSync(remote, { recursive: true });
  run(["git", "init", "-q", "--bare", "-b", "main"], remote);
  run(["git", "fast-import", "--quiet"], remote, history());
  const track = `for n in $(seq 0 ${BRANCHES - 1}); do git branch -q --track topic-$n origin/topic-$n; done`;
  const close = "git for-each-ref --format='delete %(refname)' 'refs/heads/topic-*' | git update-ref --stdin";
  run(
    [
      "sh",
      "-ec",
      `git clone -q remote.git clone; cd clone; ${track}; git config --global gitsh.undo always; cd ../remote.git; ${close}`,
    ],
    `${home}/stacks`,
  );
  const syncs: number[] = [];
  const fetches: number[] = [];
  try {
    run(["git", "fetch", "-q", "--prune"], clone);
    for (let round = 0; round < SYNC_ROUNDS; round++) {
      fetches.push(timed(() => run(["git", "fetch", "-q", "--prune"], clone)));
      syncs.push(timed(() => run([gitsh, "-c", ":sync"], clone)));
      const left = Bun.spawnSync(["git", "branch", "--list", "topic-*"], { cwd: clone, env }).stdout.toString();
      if (left.split("\n").length - 1 !== BRANCHES / 2) throw new Error(`:sync left\n${left}`);
      run([gitsh, "-c", ":undo"], clone);
    }
  } finally {
    run(["git", "config", "--global", "--unset", "gitsh.undo"], home);
  }
  const [whole, fetch] = [median(syncs), median(fetches)];
  printHeading("`:sync` (ms)", "Whole", "Its fetch", "Beyond that", "Goal");
  printRow(
    "200 branches, half of them squashed, 100,000 commits",
    ...[whole, fetch, whole - fetch].map((time) => time.toFixed(0)),
    "3000",
  );
}

const AS_ANN = { GIT_AUTHOR_NAME: "A", GIT_COMMITTER_NAME: "A", EMAIL: "a@example.com" };

/** Each amend strands a branch, so gitsh goes on to read all 20,000. */
function amend(hasHints: boolean): () => Promise<number> {
  const hints = { GIT_CONFIG_COUNT: "1", GIT_CONFIG_KEY_0: "gitsh.hints", GIT_CONFIG_VALUE_0: String(hasHints) };
  return async () => {
    run(["sh", "-ec", "git reset -q --soft high^; echo y >> dir0/file0"], large());
    await using session = new Session(GITSH.argv, large(), { ...AS_ANN, ...hints });
    await session.until(/low[!&]/);
    await session.send("commit -a --amend --no-edit", /\w/);
    await Bun.sleep(TYPING_MS);
    const time = await session.send("\r", /changed.*low[?!&@]/s);
    if (hasHints) await session.until(/1 branch is built on the old low/);
    return time;
  };
}

async function hint(): Promise<void> {
  const commit = "git -c user.name=A -c user.email=a@example.com commit -q";
  const stack = `git switch -qc low; ${commit} -am Low; git switch -qc high; ${commit} --allow-empty -m High; git switch -q low`;
  run(["sh", "-ec", stack], large());
  try {
    const [withHint = 0, without = 0] = await medians([amend(true), amend(false)]);
    printHeading("Enter to the next prompt (ms)", "With the hint", "Without", "Ratio", "Goal");
    const ratio = (withHint / without).toFixed(2);
    printRow("`commit --amend`, 20,000 branches", withHint.toFixed(1), without.toFixed(1), ratio, "1");
  } finally {
    const back = "git switch -qf main; git branch -qD low high; rm -rf .git/gitsh-undo; echo y >> dir0/file0";
    run(["sh", "-ec", `${back}; sleep 2; git status`], large());
  }
}

export async function stacks(): Promise<void> {
  await sync();
  await hint();
}
