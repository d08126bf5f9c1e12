import { renameSync } from "node:fs";
import { root } from "./generate.ts";

/** Compiles gitsh for this machine. */
export function compile(outfile: string): void {
  // Renamed into place, so that a failed build never looks fresh and a running gitsh is left alone.
  const unfinished = `${outfile}.${process.pid}`;
  const { exitCode } = Bun.spawnSync(
    [
      process.execPath,
      "build",
      "--compile",
      "--aot",
      "--trim-locales=en",
      "--splitting",
      "--minify",
      "--no-compile-function-source",
      "--no-compile-autoload-bunfig",
      "--no-compile-autoload-dotenv",
      `--outfile=${unfinished}`,
      "src/main.ts",
    ],
    { cwd: root, stdio: ["ignore", "inherit", "inherit"] },
  );
  if (exitCode !== 0) process.exit(1);
  renameSync(unfinished, outfile);
}
