import type { Builtin } from "../builtins/builtin.ts";

export const UNDO_BUILTINS: Readonly<Record<string, Builtin>> = {};
