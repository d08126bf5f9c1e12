/** The blocks of `etc/completions`, parsed at build time, as a line of JSON each. */
export const embeddedBlocks: string;
