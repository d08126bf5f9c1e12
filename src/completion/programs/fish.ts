import { described } from "../../git/listings/records.ts";
import { findProgram } from "../../process/lookup.ts";
import type { OtherShell } from "./other-shell.ts";

export const fish: OtherShell = {
  command({ env, cwd }, words) {
    const program = findProgram("fish", env, cwd);
    return program?.executable
      ? [program.path, "-c", "complete --do-complete=$argv[1]", "--", words.join(" ")]
      : undefined;
  },
  read: (lines) =>
    lines.map((line) => described(line, "\t")).map((each) => ({ ...each, continues: /[/=@:,]$/.test(each.name) })),
};
