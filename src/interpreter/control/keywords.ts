import { expandWords, toArguments } from "../../expansion/expand.ts";
import { requireOrdinaryName } from "../../expansion/variables.ts";
import { STATUS } from "../../process/failure.ts";
import type { Body, For, Form, Group, If, Node, While } from "../../syntax/tree.ts";
import { contextOf } from "../context.ts";
import { isStop, unstarted } from "../failure.ts";
import type { Shell } from "../shell.ts";
import { enclosed } from "../shell.ts";
import { defer } from "./defer.ts";
import { define } from "./functions.ts";

async function holds(shell: Shell, condition: Node, piped: boolean): Promise<boolean> {
  const asking = enclosed(shell, { tested: true, rescued: true, asking: true });
  return (await shell.session.evaluate(asking, [condition], piped)) === 0;
}

async function runIf(shell: Shell, { branches, otherwise }: If, piped: boolean): Promise<number> {
  for (const branch of branches) {
    if (await holds(shell, branch.condition, piped && branch === branches[0]))
      return shell.session.evaluate(shell, branch.body);
  }
  return otherwise ? shell.session.evaluate(shell, otherwise) : 0;
}

/** Runs `body` after each time that `goesOn`, and gives the status of the last round that failed. */
async function loop(outer: Shell, body: Body, goesOn: (shell: Shell) => boolean | Promise<boolean>): Promise<number> {
  const shell = enclosed(outer, { looping: true, mayBreak: true });
  let status = 0;
  for (;;) {
    try {
      if (!(await goesOn(shell))) return status;
      status = (await shell.session.evaluate(shell, body)) || status;
    } catch (error) {
      if (!isStop(error, "break", "continue")) throw error;
      if (error.reason === "break") return status;
    }
  }
}

async function runFor(shell: Shell, { name, words, body }: For): Promise<number> {
  const { scope } = shell;
  requireOrdinaryName(name.text);
  const values = toArguments(scope, await expandWords(contextOf(shell), words, true), true, true);
  let round = 0;
  return loop(shell, body, () => {
    if (round === values.length) return false;
    scope.setVariable(name.text, values[round++]);
    return true;
  });
}

function runWhile(shell: Shell, { condition, body }: While): Promise<number> {
  let round = 0;
  // In a dry run every git command succeeds, so the loop might never end.
  return loop(shell, body, (inner) => !(shell.session.dryRun && round++ > 0) && holds(inner, condition, false));
}

export async function runKeyword(shell: Shell, form: Exclude<Form, Group>, piped: boolean): Promise<number> {
  try {
    if (form.type === "if") return await runIf(shell, form, piped);
    if (form.type === "not") return (await holds(shell, form.condition, piped)) ? STATUS.failure : 0;
    if (form.type === "for") return await runFor(shell, form);
    if (form.type === "while") return await runWhile(shell, form);
    return form.type === "defer" ? defer(shell, form) : define(shell, form);
  } catch (error) {
    if (!isStop(error, "unanswered")) throw error;
    return unstarted(shell, error.status);
  }
}
