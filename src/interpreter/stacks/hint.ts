import { subcommandIndex } from "../../git/arguments.ts";
import { aliasEntry } from "../../git/commands.ts";
import { askHead, readHead } from "../../git/head.ts";
import { repositoryOf } from "../../git/trust/location.ts";
import type { Stage } from "../git/call.ts";
import { noticeAtPrompt } from "../notices.ts";
import { readSettings } from "../settings.ts";
import type { Shell } from "../shell.ts";

/** An alias's body is searched too. A false alarm costs one question to git, behind the prompt. */
const MAY_REWRITE: RegExp = /(^| )(--amend|rebase|reset|pull)( |$)/;

/** After a typed command that may have rewritten the current branch, looks for those left on its old commits. */
export const noticingStranded: Stage = async (call, next) => {
  const { shell, git, args } = call;
  const status = await next(call);
  if (status !== 0 || !shell.origin?.isTyped) return status;
  const alias = aliasEntry(await call.config(), args[subcommandIndex(args)] ?? "")?.value ?? "";
  const repository = MAY_REWRITE.test(`${alias} ${args.join(" ")}`) ? await repositoryOf(git) : undefined;
  const head = repository && (readHead(repository.gitDir) ?? (await askHead(git)));
  if (head && "branch" in head) {
    noticeAtPrompt(shell.session, "stranded", async (signal) =>
      (await import("./restack.ts")).strandedHint(shell, head.branch, signal),
    );
  }
  return status;
};

/** For a bare word that is about to run as a program. */
export function hintAtSync(shell: Shell, [word]: readonly string[]): void {
  if (word !== "sync") return;
  const hint = "hint: that was the program sync; :sync fetches, and clears away merged branches";
  noticeAtPrompt(shell.session, "sync", async () => ((await readSettings(shell)).flag("hints") ? hint : undefined));
}
