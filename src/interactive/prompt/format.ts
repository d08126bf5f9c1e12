import { basename } from "node:path";
import { printable } from "../../editor/printable.ts";
import { RESET } from "../../editor/screen/cells.ts";
import { parseColor } from "../../git/color.ts";
import type { Operation } from "../../git/operation.ts";
import type { Divergence } from "../../git/status.ts";
import type { WorkTreeState } from "../../git/work-tree-state.ts";

export type PromptState = WorkTreeState | "uninitialized" | "unknown";

/** What git says of the working directory, as far as it has answered. */
export interface RepositoryFacts {
  readonly state: PromptState;
  readonly head: string;
  readonly operation?: Operation;
  readonly divergence?: Divergence;
  readonly stashes?: number;
}

export interface PromptFacts extends RepositoryFacts {
  readonly directory: string;
  readonly home: string;
  readonly gitPath: string;
  readonly status: number;
  /** Of the last line, in milliseconds. */
  readonly duration: number;
  /** For each state, or undefined where there is no colour. */
  readonly colors: Readonly<Record<PromptState, string>> | undefined;
}

const SHORT_HEAD_LENGTH = 15;
const SIGILS: Readonly<Record<PromptState, string>> = {
  uninitialized: "!!",
  untracked: "!",
  modified: "&",
  clean: "@",
  unknown: "?",
};

function shorten(name: string): string {
  const characters = [...name];
  return characters.length > SHORT_HEAD_LENGTH ? `${characters.slice(0, SHORT_HEAD_LENGTH).join("")}…` : name;
}

function withTilde({ directory, home }: PromptFacts): string {
  const isInside = home !== "/" && (directory === home || directory.startsWith(`${home}/`));
  return isInside ? `~${directory.slice(home.length)}` : directory;
}

function counted(mark: string, count: number | undefined): string {
  return count ? `${mark}${count}` : "";
}

function spaced(text: string): string {
  return text && ` ${text}`;
}

function spellDuration(milliseconds: number): string {
  const seconds = Math.floor(milliseconds / 1000);
  const twoDigits = (count: number): string => String(Math.floor(count) % 60).padStart(2, "0");
  if (seconds < 60) return seconds < 3 ? "" : `${seconds}.${Math.floor(milliseconds / 100) % 10}s`;
  if (seconds < 3600) return `${Math.floor(seconds / 60)}m${twoDigits(seconds)}s`;
  return `${Math.floor(seconds / 3600)}h${twoDigits(seconds / 60)}m`;
}

export const PLACEHOLDERS: Readonly<Record<string, (facts: PromptFacts) => string>> = {
  b: ({ head }) => printable(head),
  B: ({ head }) => printable(shorten(head)),
  d: ({ directory }) => printable(directory),
  D: ({ directory }) => printable(basename(directory) || "/"),
  "~": (facts) => printable(withTilde(facts)),
  g: ({ gitPath }) => printable(gitPath),
  G: ({ gitPath }) => printable(basename(gitPath)),
  "#": ({ state, colors }) => (state === "unknown" && colors ? "\x1b[2m?\x1b[22m" : SIGILS[state]),
  c: ({ state, colors }) => colors?.[state] ?? "",
  w: ({ colors }) => (colors ? RESET : ""),
  o: ({ operation }) => (operation ? `|${operation.name}${spaced(operation.progress ?? "")}` : ""),
  u: ({ divergence }) => spaced(counted("↑", divergence?.ahead) + counted("↓", divergence?.behind)),
  s: ({ stashes }) => spaced(counted("⚑", stashes)),
  "?": ({ status }) => (status ? ` [${status}]` : ""),
  t: ({ duration }) => spaced(spellDuration(duration)),
  n: () => "\n",
  "%": () => "%",
};

export function usesPlaceholder(format: string, letter: string): boolean {
  return format.match(/%./gs)?.includes(`%${letter}`) ?? false;
}

/** One pass, so that a `%` in a name is never read as a placeholder. One that is unknown stays as it is. */
export function formatPrompt(format: string, facts: PromptFacts): string {
  const replace = (color: string | undefined, letter: string): string | undefined => {
    if (color === undefined) return PLACEHOLDERS[letter]?.(facts);
    const sequence = parseColor(color);
    return facts.colors || sequence === undefined ? sequence : "";
  };
  return `${format.replace(/%(?:C\(([^)%]*)\)|(.))/gs, (typed: string, color: string | undefined, letter: string) => replace(color, letter) ?? typed)} `;
}
