import { runBody } from "../interpreter/execute.ts";
import { report, reportFailure, Stop } from "../interpreter/failure.ts";
import { typedLexicon } from "../interpreter/first-word.ts";
import type { Fault } from "../interpreter/habits/sh-syntax.ts";
import { KeywordFinder } from "../interpreter/habits/sh-syntax.ts";
import { reportParseError } from "../interpreter/parse-error.ts";
import { TOUCHING_COMMENT } from "../interpreter/script.ts";
import { languagesAgree } from "../interpreter/sh/agreement.ts";
import { handToBash, refusalOf } from "../interpreter/sh/line.ts";
import { settledOwner, type Verdict } from "../interpreter/sh/whose.ts";
import type { Shell } from "../interpreter/shell.ts";
import { inStep } from "../interpreter/undo/record.ts";
import { STATUS } from "../process/failure.ts";
import { describeError } from "../process/system-error.ts";
import type { Origin } from "../syntax/origin.ts";
import { originOf } from "../syntax/origin.ts";
import { linesOf, readStatements, type Statement } from "../syntax/statements.ts";
import type { Parse } from "../syntax/tree.ts";

async function faultIn(
  { problem, comments, body }: Parse,
  keywords: KeywordFinder | undefined,
): Promise<Fault | undefined> {
  const touching = comments.find((comment) => comment.touchesWord);
  const slip = (await keywords?.find(body)) ?? (touching && { message: TOUCHING_COMMENT, offset: touching.start });
  return slip ? { ...slip, message: `${slip.message}; nothing was run` } : problem;
}

/**
 * Unlike a script, typed text runs only if all of it is sound: the user is there to mend it. With a `verdict`, that
 * says what is to run, and `text` only names the step.
 */
export async function runLine(shell: Shell, text: string, verdict?: Verdict): Promise<number> {
  const statements: Statement[] = [];
  const keywords = verdict && new KeywordFinder(shell);
  const originIn = (statement: Statement): Origin =>
    originOf(statement, { isTyped: !shell.unbidden, isSh: verdict?.owner === "sh" });
  for await (const statement of readStatements(linesOf(verdict?.sh.source ?? text))) {
    const fault = await faultIn(statement.parse, keywords);
    if (fault) {
      await reportParseError(shell, originIn(statement), fault);
      return STATUS.failure;
    }
    statements.push(statement);
  }
  return inStep(shell, text, async (inner) => {
    for (const statement of statements) await runBody({ ...inner, origin: originIn(statement) }, statement.parse.body);
    return shell.scope.status;
  });
}

/** Runs a line as the language that it was written for. */
export async function runWithHabits(shell: Shell, text: string): Promise<number> {
  const lexicon = await typedLexicon(shell);
  const verdict = await settledOwner(lexicon, text);
  if (verdict.owner === "gitsh" || (verdict.owner === "sh" && languagesAgree(lexicon, verdict)))
    return runLine(shell, text, verdict);
  const refusal = refusalOf(shell, verdict);
  if (!refusal) return inStep(shell, text, (inner) => handToBash(inner, lexicon, verdict));
  const origin = originOf({ parse: verdict.sh, line: 1 }, {});
  await reportParseError(shell, origin, { ...refusal, message: `${refusal.message}; nothing was run` });
  if (refusal.hint) await report(shell, `hint: ${refusal.hint}`);
  return STATUS.failure;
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
