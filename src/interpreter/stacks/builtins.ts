import type { Builtin } from "../builtins/builtin.ts";

export const STACK_BUILTINS: Readonly<Record<string, Builtin>> = {};
