import { expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { projectRoot, Sandbox } from "./support/sandbox.ts";
import { ShellSession } from "./support/shell.ts";

const read = (name: string) => readFileSync(join(projectRoot, name), "utf8");

const readme = read("README.md");
const manual = read("man/gitsh.1");
const EXAMPLES = [
  ...(/^Type (.*), with or without/m.exec(readme)?.[1]?.match(/(?<=^`| `)[^`]+/g) ?? []),
  /## A tour\n\n((?: {4}.*\n)+)/.exec(readme)?.[1]?.replace(/^ {4}/gm, "") ?? "",
  ...Array.from(
    manual.matchAll(/^\.Bd -literal.*\n([\s\S]*?)^\.Ed|^\.Dl ([a-z:].*)/gm),
    (match) => match[1] ?? match[2] ?? "",
  ),
]
  // Those are for other shells, in which terminal/init.test.ts runs them.
  .filter((text) => !text.includes("--init"))
  .map((text) => text.replaceAll("\\(:e", "ë").replaceAll("\\(dq", '"').replaceAll("\\&", "").trimEnd());

/** On a branch of a clone, with another branch, an edit, and all that the examples name. */
function workplace() {
  const sandbox = new Sandbox({ env: { GIT_PAGER: "cat", dir: "src" } });
  sandbox.write("~/editor", '#!/bin/sh\ngrep -q "^[^#]" "$1" || echo Message > "$1"\n', 0o755);
  sandbox.write("~/bin/make", "#!/bin/sh\n", 0o755);
  Object.assign(sandbox.env, { GIT_EDITOR: sandbox.path("~/editor"), PATH: `${sandbox.home}/bin:${sandbox.env.PATH}` });
  sandbox.sh(`git clone -q --bare . ~/origin.git; git remote add origin ~/origin.git; git fetch -q
    git switch -qc work; echo two >> README; git commit -qam Second; git branch old main`);
  return sandbox;
}

test("the examples were found", () => {
  expect(EXAMPLES.slice(0, 3).map((example) => example.split(" ")[0])).toEqual(["status", "add", "rebase"]);
  expect(EXAMPLES.filter((example) => example.includes("\n")).length).toBeGreaterThan(6);
});

const isScript = (example: string) => example.startsWith("#!");

test.each(EXAMPLES.filter(isScript))("the script runs: %s", (example) => {
  using sandbox = workplace();
  expect(sandbox.gitsh(["-e", sandbox.write("~/script", example), "v1"]).status).toBe(0);
});

test.each(EXAMPLES.filter((example) => !isScript(example)))("the example runs: %s", async (example) => {
  using sandbox = workplace();
  if (!example.startsWith("rebase")) sandbox.sh("echo staged > notes; git add notes; echo edit >> notes");
  await using shell = await ShellSession.start(sandbox, { rows: 100 });
  // Each statement, with the lines that continue it.
  for (const statement of example.split(/\n(?![ )])/)) {
    const before = shell.linesRun;
    const from = shell.output.length;
    const asked = () => /Stage this hunk|Enter takes/.exec(shell.output.slice(from))?.[0];
    shell.type(`\x1b[200~${statement}\x1b[201~\r`);
    await shell.waitFor(() => shell.linesRun > before || asked() !== undefined);
    if (asked())
      shell.type(
        asked() === "Stage this hunk"
          ? "y\r"
          : statement.includes("-D")
            ? "old\r"
            : statement.includes("branch")
              ? "work\r"
              : "\r",
      );
    await shell.waitForPrompt(before + 1);
    expect(await shell.run(":echo $?"), shell.screen).toBe("0");
  }
});
