import type { Config } from "../../git/config.ts";
import { DEFAULT_SETTINGS } from "../../git/defaults.ts";
import { documentedSettings } from "../../git/listings/manual.ts";
import type { Asker, Described } from "../../git/listings/records.ts";
import { listRefs } from "../../git/listings/refs.ts";
import { configKey } from "../../git/overrides.ts";
import { type Batch, type Query, type Source, sortedBatch } from "./source.ts";

const SECRET: RegExp = /(pass(word)?|token|secret|extraheader)$/i;

/** A menu opens unasked, perhaps on a shared screen. */
export function shownValue(name: string, value: string | undefined): string {
  return SECRET.test(name) ? "" : (value ?? "");
}

/** Each key that is set, with the value in force. */
export function settingsOf(config: Config): Described[] {
  return config.entries.toReversed().map(({ key, value }) => ({ name: key, description: shownValue(key, value) }));
}

export function configuredKeys({ config }: Query): Batch[] {
  return [{ ...sortedBatch(settingsOf(config)), ignoreCase: true }];
}

function sectionsOf(config: Config): string[] {
  return [...new Set(config.entries.map(({ key }) => key.slice(0, key.lastIndexOf("."))))];
}

export function configSections({ config }: Query): Batch[] {
  return [{ names: sectionsOf(config).sort() }];
}

/** The last parts of the keys in one section, such as the names of formats in `pretty.*`. */
export function namesInSection(section: string): Source {
  return ({ config }) => {
    const settings = settingsOf(config).filter(({ name }) => name.startsWith(`${section}.`));
    return [sortedBatch(settings.map((setting) => ({ ...setting, name: setting.name.slice(section.length + 1) })))];
  };
}

/** `branch.main.` and the like, once the section is typed. */
async function subsections(asker: Asker, query: Query): Promise<string[]> {
  const { config, typed } = query;
  const section = typed.slice(0, typed.indexOf(".") + 1);
  if (section === "") return [];
  const filter = { ...query, namespaces: ["refs/heads/"], typed: typed.slice(section.length) };
  const branches = section === "branch." ? await listRefs(asker, filter) : [];
  const known = [...sectionsOf(config), ...branches.map((ref) => ref.replace("refs/heads/", section))];
  return known.filter((name) => name.startsWith(section)).map((name) => `${name}.`);
}

/** `branch.<name>.remote` with the name that is typed, or only its section until then. */
function filledIn(template: string, typed: string): string {
  const [, section, key] = /^([^<*]*)(?:<.*>\.([\w-]+)$|[<*])/.exec(template) ?? [];
  if (section === undefined) return template;
  const named = typed.slice(0, typed.lastIndexOf(".") + 1);
  return key && named.startsWith(section) && named !== section ? named + key : section;
}

export async function configKeys(asker: Asker, query: Query): Promise<Batch[]> {
  const { config, typed } = query;
  const [documented, started] = await Promise.all([
    documentedSettings(asker.git, asker.signal),
    subsections(asker, query),
  ]);
  const known = [...DEFAULT_SETTINGS.keys(), ...documented.map((template) => filledIn(template, typed)), ...started];
  // Git lists the keys that are set in lower case, so the manual's spelling comes last, and wins.
  const names = new Map(
    [...config.entries.map(({ key }) => key), ...known].map((name) => [configKey(name) ?? name, name]),
  );
  const valueInForce = (name: string): string =>
    shownValue(name, config.last(configKey(name) ?? "")?.value ?? DEFAULT_SETTINGS.get(name));
  return [
    {
      names: [...names.values()].filter((name) => name !== typed || !name.endsWith(".")).sort(),
      continues: (name) => name.endsWith("."),
      ignoreCase: true,
      describe: (keys) => keys.map(valueInForce),
    },
  ];
}
