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

function overFasterPeer([own = 0, ...others]: readonly number[]): number {
  return own / Math.min(...others);
}

/** For a first prompt, whose ratio swings from run to run: the run whose ratio is the median of three. */
export async function medianRun(measures: readonly (() => Promise<number>)[]): Promise<number[]> {
  const runs = [await medians(measures), await medians(measures), await medians(measures)];
  return runs.sort((a, b) => overFasterPeer(a) - overFasterPeer(b))[1] ?? [];
}

interface Method {
  readonly sample?: typeof medians;
  readonly ratio?: typeof overFasterPeer;
}

const FIRST_PROMPT: Method = { sample: medianRun };
const AGAINST_FISH: Method = { ratio: ([own = 0, _bash, fish = 0]) => own / fish };

export async function waits(): Promise<void> {
  const shells = [GITSH, ...peers()];
  const rows: [name: string, goal: number, measure: Measure, method?: Method][] = [
    ["start to first prompt, small", 0.6, start(small()), FIRST_PROMPT],
    ["Enter on `:echo` to the next prompt with its true sigil, small", 0.4, enter(small(), "truePrompt")],
    ["first Tab, on `commit --am`, small", 0.6, tab(small(), "commit --am", /end/)],
    ["start to first prompt, large", 0.15, start(large()), FIRST_PROMPT],
    ["Enter to a prompt that takes typing, large", 0.04, enter(large(), "prompt")],
    ["first Tab, on one branch of 20,000, large", 0.3, tab(large(), "switch topic-12345", /work/)],
    ["script of 100 git commands, against fish", 1.1, script(small()), AGAINST_FISH],
  ];
  printHeading("Wait (ms)", "gitsh", "bash", "fish", "Ratio", "Goal");
  for (const [name, goal, measure, { sample = medians, ratio = overFasterPeer } = {}] of rows) {
    const times = await sample(shells.map((shell) => () => measure(shell)));
    printRow(name, ...times.map((time) => time.toFixed(1)), ratio(times).toFixed(3), String(goal));
  }
}
