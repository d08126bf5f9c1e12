import { runBody } from "../interpreter/execute.ts";
import { report, reportFailure, Stop } from "../interpreter/failure.ts";
import { reportParseError } from "../interpreter/parse-error.ts";
import { originOf, TOUCHING_COMMENT } from "../interpreter/script.ts";
import type { Shell } from "../interpreter/shell.ts";
import { inStep } from "../interpreter/undo/record.ts";
import { STATUS } from "../process/failure.ts";
import { describeError } from "../process/system-error.ts";
import { linesOf, readStatements, type Statement } from "../syntax/statements.ts";

/** Unlike a script, typed text runs only if all of it is sound: the user is there to mend it. */
export async function runLine(shell: Shell, text: string): Promise<number> {
  const statements: Statement[] = [];
  for await (const statement of readStatements(linesOf(text))) {
    const { problem, comments } = statement.parse;
    const touching = comments.find((comment) => comment.touchesWord);
    const fault = touching ? { message: `${TOUCHING_COMMENT}; nothing was run`, offset: touching.start } : problem;
    if (fault) {
      await reportParseError(shell, originOf(statement), fault);
      return STATUS.failure;
    }
    statements.push(statement);
  }
  return inStep(shell, text, async () => {
    for (const statement of statements) await runBody({ ...shell, origin: originOf(statement) }, statement.parse.body);
    return shell.scope.status;
  });
}

/** Runs something whose failure must not end the shell, and keeps its status. True if it asked to exit. */
export async function survive(shell: Shell, run: () => Promise<number>): Promise<boolean> {
  shell.session.interruption = new AbortController();
  try {
    shell.scope.status = await run().catch((error: unknown) => reportFailure(shell, error));
  } catch (error) {
    if (!(error instanceof Stop)) await report(shell, describeError(error));
    shell.scope.status = error instanceof Stop ? error.status : STATUS.failure;
    return error instanceof Stop && error.reason === "exit";
  }
  return false;
}
