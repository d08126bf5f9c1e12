import { closeSync } from "node:fs";
import { Failure, STATUS } from "../process/failure.ts";
import { lineReader, type ReadLines } from "../process/line-reader.ts";
import { describeError } from "../process/system-error.ts";
import { MAX_STATEMENT_BYTES } from "../syntax/limits.ts";
import { originOf } from "../syntax/origin.ts";
import { readStatements } from "../syntax/statements.ts";
import type { Body } from "../syntax/tree.ts";
import { withDeferred } from "./control/defer.ts";
import { report } from "./failure.ts";
import { KeywordFinder } from "./habits/sh-syntax.ts";
import { reportParseError } from "./parse-error.ts";
import { openFile, streamNamed } from "./redirect.ts";
import type { Shell } from "./shell.ts";
import { inStep } from "./undo/record.ts";

export const TOUCHING_COMMENT = "this # starts a comment: quote it to keep it in the word, or add a space before it";

export interface ScriptOptions {
  /** For messages. */
  readonly file?: string;
  /** Its first words are taken as typed ones are. */
  readonly hasHabits?: boolean;
  /** Takes the place of running a statement. False stops the script. */
  readonly check?: (shell: Shell, body: Body) => Promise<boolean>;
  /** Called if the script is run to its end. */
  readonly onEnd?: () => void;
}

/** Runs statement by statement, and gives the last status. Throws `Stop`. */
export function runScript(shell: Shell, readLines: ReadLines, options: ScriptOptions = {}): Promise<number> {
  return withDeferred(shell, (inner) => runStatements(inner, readLines, options));
}

async function runStatements(
  outer: Shell,
  readLines: ReadLines,
  { file, hasHabits, check, onEnd }: ScriptOptions,
): Promise<number> {
  let status = 0;
  for await (const statement of readStatements(readLines)) {
    const { problem, comments, body, source, start, end } = statement.parse;
    const origin = originOf(statement, { file, hasHabits });
    const shell = { ...outer, origin };
    if (check && !(await check(shell, body))) return STATUS.failure;
    if (problem) {
      const keyword = await new KeywordFinder(shell).find(body);
      await reportParseError(shell, origin, keyword ?? problem);
      return STATUS.failure;
    }
    for (const { touchesWord, start } of comments) {
      if (touchesWord) await report({ ...shell, offset: start }, `warning: ${TOUCHING_COMMENT}`);
    }
    if (check || body.length === 0) continue;
    const run = (inner: Shell): Promise<number> => shell.session.evaluate(inner, body);
    const isTopLevel = !shell.session.interactive && shell.within.sourceDepth === 0;
    status = await (isTopLevel ? inStep(shell, source.slice(start, end), run) : run(shell));
  }
  onEnd?.();
  return status;
}

export function runDescriptor(shell: Shell, fd: number, options: ScriptOptions): Promise<number> {
  const readLines = lineReader(fd, MAX_STATEMENT_BYTES);
  const unreadable = (error: unknown): never => {
    throw new Failure(`${options.file ?? "standard input"}: ${describeError(error)}`, STATUS.noScript);
  };
  return runScript(shell, (wanted) => readLines(wanted).catch(unreadable), options);
}

export async function runFile(shell: Shell, file: string, options: Omit<ScriptOptions, "file"> = {}): Promise<number> {
  if (streamNamed(file) === 0) return runDescriptor(shell, shell.streams[0], { ...options, file });
  const fd = await openFile(shell, file, "read").catch((error: unknown) => {
    throw error instanceof Failure ? new Failure(error.message, STATUS.noScript) : error;
  });
  try {
    return await runDescriptor(shell, fd, { ...options, file });
  } finally {
    closeSync(fd);
  }
}
