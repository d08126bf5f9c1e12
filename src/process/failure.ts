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
  ) {}
}

/** The start of a text that may be huge, for a message. */
export function excerpt(text: string): string {
  return text.length > 60 ? `${text.slice(0, 60)}…` : text;
}
