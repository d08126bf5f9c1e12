import { excerpt, Misuse, STATUS } from "../../process/failure.ts";
import { isTerminal } from "../../process/libc.ts";
import { print } from "../output.ts";
import { keepSecret } from "../secrets.ts";
import type { Shell } from "../shell.ts";
import type { Builtin } from "./builtin.ts";
import { giveUp } from "./flow.ts";

function noTerminal(name: string, prompt: string, remedy: string): Misuse {
  const message = `${name}: there is no terminal to ask on: ${excerpt(prompt)}`;
  return new Misuse(message, STATUS.failure, `give it ${remedy} to take then`);
}

export const ask: Builtin = {
  parameters: "[--secret] PROMPT [DEFAULT]",
  summary: "Ask a question, and print the answer",
  details:
    "DEFAULT is for an empty answer, or for when there is no terminal. A secret is\n" +
    "neither shown nor traced. Escape abandons the whole command line or script.\n" +
    "  tag $(:ask 'Version?' v1.0)",
  takes: "text",
  async run(shell: Shell, args: readonly string[]): Promise<number | "usage"> {
    const secret = args[0] === "--secret";
    const [prompt, fallback, ...extra] = args.slice(secret ? 1 : 0);
    // A misplaced --secret must not have the answer shown.
    if (prompt === undefined || extra.length > 0 || /^--\w/.test(prompt) || fallback === "--secret") return "usage";
    const questioner = await shell.session.services.questioner(shell);
    if (!questioner && fallback === undefined) throw noTerminal("ask", prompt, "a DEFAULT");
    const question = { prompt: fallback && !secret ? `${prompt} [${fallback}]` : prompt, secret };
    const typed = questioner ? ((await questioner(question)) ?? giveUp(shell)) : "";
    const answer = typed || (fallback ?? "");
    if (secret) keepSecret(answer);
    if (!secret || !isTerminal(shell.streams[1])) await print(shell, `${answer}\n`);
    return 0;
  },
};

export const confirm: Builtin = {
  parameters: "[--default yes|no] PROMPT",
  summary: "Ask for yes or no, and succeed at a yes",
  details:
    "Enter alone is the default, or else no. With no terminal it needs --default.\n" +
    "Escape abandons the whole command line or script.\n" +
    "  :confirm 'Push?' && push",
  takes: "text",
  async run(shell: Shell, args: readonly string[]): Promise<number | "usage"> {
    const words = args[0]?.startsWith("--default=") ? [...args[0].split("="), ...args.slice(1)] : args;
    const [fallback, prompt, ...extra] = words[0] === "--default" ? words.slice(1) : [undefined, ...words];
    if (prompt === undefined || extra.length > 0 || /^--\w/.test(prompt)) return "usage";
    if (fallback !== undefined && fallback !== "yes" && fallback !== "no") return "usage";
    const questioner = await shell.session.services.questioner(shell);
    if (!questioner && fallback === undefined) throw noTerminal("confirm", prompt, "a --default");
    const choices = fallback === "yes" ? "[Y/n]" : "[y/N]";
    for (let lead = prompt; ; lead = `Please type y or n. ${prompt}`) {
      const typed = questioner
        ? ((await questioner({ prompt: `${lead} ${choices}`, secret: false })) ?? giveUp(shell))
        : "";
      const answer = typed.trim() || (fallback ?? "no");
      if (/^y(es)?$/i.test(answer)) return 0;
      if (/^no?$/i.test(answer)) return STATUS.failure;
    }
  },
};
