import { env, gitsh, home, printHeading, printRow, write } from "./workshop.ts";

const MiB: number = 1024 * 1024;

function cost(script: string): { cells: string[]; stderr: string } {
  const argv = [process.execPath, `${import.meta.dir}/cost.ts`, gitsh, write("limit", `${script}\n`)];
  const { stdout, stderr } = Bun.spawnSync(argv, { cwd: home, env });
  return { cells: stdout.toString().trim().split(" "), stderr: stderr.toString() };
}

const REFUSED: readonly [string, () => string][] = [
  ["nesting", () => "(".repeat(MiB)],
  ["`:source` of itself", () => ":source limit\n:source limit"],
  ["a line of 17 MiB", () => `:echo ${"a ".repeat(8.5 * MiB)}`],
  ["a string of 17 MiB", () => `:echo "${"some text\n".repeat(1.7 * MiB)}"`],
  ["a group of 17 MiB", () => `(\n${':echo "a" $b\n'.repeat(1.31 * MiB)})`],
  ["17 MiB of short `$(…)` in a group", () => `(\n${"log $(a)\n".repeat(1.9 * MiB)})`],
  ["endless sub-shell output", () => ":echo $(!yes)"],
  ["braces", () => `:echo ${"{a,b}".repeat(1000)}`],
  ["a NUL", () => ":source /dev/zero"],
];

const SCALED: readonly [string, number, (size: number) => string][] = [
  ["script, lines", 10_000, (size) => ":set a b\n".repeat(size)],
  ["`:export` of new names", 10_000, (size) => Array.from({ length: size }, (_, n) => `:export A${n} b`).join("\n")],
  ["group, lines", 10_000, (size) => `(\n${":set a b\n".repeat(size)})`],
  ["chain of `&&`", 10_000, (size) => `${":set a b && ".repeat(size)}:echo`],
  ["string, characters", 1_000_000, (size) => `:set a "${"x".repeat(size)}"`],
  ["nested `$(…)`, 50 times", 20, (size) => `:echo ${"$(:echo ".repeat(size)}${")".repeat(size)}\n`.repeat(50)],
  ["unclosed `(`, then words", 20, (size) => `(:echo ${"a ".repeat(500)};`.repeat(size)],
  ["unclosed `{`", 10_000, (size) => `:echo ${"{a,".repeat(size)}`],
  ['unclosed `"$(`, then words', 20, (size) => `:echo ${"a ".repeat(500)}"$(`.repeat(size)],
];

export function limits(): void {
  printHeading("Refused", "ms", "Peak MB");
  for (const [name, script] of REFUSED) {
    const { cells, stderr } = cost(script());
    if (!/limit|NUL/.test(stderr)) throw new Error(`${name} was not refused: ${stderr}`);
    printRow(name, ...cells);
  }
  printHeading("Input", "Size", "ms", "Peak MB", "Tenfold: ms", "Peak MB");
  for (const [name, size, script] of SCALED) {
    printRow(name, size.toLocaleString("en"), ...cost(script(size)).cells, ...cost(script(10 * size)).cells);
  }
}
