export type Environment = Readonly<Record<string, string>>;

/** The descriptors for standard input, output and error. */
export type Streams = readonly [number, number, number];

export const STANDARD_STREAMS: Streams = [0, 1, 2];

/** All that it takes to run a program. */
export interface Command {
  readonly argv: readonly string[];
  /** The executable that `argv[0]` means, if it has been looked up already. */
  readonly path?: string;
  readonly env: Environment;
  readonly cwd: string;
  readonly streams: Streams;
}

/** As sh reads it, and as git reads GIT_CONFIG_PARAMETERS. */
export function singleQuoted(text: string): string {
  return `'${text.replaceAll("'", "'\\''")}'`;
}

function quoteForSh(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : singleQuoted(word);
}

/** The arguments as sh would need them written. */
export function commandLine(argv: readonly string[]): string {
  return argv.map(quoteForSh).join(" ");
}
