/** The parts of man/gitsh.1 as plain text, by the names that `:help` takes. */
export const topics: readonly (readonly [string, string])[];
