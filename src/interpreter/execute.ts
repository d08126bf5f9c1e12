import { Failure } from "../process/failure.ts";
import type { Body, Chain, Command, Group, Node } from "../syntax/tree.ts";
import { prepareCommand } from "./dispatch.ts";
import { reportFailure, Stop, stopIfInterrupted } from "./failure.ts";
import { runPipeline } from "./pipeline.ts";
import { expandRedirections, withRedirections } from "./redirect.ts";
import { withSettings } from "./scoped-settings.ts";
import type { Shell } from "./shell.ts";

function stopOnFailure(shell: Shell, status: number): number {
  if (status !== 0 && shell.session.errexit && !shell.tested) throw new Stop("failure", status);
  return status;
}

async function runChain(shell: Shell, { type, items }: Chain, piped: boolean): Promise<number> {
  const tested = { ...shell, tested: true };
  let status = 0;
  for (const [index, item] of items.entries()) {
    status = await runNode(index < items.length - 1 ? tested : shell, item, piped && index === 0);
    if ((status === 0) !== (type === "and")) break;
  }
  return status;
}

function runCommand(shell: Shell, command: Command, piped: boolean): Promise<number> {
  return withSettings(shell, command.settings, async () => {
    const run = await prepareCommand(shell, command, piped);
    return withRedirections(shell, await expandRedirections(shell, command.redirections), (inner) =>
      run(inner).catch((error: unknown) => reportFailure(inner, error)),
    );
  });
}

function runGroup(shell: Shell, group: Group, piped: boolean): Promise<number> {
  return withSettings(shell, group.settings, async () =>
    withRedirections(shell, await expandRedirections(shell, group.redirections), (inner) =>
      runBody(inner, group.body, piped),
    ),
  );
}

async function runNode(outer: Shell, node: Node, piped: boolean = false): Promise<number> {
  stopIfInterrupted(outer);
  const shell = { ...outer, offset: node.start };
  let status: number;
  try {
    // A chain's or a group's own commands have each been judged for `-e` already.
    if (node.type === "group") status = await runGroup(shell, node, piped);
    else if (node.type === "command") status = stopOnFailure(shell, await runCommand(shell, node, piped));
    else if (node.type === "pipeline")
      status = stopOnFailure(
        shell,
        await runPipeline(shell, node.items, (inner, stage, follows) => runNode(inner, stage, piped || follows)),
      );
    else status = await runChain(shell, node, piped);
  } catch (error) {
    // Ctrl-C is the cause, whatever it broke.
    if (error instanceof Failure) stopIfInterrupted(shell);
    status = stopOnFailure(shell, await reportFailure(shell, error));
  }
  shell.scope.status = status;
  return status;
}

/** The last command's status. Throws `Stop`. */
export async function runBody(shell: Shell, body: Body, piped: boolean = false): Promise<number> {
  for (const node of body) await runNode(shell, node, piped && node === body[0]);
  return shell.scope.status;
}
