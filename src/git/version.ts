import { ask, type Git } from "./git.ts";

/** The first git that reads overrides from GIT_CONFIG_COUNT. */
export const OLDEST_GIT = "2.31";

/** Git's version if it is older than gitsh needs. */
export async function outdatedVersion(git: Git): Promise<string | undefined> {
  const version = /^git version (\d+\.\d+\.\d+)/.exec((await ask(git, ["--version"])) ?? "")?.[1];
  return version && Bun.semver.order(version, `${OLDEST_GIT}.0`) < 0 ? version : undefined;
}
