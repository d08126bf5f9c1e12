import { medians } from "./waits.ts";
import { gitsh, home, printHeading, printRow, run, timed, write } from "./workshop.ts";

function timeOf(shell: string, name: string, script: string): () => Promise<number> {
  const file = write(name, script);
  return async () => timed(() => run([shell, file], home));
}

export async function loops(): Promise<void> {
  printHeading("Loop (ms)", "gitsh", "bash", "Ratio", "Goal");
  for (const rounds of [10_000, 100_000]) {
    const [own = 0, peer = 0] = await medians([
      timeOf(gitsh, "loop.gitsh", `:for n in @(!seq ${rounds}) (:test $n -gt 0; :set last $n)`),
      timeOf("bash", "loop.sh", `for n in $(seq ${rounds}); do test "$n" -gt 0; last=$n; done`),
    ]);
    const name = `${rounds.toLocaleString("en")} rounds of \`:test\` and \`:set\``;
    printRow(name, own.toFixed(1), peer.toFixed(1), (own / peer).toFixed(3), rounds === 100_000 ? "1" : "");
  }
  const [own = 0, peer = 0] = await medians([
    timeOf(gitsh, "count.gitsh", ":set n 0; :while :test $n -lt 2000 (:set n $(:math $n + 1))"),
    timeOf("bash", "count.sh", 'n=0; while test "$n" -lt 2000; do n=$(echo $((n + 1))); done'),
  ]);
  printRow("2,000 rounds of `:set n $(:math $n + 1)`", own.toFixed(1), peer.toFixed(1), (own / peer).toFixed(3), "");
}
