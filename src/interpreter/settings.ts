import type { EditorStyles } from "../editor/host.ts";
import { printable } from "../editor/printable.ts";
import { parseColor } from "../git/color.ts";
import { type Config, type ConfigEntry, parseBoolean, parseCount } from "../git/config.ts";
import { DEFAULT_SETTINGS } from "../git/defaults.ts";
import { configKey } from "../git/overrides.ts";
import type { Environment } from "../process/command.ts";
import { excerpt } from "../process/failure.ts";
import { warnOnce } from "./failure.ts";
import { currentConfig, isTrusted } from "./git/choose.ts";
import type { Shell } from "./shell.ts";

/** A repository could aim these at any file, or have them run anything. */
const NEVER_FROM_REPOSITORY: readonly string[] = ["historyFile", "historySize", "beforePrompt"];

/** These choose what runs. */
const ONLY_ONCE_TRUSTED: readonly string[] = ["defaultCommand", "shellHabits"];

export function isDumb(env: Environment): boolean {
  return !env.TERM || env.TERM === "dumb";
}

function hasColor(env: Environment): boolean {
  return !isDumb(env) && !env.NO_COLOR && !/^(unknown|vt\d+(-(?!.*color).*)?|.*-m(ono)?)$/.test(env.TERM ?? "");
}

/** The `gitsh.*` settings as they stand at one moment. A bad value is reported once, and gives way to the default. */
export class Settings {
  readonly hasColor: boolean;

  constructor(
    private readonly shell: Shell,
    readonly config: Config,
    readonly trusted: boolean,
  ) {
    this.hasColor = hasColor(shell.scope.env);
  }

  text(name: string): string {
    return this.read(name, "text", (value) => value);
  }

  /** Text for the screen. Only the user's own may hold escape sequences. */
  display(name: string): string {
    return this.entry(name)?.fromRepository && !this.trusted ? printable(this.text(name)) : this.text(name);
  }

  flag(name: string): boolean {
    return this.read(name, "true or false", parseBoolean);
  }

  count(name: string): number {
    return this.read(name, "a count", parseCount);
  }

  /** False if the count in force is only the default standing in for what could not be read. */
  isCountSure(name: string): boolean {
    const entry = this.entry(name);
    return this.config.complete && (!entry || parseCount(entry.value) !== undefined);
  }

  /** The escape sequence, empty where there is no colour. */
  color(name: string): string {
    const color = this.read(`color.${name}`, "a colour", (value) => (value === undefined ? value : parseColor(value)));
    return this.hasColor ? color : "";
  }

  styles(): EditorStyles & { readonly match: string } {
    return {
      suggestion: this.color("suggestion"),
      description: this.color("description"),
      selection: this.color("selection"),
      match: this.color("match"),
    };
  }

  private entry(name: string): ConfigEntry | undefined {
    const key = configKey(`gitsh.${name}`) ?? "";
    const userOnly = NEVER_FROM_REPOSITORY.includes(name) || (ONLY_ONCE_TRUSTED.includes(name) && !this.trusted);
    return userOnly ? this.config.lastOfUser(key) : this.config.last(key);
  }

  private read<T>(name: string, kind: string, parse: (value: string | undefined) => T | undefined): T {
    const entry = this.entry(name);
    const chosen = entry && parse(entry.value);
    if (chosen !== undefined) return chosen;
    const fallback = DEFAULT_SETTINGS.get(`gitsh.${name}`);
    const standard = fallback === undefined ? undefined : parse(fallback);
    if (standard === undefined) throw new Error(`gitsh.${name} has no default`);
    if (entry)
      void warnOnce(this.shell, `gitsh.${name}: '${excerpt(entry.value ?? "")}' is not ${kind}; using '${fallback}'`);
    return standard;
  }
}

export async function readSettings(shell: Shell): Promise<Settings> {
  return new Settings(shell, await currentConfig(shell), await isTrusted(shell));
}
