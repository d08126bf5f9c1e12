import { accessSync, constants, realpathSync } from "node:fs";
import { resolve } from "node:path";
import { expandHome, homeOf } from "../../expansion/home.ts";
import { repositoryOf, rootOf } from "../../git/trust/location.ts";
import { Failure } from "../../process/failure.ts";
import { statOf } from "../../process/lookup.ts";
import { describeError } from "../../process/system-error.ts";
import { gitWithoutOverrides } from "../git/choose.ts";
import { print } from "../output.ts";
import type { Shell } from "../shell.ts";
import type { Builtin } from "./builtin.ts";

async function destination(shell: Shell, path: string | undefined): Promise<string> {
  if (path === undefined && shell.origin?.isSh) return homeOf(shell.scope);
  if (path === undefined) {
    const repository = await repositoryOf(await gitWithoutOverrides(shell));
    if (!repository) throw new Failure("Not a Git repository");
    return rootOf(repository);
  }
  if (path !== "-") return path;
  if (shell.scope.previousDirectory === undefined) throw new Failure("cd: No previous directory");
  return shell.scope.previousDirectory;
}

export const cd: Builtin = {
  parameters: "[path]",
  summary: "Change the working directory",
  details: "With no path, go to the root of the repository. With -, go back.",
  async run(shell: Shell, args: readonly string[]): Promise<number | "usage"> {
    if (args.length > 1) return "usage";
    const { scope } = shell;
    const name = await destination(shell, args[0]);
    // Sh remembers the symbolic links that it came through, and `..` goes back through them.
    const isSh = shell.origin?.isSh;
    const here = (isSh && scope.env.PWD) || scope.cwd;
    // Scripts written for Ruby gitsh count on a quoted ~ too. `resolve` finds the way out of a deleted directory.
    const path =
      [resolve(here, name), resolve(scope.cwd, name)].find(statOf) ??
      resolve(here, isSh ? name : expandHome(scope, name));
    const stats = statOf(path);
    if (!stats?.isDirectory()) throw new Failure(`cd: ${stats ? "Not a directory" : "No such directory"}: ${name}`);
    try {
      accessSync(path, constants.X_OK);
      scope.cwd = realpathSync(path);
    } catch (error) {
      throw new Failure(`cd: ${describeError(error)}: ${name}`);
    }
    scope.previousDirectory = here;
    scope.setEnvironment("OLDPWD", here);
    scope.setEnvironment("PWD", isSh ? path : scope.cwd);
    if (isSh && args[0] === "-") await print(shell, `${path}\n`);
    return 0;
  },
};
