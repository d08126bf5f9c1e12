import type { ParseNotes } from "./notes.ts";
import type { Body } from "./tree.ts";

export type StartRule = "Script" | "Statement" | "ShScript";

export function parse(
  input: string,
  options: {
    startRule: StartRule;
    notes: ParseNotes;
    peg$currPos: number;
    peg$silentFails: 1;
    peg$library: true;
  },
): { peg$result: Body; peg$currPos: number };
