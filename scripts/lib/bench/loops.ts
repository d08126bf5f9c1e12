import { medians } from "./waits.ts";
import { gitsh, home, printHeading, printRow, run, timed, write } from "./workshop.ts";

function timeOf(shell: string, name: string, script: string): () => Promise<number> {
  const file = write(name, script);
  return async () => timed(() => run([shell, file], home));
}

async function compare(name: string, script: string, bashScript: string, goal: string = ""): Promise<void> {
  const [own = 0, peer = 0] = await medians([
    timeOf(gitsh, "loop.gitsh", script),
    timeOf("bash", "loop.sh", bashScript),
  ]);
  printRow(name, own.toFixed(1), peer.toFixed(1), (own / peer).toFixed(3), goal);
}

export async function loops(): Promise<void> {
  printHeading("Loop (ms)", "gitsh", "bash", "Ratio", "Goal");
  for (const rounds of [10_000, 100_000]) {
    await compare(
      `${rounds.toLocaleString("en")} rounds of \`:test\` and \`:set\``,
      `:for n in @(!seq ${rounds}) (:test $n -gt 0; :set last $n)`,
      `for n in $(seq ${rounds}); do test "$n" -gt 0; last=$n; done`,
      rounds === 100_000 ? "1" : "",
    );
  }
  const hash = "a".repeat(40);
  for (const [kind, format] of [
    ["numbers", "%g"],
    ["lines of a hook's input", `${hash} ${hash} refs/heads/topic-%g`],
  ]) {
    await compare(
      `\`:read\` of 100,000 ${kind} from a pipe`,
      `!seq -f '${format}' 100000 | :while :read old new ref (:set last $ref)`,
      `seq -f '${format}' 100000 | while read -r old new ref; do last=$ref; done`,
      "1",
    );
  }
  await compare(
    "2,000 rounds of `:set n $(:math $n + 1)`",
    ":set n 0; :while :test $n -lt 2000 (:set n $(:math $n + 1))",
    'n=0; while test "$n" -lt 2000; do n=$(echo $((n + 1))); done',
  );
}
