import { Session } from "./session.ts";
import { type Contender, GITSH, peers } from "./shells.ts";
import { large, median, printHeading, printRow, run, small, timed, write } from "./workshop.ts";

const ROUNDS: number = Number(process.env.GITSH_BENCH_ROUNDS ?? 21);
/** Less than anyone takes between seeing a prompt and finishing a word. */
export const TYPING_MS = 200;

type Measure = (shell: Contender) => Promise<number>;

function start(cwd: string): Measure {
  return async (shell) => {
    await using session = new Session(shell.argv, cwd);
    return await session.until(shell.prompt);
  };
}

/** Types at a new shell, then times one more key. */
function key(
  cwd: string,
  typed: (shell: Contender) => string,
  last: string,
  answer: (shell: Contender) => RegExp,
): Measure {
  return async (shell) => {
    await using session = new Session(shell.argv, cwd);
    await session.until(shell.prompt);
    await session.send(typed(shell), /\w/);
    await Bun.sleep(TYPING_MS);
    return await session.send(last, answer(shell));
  };
}

function enter(cwd: string, prompt: "prompt" | "truePrompt"): Measure {
  const answer = (shell: Contender): RegExp => new RegExp(`done\r\n.*${shell[prompt].source}`, "s");
  return key(cwd, (shell) => `${shell.builtin}echo do''ne`, "\r", answer);
}

export function tab(cwd: string, line: string, completion: RegExp): Measure {
  return key(
    cwd,
    (shell) => shell.git + line,
    "\t",
    () => completion,
  );
}

function script(cwd: string): Measure {
  return async (shell) => {
    const file = write("script", `${shell.git}rev-parse HEAD\n`.repeat(100));
    return timed(() => run([...shell.scriptArgv, file], cwd));
  };
}

/** Takes turns, so that a change in the machine's load falls on all alike. */
export async function medians(measures: readonly (() => Promise<number>)[]): Promise<number[]> {
  const samples = measures.map((): number[] => []);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [index, measure] of measures.entries()) samples[index]?.push(await measure());
  }
  return samples.map(median);
}

export async function waits(): Promise<void> {
  const shells = [GITSH, ...peers()];
  const rows: [string, number, Measure][] = [
    ["start to first prompt, small", 0.6, start(small())],
    ["Enter on `:echo` to the next prompt with its true sigil, small", 0.4, enter(small(), "truePrompt")],
    ["first Tab, on `commit --am`, small", 0.6, tab(small(), "commit --am", /end/)],
    ["start to first prompt, large", 0.15, start(large())],
    ["Enter to a prompt that takes typing, large", 0.04, enter(large(), "prompt")],
    ["first Tab, on one branch of 20,000, large", 0.3, tab(large(), "switch topic-12345", /work/)],
    ["script of 100 git commands", 1, script(small())],
  ];
  printHeading("Wait (ms)", "gitsh", "bash", "fish", "Ratio", "Goal");
  for (const [name, goal, measure] of rows) {
    const times = await medians(shells.map((shell) => () => measure(shell)));
    const ratio = (times[0] ?? 0) / Math.min(...times.slice(1));
    printRow(name, ...times.map((time) => time.toFixed(1)), ratio.toFixed(3), String(goal));
  }
}
