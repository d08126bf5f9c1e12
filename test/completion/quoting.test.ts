import { expect, test } from "bun:test";
import { existsSync, rmSync } from "node:fs";
import fc from "fast-check";
import { expandWords, toArguments } from "../../src/expansion/expand.ts";
import { parse } from "../../src/syntax/parse.ts";
import { escapeIn } from "../../src/syntax/quote.ts";
import { runs } from "../support/arbitraries.ts";
import { Sandbox } from "../support/sandbox.ts";
import { Tabs } from "./harness.ts";

const options = runs(60);
const AWKWARD = [
  ..." \t\n\r'\"\\$#()[]{}*?~!:;&|<>=,@^-.%`aé😀",
  "@(",
  "$(",
  "@{",
  "@{1}",
  "^{",
  "2>",
  "A=",
  "$@",
  "{a,b}",
];
const names = fc.array(fc.constantFrom(...AWKWARD), { minLength: 1, maxLength: 6 }).map((units) => units.join(""));
const fileNames = names.filter((name) => name !== "." && name !== "..");
const CONTEXTS = ["bare", '"', "'"] as const;

async function lastArgument(tabs: Tabs, line: string) {
  const { body, problem, comments } = parse(`${line}\n`);
  expect({ line, problem, comments, commands: body.length }).toEqual({ line, comments: [], commands: 1 });
  return toArguments(tabs.shell, await expandWords(tabs.shell, body[0].words), true).slice(2);
}

/** Types the start of the name in each quoting, and takes the name from what Tab offers. */
async function expectRoundTrip(tabs: Tabs, command: string, name: string, length: number) {
  const start = [...name].slice(0, Math.max(length, name.startsWith(".") ? 1 : 0)).join("");
  for (const context of CONTEXTS) {
    const line = `${command} ${context === "bare" ? "" : context}${escapeIn(context, start)}`;
    const completion = await tabs.complete(line);
    const word = existsSync(tabs.path(`./${name}`)) && /^[-:]/.test(name) ? `./${name}` : name;
    expect(completion.words).toContain(word);
    const completed = line.slice(0, completion.start) + completion.replacement(completion.words.indexOf(word));
    expect(await lastArgument(tabs, completed)).toEqual([word]);
  }
}

test.each(["!cat --", "add --"])("what Tab inserts after %p parses back to the file's name", async (command) => {
  using tabs = new Tabs();
  // So that a glob left unquoted has something else to match.
  tabs.write("a", "");
  await fc.assert(
    fc.asyncProperty(fileNames, fc.nat(4), async (name, length) => {
      const path = tabs.write(`./${name}`, "");
      await expectRoundTrip(tabs, command, name, length).finally(() => name !== "a" && rmSync(path));
    }),
    options,
  );
});

test("what Tab inserts parses back to the branch's name", async () => {
  using tabs = new Tabs();
  const branchNames = names.map((name) => name.replace(/[\0- ~^:?*[\\.]|(?<=@)\{/g, "+"));
  await fc.assert(
    fc.asyncProperty(branchNames, fc.nat(4), async (name, length) => {
      fc.pre(tabs.run(["git", "update-ref", `refs/heads/${name}`, "HEAD"]).status === 0);
      await expectRoundTrip(tabs, "switch --", name, length);
    }),
    options,
  );
});

test("a common prefix can be typed on from", async () => {
  using tabs = new Tabs();
  await fc.assert(
    fc.asyncProperty(names, fc.constantFrom("", '"', "'"), async (shared, quote) => {
      const paths = ["😀", "😁"].map((last) => tabs.write(`x${shared}${last}`, ""));
      try {
        const line = await tabs.press(`${await tabs.press(`!cat -- ${quote}x`)}😁`);
        expect(await lastArgument(tabs, line)).toEqual([`x${shared}😁`]);
      } finally {
        for (const path of paths) rmSync(path);
      }
    }),
    options,
  );
});

const TOUCH_NOT_UTF8 = `touch "$(printf 'x\\377')" xy`;

/** Some file systems, such as APFS, refuse these names. */
function takesAnyName() {
  using sandbox = new Sandbox({ repository: false });
  return sandbox.run(["sh", "-c", TOUCH_NOT_UTF8]).status === 0;
}

test.skipIf(!takesAnyName())("a name that is not UTF-8 could be no argument, and is not offered", async () => {
  using tabs = new Tabs();
  tabs.sh(TOUCH_NOT_UTF8);
  expect(await tabs.offered("!cat x")).toBe("xy");
  expect(await tabs.offered("add x")).toBe("xy");
});
