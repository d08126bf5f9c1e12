import { type Config, parseBoolean, parseCount } from "../../git/config.ts";
import type { Limits } from "../../undo/store/limits.ts";
import { warnOnce } from "../failure.ts";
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

export async function limitsOf(shell: Shell, config: Config): Promise<Limits> {
  const { DEFAULT_SETTINGS } = await import("../../git/defaults.ts");
  const read = async <T>(
    name: string,
    kind: string,
    parse: (value: string | undefined) => T | undefined,
  ): Promise<T | undefined> => {
    const [entry, fallback] = [config.lastOfUser(name.toLowerCase()), DEFAULT_SETTINGS.get(name)];
    const chosen = entry && parse(entry.value);
    if (entry && chosen === undefined)
      await warnOnce(shell, `${name}: '${entry.value ?? ""}' is not ${kind}; using '${fallback}'`);
    return chosen ?? parse(fallback);
  };
  await read("gitsh.undo", "prompt, always or never", parseMode);
  const days = await read("gitsh.undoDays", "a count above 0", (value) => parseCount(value) || undefined);
  return { days: Math.min(days ?? 0, MOST_DAYS), bytes: (await read("gitsh.undoLimit", "a size", parseCount)) ?? 0 };
}
