import { printable } from "../editor/printable.ts";
import { isGitCommand } from "../git/commands.ts";
import { writeMessage } from "../process/descriptors.ts";
import { excerpt } from "../process/failure.ts";
import type { Body } from "../syntax/tree.ts";
import { bareName, visitStages } from "../syntax/walk.ts";
import { builtins } from "./builtins/table.ts";
import { messagePrefix, report } from "./failure.ts";
import { currentConfig, gitWithoutOverrides } from "./git/choose.ts";
import { colonHint, SH_COMMANDS } from "./git/hint.ts";
import { lookalikeIn } from "./habits/lookalikes.ts";
import { KeywordFinder } from "./habits/sh-syntax.ts";
import type { Shell } from "./shell.ts";

/** What `--check` looks for beyond parse errors. */
export class Checker {
  private readonly keywords: KeywordFinder;
  private readonly defined: Set<string> = new Set();
  /** A function may be defined further down than a function that calls it. */
  private readonly doubtful: { readonly name: string; readonly place: string }[] = [];

  constructor(private readonly shell: Shell) {
    this.keywords = new KeywordFinder(shell);
  }

  /** False if the script would stop here. */
  async check(shell: Shell, body: Body): Promise<boolean> {
    const fault = await this.keywords.find(body);
    if (fault) await report({ ...shell, offset: fault.offset }, fault.message);
    const warnings: string[] = [];
    visitStages(body, (stage) => {
      const lookalike = stage.type === "command" && lookalikeIn(stage);
      if (lookalike) warnings.push(`${messagePrefix({ ...shell, offset: stage.start })}warning: ${lookalike}\n`);
      if (stage.type === "function") this.defined.add(stage.name.text);
      const name = stage.type === "command" ? (bareName(stage) ?? "") : "";
      const isDoubtful = name.startsWith(":") ? !builtins().has(name.slice(1)) : SH_COMMANDS.includes(name);
      if (isDoubtful) this.doubtful.push({ name, place: messagePrefix({ ...shell, offset: stage.start }) });
    });
    await writeMessage(shell.streams[2], warnings.join(""));
    return !fault;
  }

  async warn(): Promise<void> {
    for (const { name, place } of this.doubtful) {
      const warning = await this.warningOf(name);
      if (warning) await writeMessage(this.shell.streams[2], `${place}warning: ${printable(warning)}\n`);
    }
  }

  private async warningOf(name: string): Promise<string | undefined> {
    const { shell } = this;
    if (name.startsWith(":"))
      return this.defined.has(name.slice(1))
        ? undefined
        : `${excerpt(name)} is no built-in, and this file defines no such function`;
    const isGits =
      this.keywords.aliases.has(name) ||
      (await isGitCommand(await gitWithoutOverrides(shell), await currentConfig(shell), name));
    return isGits ? undefined : `${name} would go to git; ${colonHint(name)}`;
  }
}
