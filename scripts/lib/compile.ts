import { renameSync } from "node:fs";
import { root } from "./generate.ts";

const FLAGS: readonly string[] = [
  "--compile",
  // Or gitsh would run what the directory it starts in has chosen.
  "--no-compile-autoload-bunfig",
  "--no-compile-autoload-dotenv",
  // So that a script loads neither the editor nor the modules that it needs.
  "--splitting",
  "--minify",
  // Implies --trim.
  "--trim-locales=en",
];

/** Compiles gitsh for one of Bun's targets, or else, smaller and quicker to start, for this machine. */
export function compile(outfile: string, crossTarget?: string): void {
  const code = crossTarget
    ? [`--target=${crossTarget}`, "--bytecode", "--format=esm"]
    : ["--aot", "--no-compile-function-source"];
  // Renamed into place, so that a failed build never looks fresh and a running gitsh is left alone.
  const unfinished = `${outfile}.${process.pid}`;
  const { exitCode } = Bun.spawnSync(
    [process.execPath, "build", ...FLAGS, ...code, `--outfile=${unfinished}`, "src/main.ts"],
    { cwd: root, stdio: ["ignore", "inherit", "inherit"] },
  );
  if (exitCode !== 0) process.exit(1);
  renameSync(unfinished, outfile);
}
