import type { ParseNotes } from "./notes.ts";
import type { Body } from "./tree.ts";

export function parse(
  input: string,
  options: {
    startRule: "Script" | "Statement";
    notes: ParseNotes;
    peg$currPos: number;
    peg$silentFails: 1;
    peg$library: true;
  },
): { peg$result: Body; peg$currPos: number };
