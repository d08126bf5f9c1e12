import { ask, attempt, type Git } from "./git.ts";
import { type Overrides, withOverrides } from "./overrides.ts";

export interface ConfigEntry {
  /** As `configKey` spells it. */
  readonly key: string;
  /** Undefined for a key with no `=`, which git takes as true. */
  readonly value: string | undefined;
  /** The repository chose this, not the user. */
  readonly fromRepository: boolean;
  readonly file: string | undefined;
}

export class Config {
  private readonly byKey: Map<string, ConfigEntry[]>;

  constructor(
    readonly entries: readonly ConfigEntry[],
    /** False if git failed or could not be understood, so that entries may be missing. */
    readonly complete: boolean,
    /** False if this git is deaf to overrides: too old, or behind a wrapper that clears the environment. */
    readonly takesOverrides: boolean,
  ) {
    this.byKey = Map.groupBy(entries, (entry) => entry.key);
  }

  /** The entry in force. */
  last(key: string): ConfigEntry | undefined {
    return this.byKey.get(key)?.at(-1);
  }

  /** The entry that would be in force without the repository's own configuration. */
  lastOfUser(key: string): ConfigEntry | undefined {
    return this.byKey.get(key)?.findLast((entry) => !entry.fromRepository);
  }

  /** Without the repository's own entries. */
  ofUser(): Config {
    return new Config(
      this.entries.filter((entry) => !entry.fromRepository),
      this.complete,
      this.takesOverrides,
    );
  }

  with(overrides: Overrides): Config {
    if (overrides.size === 0) return this;
    const added = [...overrides].map(([key, value]) => ({ key, value, fromRepository: false, file: undefined }));
    return new Config([...this.entries, ...added], this.complete, this.takesOverrides);
  }
}

// Sent as an override with each listing: if it comes back, overrides work.
const ECHO_KEY = "gitsh.overrides.work";

function parseListing(listing: string): ConfigEntry[] | undefined {
  const fields = listing.split("\0");
  if (fields.pop() !== "" || fields.length % 3 !== 0) return undefined;
  const entries: ConfigEntry[] = [];
  for (let index = 0; index < fields.length; index += 3) {
    const [scope = "", origin = "", pair = ""] = fields.slice(index, index + 3);
    if (!/^[a-z]+$/.test(scope)) return undefined;
    const split = pair.indexOf("\n");
    entries.push({
      key: split < 0 ? pair : pair.slice(0, split),
      value: split < 0 ? undefined : pair.slice(split + 1),
      fromRepository: scope === "local" || scope === "worktree",
      file: origin.startsWith("file:") ? origin.slice("file:".length) : undefined,
    });
  }
  return entries;
}

async function list(git: Git, complete: boolean): Promise<Config | undefined> {
  // GIT_CONFIG narrows `git config` to one file, while every other command still reads them all.
  const { GIT_CONFIG: _, ...inherited } = git.env;
  const env = withOverrides(inherited, new Map([[ECHO_KEY, "true"]]));
  const listing = await ask({ ...git, env }, ["config", "--list", "-z", "--show-scope", "--show-origin"]);
  const listed = listing === undefined ? undefined : parseListing(listing);
  if (!listed) return undefined;
  const entries = listed.filter((entry) => entry.key !== ECHO_KEY);
  return new Config(entries, complete, entries.length < listed.length);
}

/** Asks git afresh. In a broken repository or a deleted directory, the user's own configuration still counts. */
export async function listConfig(git: Git): Promise<Config> {
  return (
    (await list(git, true)) ??
    (await list({ ...git, cwd: "/", env: { ...git.env, GIT_DIR: "/dev/null" } }, false)) ??
    new Config([], false, false)
  );
}

/** Git's reading of a boolean, or undefined if the value is none. */
export function parseBoolean(value: string | undefined): boolean | undefined {
  if (value === undefined || /^(true|yes|on)$/i.test(value)) return true;
  if (/^(false|no|off|)$/i.test(value)) return false;
  const number = parseInteger(value);
  return number === undefined ? undefined : number !== 0;
}

/** Git's reading of a decimal integer, with its k, m and g. */
function parseInteger(value: string | undefined): number | undefined {
  const match = /^\s*([+-]?\d+)([kmg]?)$/.exec(value?.toLowerCase() ?? "");
  return match ? Number(match[1]) * 1024 ** ["", "k", "m", "g"].indexOf(match[2] ?? "") : undefined;
}

export function parseCount(value: string | undefined): number | undefined {
  const count = parseInteger(value);
  return count !== undefined && count >= 0 ? count : undefined;
}

/** Git's own words for why it cannot list its configuration. */
export async function configFault(git: Git): Promise<string | undefined> {
  const listing = await attempt(git, ["config", "--list"], { keepStderr: true });
  const reason = listing?.status !== 0 && listing?.stderr.trimEnd().split("\n").at(-1);
  return reason ? `git cannot read its configuration: ${reason}` : undefined;
}
