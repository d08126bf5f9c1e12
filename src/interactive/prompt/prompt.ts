import type { Prompt } from "../../editor/host.ts";
import { homeOf } from "../../expansion/home.ts";
import { gitWithoutOverrides } from "../../interpreter/git/choose.ts";
import { isDumb, type Settings } from "../../interpreter/settings.ts";
import type { Shell } from "../../interpreter/shell.ts";
import { findProgram, physicalPath } from "../../process/lookup.ts";
import { formatPrompt, type PromptFacts, usesPlaceholder } from "./format.ts";
import type { Marks } from "./marks.ts";
import { Patience } from "./patience.ts";
import { firstImpression, probe } from "./probe.ts";

const patience: Patience = new Patience();

function stateColors(settings: Settings): PromptFacts["colors"] {
  const colors = {
    uninitialized: settings.color("uninitialized"),
    untracked: settings.color("untracked"),
    modified: settings.color("modified"),
    clean: settings.color("default"),
    unknown: "",
  };
  return settings.hasColor ? colors : undefined;
}

/**
 * Starts asking git, and once the prompt should be drawn, gives the function that makes it. `onNews` is called
 * with each answer until `signal` is aborted, which also ends the asking.
 */
export async function startPrompt(
  shell: Shell,
  settings: Settings,
  { marks, duration }: { readonly marks: Marks; readonly duration: number },
  signal: AbortSignal,
  onNews: () => void,
): Promise<() => Prompt> {
  const { scope } = shell;
  const git = await gitWithoutOverrides(shell);
  const usable = (text: string): string => (isDumb(scope.env) ? Bun.stripANSI(text) : text);
  const format = usable(settings.display("prompt"));
  const continuation = usable(settings.display("continuationPrompt"));
  const uses = (...letters: string[]): boolean => letters.some((letter) => usesPlaceholder(format, letter));
  const styles = settings.styles();
  let facts: PromptFacts = {
    ...firstImpression(git),
    directory: scope.cwd,
    home: uses("~") ? physicalPath(homeOf(scope)) : "",
    gitPath: uses("g", "G") ? (findProgram(git.argv[0] ?? "", git.env, git.cwd)?.path ?? git.argv[0] ?? "") : "",
    status: scope.status,
    duration,
    colors: stateColors(settings),
  };
  const current = (): Prompt => ({
    text: marks.promptStart + formatPrompt(format, facts) + marks.promptEnd,
    continuation,
    styles,
  });

  const probing = probe({
    git,
    overrides: scope.overrides,
    trusted: settings.trusted,
    wants: { state: uses("#", "c"), divergence: uses("u"), stashes: uses("s") },
    signal,
    learn(news) {
      if (signal.aborted) return;
      facts = { ...facts, ...news };
      onNews();
    },
  });
  await patience.waitFor(git, probing, signal);
  return current;
}
