import { Failure } from "../process/failure.ts";
import type { Body, Chain, Command, Form, Node } from "../syntax/tree.ts";
import { isChain } from "../syntax/walk.ts";
import { runKeyword } from "./control/keywords.ts";
import { prepareCommand } from "./dispatch.ts";
import { reportFailure, stopIfInterrupted, stopOnFailure, unstarted } from "./failure.ts";
import { abandonAfterCd } from "./habits/cd.ts";
import { lookalikeIn, warnOfLookalike } from "./habits/lookalikes.ts";
import { shKeywordsAt, stopAtShKeyword } from "./habits/sh-syntax.ts";
import { runPipeline } from "./pipeline.ts";
import type { Prepared } from "./prepared.ts";
import { withRedirections } from "./redirect.ts";
import { withSettings } from "./scoped-settings.ts";
import type { Shell } from "./shell.ts";
import { enclosed } from "./shell.ts";

/** Built-ins never wait, so without a pause now and then no signal would be handled. */
const COMMANDS_BETWEEN_PAUSES = 2048;

let commandsRun = 0;

async function runChain(shell: Shell, { type, items }: Chain, piped: boolean): Promise<number> {
  const tested = enclosed(shell, { tested: true, rescued: shell.within.rescued || type === "or" });
  let status = 0;
  for (const [index, item] of items.entries()) {
    status = await runNode(index < items.length - 1 ? tested : shell, item, piped && index === 0);
    if ((status === 0) !== (type === "and")) break;
  }
  return status;
}

async function failToStart(shell: Shell, error: unknown): Promise<number> {
  // Ctrl-C is the cause, whatever it broke.
  if (error instanceof Failure) stopIfInterrupted(shell);
  return unstarted(shell, await reportFailure(shell, error));
}

function start(shell: Shell, { redirections }: Command, run: Prepared): Promise<number> {
  if (redirections.length === 0) return run(shell);
  // Why it could not start goes where its own errors would have.
  return withRedirections(shell, redirections, (inner) =>
    run(inner).catch((error: unknown) => failToStart(inner, error)),
  );
}

/** Each wait that is saved here counts in a loop of built-ins. */
function runCommand(shell: Shell, command: Command, piped: boolean): Promise<number> {
  const prepared = prepareCommand(shell, command, piped);
  if (typeof prepared === "function") return start(shell, command, prepared);
  return prepared.then((run) => {
    stopIfInterrupted(shell);
    return start(shell, command, run);
  });
}

function runForm(shell: Shell, form: Form, piped: boolean): Promise<number> {
  return withRedirections(shell, form.redirections, (inner) =>
    form.type === "group" ? runBody(inner, form.body, piped) : runKeyword(inner, form, piped),
  );
}

function runUnjudged(shell: Shell, node: Node, piped: boolean): Promise<number> {
  if (node.type === "pipeline")
    return runPipeline(shell, node.items, (inner, stage, follows) => runNode(inner, stage, piped || follows));
  if (isChain(node)) return runChain(shell, node, piped);
  return withSettings(shell, node.settings, () =>
    node.type === "command" ? runCommand(shell, node, piped) : runForm(shell, node, piped),
  );
}

async function runNode(outer: Shell, node: Node, piped: boolean): Promise<number> {
  if (++commandsRun % COMMANDS_BETWEEN_PAUSES === 0) await new Promise(setImmediate);
  stopIfInterrupted(outer);
  const shell = { ...outer, offset: node.start };
  const keywords = shKeywordsAt(node);
  if (keywords.length > 0) await stopAtShKeyword(shell, keywords);
  const lookalike = node.type === "command" && lookalikeIn(node);
  if (lookalike) await warnOfLookalike(shell, node, lookalike);
  let status: number;
  try {
    status = await runUnjudged(shell, node, piped);
    // The commands in a chain or a block have each been judged already.
    if (node.type === "command" || node.type === "pipeline" || node.type === "not") stopOnFailure(shell, status, node);
  } catch (error) {
    status = await failToStart(shell, error);
  }
  if (status !== 0 && node.type === "command") await abandonAfterCd(shell, node, status);
  shell.scope.status = status;
  return status;
}

/** The last command's status. Throws `Stop`. */
export async function runBody(shell: Shell, body: Body, piped: boolean = false): Promise<number> {
  for (const node of body) await runNode(shell, node, piped && node === body[0]);
  return shell.scope.status;
}
