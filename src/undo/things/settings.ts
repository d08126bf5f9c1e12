import { readGitFile } from "../../git/trust/discovery.ts";
import type { Value } from "../change.ts";
import { recordsOf, run, type Site } from "../site.ts";

export const SETTING: RegExp = /^(branch|remote)\.[^\0\n]+$/;

export function readConfigText(site: Site): string {
  return readGitFile(`${site.commonDir}/config`) ?? "";
}

/** Each key's values, every one ended by a NUL. */
export async function settingsIn(site: Site, configText: string): Promise<Map<string, string>> {
  const listing = await run(site, ["config", "--file", "-", "--no-includes", "--list", "-z"], {
    input: `${configText}\n`,
  });
  const settings = new Map<string, string>();
  for (const record of recordsOf(listing, "\0")) {
    const [, key = "", value = "true"] = /^([^\n]*)(?:\n(.*))?$/s.exec(record) ?? [];
    if (SETTING.test(key)) settings.set(key, `${settings.get(key) ?? ""}${value}\0`);
  }
  return settings;
}

export async function setSetting(site: Site, file: string, key: string, values: Value): Promise<void> {
  const NOT_SET = 5;
  await run(site, ["config", "--file", file, "--unset-all", key], { allowed: NOT_SET });
  for (const value of recordsOf(values, "\0")) await run(site, ["config", "--file", file, "--add", key, value]);
}
