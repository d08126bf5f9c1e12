import type { Builtin } from "../builtins/builtin.ts";

export const BASH_BUILTINS: Readonly<Record<string, Builtin>> = {};
