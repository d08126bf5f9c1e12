import { finding } from "./finding.ts";
import { limits } from "./limits.ts";
import { loops } from "./loops.ts";
import { memory } from "./memory.ts";
import { sh } from "./sh.ts";
import { sigil } from "./sigil.ts";
import { stacks } from "./stacks.ts";
import { typing } from "./typing.ts";
import { undo } from "./undo.ts";
import { waits } from "./waits.ts";
import { idling, watching } from "./watching.ts";

const SECTIONS: Readonly<Record<string, () => unknown>> = {
  waits,
  undo,
  watching,
  idling,
  stacks,
  sigil,
  finding,
  loops,
  sh,
  typing,
  memory,
  limits,
};

const named: string[] = process.argv.slice(2);
for (const name of named.length > 0 ? named : Object.keys(SECTIONS)) {
  const section = SECTIONS[name];
  if (!section) throw new Error(`no section ${name}: there are ${Object.keys(SECTIONS).join(", ")}`);
  await section();
}
