import { readGitFile } from "../../git/trust/discovery.ts";
import { type Change, isReal } from "../change.ts";
import { type Repo, recordsOf, run } from "../repo.ts";

export const SETTING: RegExp = /^(branch|remote)\.[^\0\n]+$/;

export function readConfigText(repo: Repo): string {
  return readGitFile(`${repo.commonDir}/config`) ?? "";
}

/** Each key's values. */
export async function settingsIn(repo: Repo, configText: string): Promise<Map<string, string[]>> {
  const listing = await run(repo, ["config", "--file", "-", "--no-includes", "--list", "-z"], {
    input: `${configText}\n`,
  });
  const settings = new Map<string, string[]>();
  for (const record of recordsOf(listing, "\0")) {
    const [, key = "", value = "true"] = /^([^\n]*)(?:\n(.*))?$/s.exec(record) ?? [];
    if (SETTING.test(key)) settings.set(key, [...(settings.get(key) ?? []), value]);
  }
  return settings;
}

export async function settingChanges(repo: Repo, beforeText: string, afterText: string): Promise<Change[]> {
  if (beforeText === afterText) return [];
  const [before, after] = await Promise.all([settingsIn(repo, beforeText), settingsIn(repo, afterText)]);
  return Array.from(
    new Set([...before.keys(), ...after.keys()]),
    (name): Change => ({ kind: "setting", name, before: before.get(name) ?? null, after: after.get(name) ?? null }),
  ).filter(isReal);
}

export async function setSetting(
  repo: Repo,
  file: string,
  key: string,
  values: readonly string[] | null,
): Promise<void> {
  const NOT_SET = 5;
  await run(repo, ["config", "--file", file, "--unset-all", key], { allowed: NOT_SET });
  for (const value of values ?? []) await run(repo, ["config", "--file", file, "--add", key, value]);
}
