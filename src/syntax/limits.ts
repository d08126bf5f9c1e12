export const MAX_NESTING = 200;
export const NESTING_TOO_DEEP: string = `nesting is past the limit of ${MAX_NESTING} levels`;

export const MAX_STATEMENT_BYTES: number = 16 * 1024 * 1024;
export const STATEMENT_TOO_LONG = "this statement is past the limit of 16 MiB";
