import { type Config, parseBoolean, parseCount } from "../../git/config.ts";
import type { UndoSettings } from "../../undo/record.ts";
import type { Shell } from "../shell.ts";

/** Git's own reflogs, which keep a step's objects, last no longer. */
const MOST_DAYS = 30;

type Mode = "prompt" | "always" | "never";

function parseMode(value: string | undefined): Mode | undefined {
  const word = value?.toLowerCase();
  if (word === "prompt" || word === "always" || word === "never") return word;
  const flag = parseBoolean(value);
  return flag === undefined ? undefined : flag ? "prompt" : "never";
}

/** A repository can turn recording off, and has no other say. */
export function isTurnedOff(config: Config): boolean {
  const entry = config.last("gitsh.undo");
  return entry !== undefined && parseMode(entry.value) === "never";
}

export function isRecording({ session }: Shell, config: Config): boolean {
  const mode = parseMode(config.lastOfUser("gitsh.undo")?.value) ?? "prompt";
  return (mode === "always" || (mode === "prompt" && session.interactive)) && !isTurnedOff(config);
}

export interface Chosen extends UndoSettings {
  /** Between timed looks. 0 turns them off. */
  readonly intervalMs: number;
  /** For values that could not be used. */
  readonly warnings: readonly string[];
}

export async function undoSettingsIn(config: Config): Promise<Chosen> {
  const { DEFAULT_SETTINGS } = await import("../../git/defaults.ts");
  const warnings: string[] = [];
  const read = <T>(name: string, kind: string, parse: (value: string | undefined) => T | undefined): T | undefined => {
    const [entry, fallback] = [config.lastOfUser(name.toLowerCase()), DEFAULT_SETTINGS.get(name)];
    const chosen = entry && parse(entry.value);
    if (entry && chosen === undefined)
      warnings.push(`${name}: '${entry.value ?? ""}' is not ${kind}; using '${fallback}'`);
    return chosen ?? parse(fallback);
  };
  read("gitsh.undo", "prompt, always or never", parseMode);
  const days = read("gitsh.undoDays", "a count above 0", (value) => parseCount(value) || undefined) ?? 0;
  const bytes = read("gitsh.undoLimit", "a size", parseCount) ?? 0;
  const seconds =
    config.last("gitsh.undointerval")?.value === "0" ? 0 : (read("gitsh.undoInterval", "a count", parseCount) ?? 0);
  // As with git's own lists, an empty value drops those before it.
  const entries = config.entries.filter(
    ({ key, value, fromRepository }) => key === "gitsh.undoinclude" && !(fromRepository && value),
  );
  const include = entries.slice(entries.findLastIndex(({ value }) => !value) + 1).map(({ value = "" }) => value);
  return { days: Math.min(days, MOST_DAYS), bytes, include, intervalMs: 1000 * seconds, warnings };
}
