import { parseBoolean } from "../../git/config.ts";
import { readConfig } from "../../git/config-cache.ts";
import { STANDARD_STREAMS } from "../../process/command.ts";
import { invocationOf } from "../../undo/commands/invocation.ts";
import { DIED } from "../../undo/record/compare.ts";
import { Recording } from "../../undo/record/recording.ts";
import { siteOf } from "../../undo/site.ts";
import { report, stopIfInterrupted } from "../failure.ts";
import type { GitCall } from "../git/call.ts";
import { type Line, memoryOf, rememberUnrecorded } from "./line.ts";
import { isTurnedOff, limitsOf } from "./settings.ts";

const LONGEST_LINE = 500;

/** A leading space keeps a line out of the history, so it keeps its arguments out of the list. */
function labelOf({ shell }: GitCall, { text, names = [] }: Line): string {
  const label = shell.session.interactive && text.startsWith(" ") ? names.join("; ") : text.trim();
  return label.length > LONGEST_LINE ? `${label.slice(0, LONGEST_LINE)}…` : label;
}

/** Runs a git command between two looks at what it can change. */
export async function watch(call: GitCall, line: Line, next: (call: GitCall) => Promise<number>): Promise<number> {
  const { shell } = call;
  const config = await call.config();
  const invocation = await invocationOf(call.git, call.args, config);
  const site = invocation && (await siteOf(invocation.git));
  if (!site) return next(call);
  if (invocation.git.cwd !== call.git.cwd || invocation.git.env !== call.git.env) {
    if (isTurnedOff(await readConfig(invocation.git))) return next(call);
  }
  line.names = [...new Set(line.names).add(invocation.name)];
  line.recordings ??= new Map();
  const recording = line.recordings.get(site.gitDir) ?? new Recording(site);
  line.recordings.set(site.gitDir, recording);
  const finish = await recording.begin(site, invocation, labelOf(call, line), await limitsOf(shell, config));
  let status = DIED;
  try {
    // Ctrl-C may have cut the look short, or still be waiting behind the copying.
    await new Promise(setImmediate);
    stopIfInterrupted(shell);
    status = await next(call);
    return status;
  } finally {
    const { isRecorded, hint, warning } = await finish(status);
    if (!isRecorded) rememberUnrecorded(call);
    else if (recording.steps.length > 0) memoryOf(shell.session).unrecorded.clear();
    // Past the command's redirections: what git prints stays as it is without undo.
    const itself = { ...shell, streams: STANDARD_STREAMS };
    if (hint && parseBoolean(config.last("gitsh.hints")?.value) !== false) await report(itself, hint);
    if (warning) await report(itself, warning);
  }
}
