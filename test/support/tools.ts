import { appendFileSync } from "node:fs";

/** True if an outside tool is missing, so that its tests are skipped. `scripts/test` ends by naming each. */
export function lacks(tool: string, isInstalled = Bun.which(tool) !== null) {
  if (!isInstalled && process.env.GITSH_MISSING_TOOLS) appendFileSync(process.env.GITSH_MISSING_TOOLS, `${tool}\n`);
  return !isInstalled;
}
