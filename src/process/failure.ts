export const STATUS = {
  failure: 1,
  usage: 64,
  noScript: 66,
  noGit: 69,
  notFound: 127,
  interrupted: 130,
  brokenPipe: 141,
} as const;

/** Thrown to fail the current command with a message. */
export class Failure {
  constructor(
    readonly message: string,
    readonly status: number = STATUS.failure,
    /** What to try instead, for a line of its own. */
    readonly hint: string | undefined = undefined,
  ) {}
}

/** A built-in's arguments are wrong, so it did not start. */
export class Misuse extends Failure {}

/** The start of a text that may be huge, for a message. */
export function excerpt(text: string, longest: number = 60): string {
  return text.length > longest ? `${text.slice(0, longest)}…` : text;
}
