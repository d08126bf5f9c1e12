import { overriding } from "../../git/overrides.ts";
import { dropsGitPrefix } from "../first-word.ts";
import type { Stage } from "./call.ts";

/** Deals with a word that was meant for another shell. */
export const hinted: Stage = async (call, next) => {
  const { shell, git, args } = call;
  const { isSlip, afterGitFailure } = shell.session.services;
  // Git's autocorrect could turn `cd src` into `co src`, which discards changes.
  const isAtRisk = isSlip && dropsGitPrefix(await call.config()) && (await isSlip(shell, args));
  const status = await next(isAtRisk ? { ...call, git: overriding(git, new Map([["help.autocorrect", "0"]])) } : call);
  if (status !== 0) await afterGitFailure?.(shell, args);
  return status;
};
