import { expect, test } from "bun:test";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { parseUsage } from "../../src/git/listings/options.ts";
import { lacks } from "../support/tools.ts";
import { Tabs } from "./harness.ts";

const BASH_COMPLETION = "/usr/share/bash-completion/completions/git";
const version = /\d+\.\d+/.exec(Bun.spawnSync(["git", "--version"]).stdout.toString())?.[0];
// A later script may have options written into it that no git reports. Those are named, but a few are no failure.
const SHARE_REQUIRED = version === "2.39" ? 1 : 0.97;

/** Later scripts differ from git's own usage on which options end in `=`. */
const withOtherEnding = (word: string) => (word.endsWith("=") ? word.slice(0, -1) : `${word}=`);

test.skipIf(lacks("bash-completion", existsSync(BASH_COMPLETION)))(
  `gitsh offers and describes what bash does (needs ${BASH_COMPLETION})`,
  async () => {
    using tabs = new Tabs();
    const printed = tabs.run(["bash", join(import.meta.dir, "bash-offers.sh"), BASH_COMPLETION]).stdout;
    const offers = printed
      .trimEnd()
      .split("\n")
      .map((row) => row.split("\t"));
    const missing = new Set<string>();
    const undescribed = new Set<string>();
    const all = new Set<string>();
    for (const [line, rows] of Map.groupBy(offers, ([line]) => line)) {
      const ours = await tabs.descriptions(line);
      for (const [, word] of rows) {
        const name = `${line.replace(/ ?(--(no-)?)?$/, "")} ${word}`;
        all.add(name);
        const description = ours[word] ?? (version === "2.39" ? undefined : ours[withOtherEnding(word)]);
        if (description === undefined) missing.add(name);
        else if (!description) undescribed.add(name);
      }
    }
    if (process.env.SHOW_BREADTH || missing.size > 0) console.log({ version, offered: all.size, missing, undescribed });
    expect(all.size).toBeGreaterThan(1500);
    expect(missing.size / all.size).toBeLessThanOrEqual(1 - SHARE_REQUIRED);
    expect(undescribed.size / all.size).toBeLessThan(0.02);
  },
);

test("usage text is read in the layouts of old and new gits, in any language", () => {
  const usage = `Verwendung: git x [<Optionen>]
                  [--not-an-option]

    -n, --dry-run         Probelauf
    --[no-]ignore-missing prüfen, ob Dateien fehlen
    -F, --[no-]file <Datei>
                          Beschreibung von Datei lesen
    -S, --gpg-sign[=<ID>] signieren
    -b <Branch>           neuer Branch
    -NUM                  Kompressionsgrad
`;
  expect(parseUsage(usage).map((option) => Object.values(option))).toEqual([
    ["-n", "--dry-run", "", false, "Probelauf"],
    [undefined, "--ignore-missing", "", false, "prüfen, ob Dateien fehlen"],
    ["-F", "--file", "<Datei>", true, "Beschreibung von Datei lesen"],
    ["-S", "--gpg-sign", "[=<ID>]", false, "signieren"],
    ["-b", undefined, "<Branch>", true, "neuer Branch"],
  ]);
});
