import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { ask } from "../git/git.ts";
import { report } from "../interpreter/failure.ts";
import { currentConfig, gitWithoutOverrides, isTrusted, withScopeOverrides } from "../interpreter/git/choose.ts";
import type { Shell } from "../interpreter/shell.ts";
import { readTextFile } from "../process/decode.ts";
import { realExecutor } from "../process/executor.ts";
import { describeError } from "../process/system-error.ts";

async function gitEditor(shell: Shell): Promise<string | undefined> {
  const git = withScopeOverrides(shell, await gitWithoutOverrides(shell));
  const chosenByRepository =
    !(await isTrusted(shell)) && (await currentConfig(shell)).last("core.editor")?.fromRepository;
  const env = chosenByRepository ? { ...git.env, GIT_DIR: "/dev/null" } : git.env;
  return (await ask({ ...git, env }, ["var", "GIT_EDITOR"]))?.trimEnd();
}

/** The text as the user left it in git's editor, or undefined if that failed. */
export async function editExternally(shell: Shell, text: string): Promise<string | undefined> {
  let directory: string | undefined;
  try {
    const editor = await gitEditor(shell);
    if (!editor) throw new Error("git names no editor: set core.editor");
    directory = mkdtempSync(`${tmpdir()}/gitsh-`);
    const file = `${directory}/command.gitsh`;
    writeFileSync(file, `${text}\n`);
    // Git too hands its editor setting to sh.
    const argv = ["/bin/sh", "-c", `${editor} "$@"`, "sh", file];
    const { status } = await realExecutor.run({
      argv,
      env: shell.scope.env,
      cwd: shell.scope.cwd,
      streams: shell.streams,
    });
    return status === 0 ? readTextFile(file)?.replace(/\n$/, "") : undefined;
  } catch (error) {
    await report(shell, `cannot edit the line: ${describeError(error)}`);
    return undefined;
  } finally {
    if (directory) rmSync(directory, { recursive: true, force: true });
  }
}
