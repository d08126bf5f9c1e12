import { afterAll, expect, test } from "bun:test";
import { closeSync, openSync, readdirSync, readFileSync, rmSync } from "node:fs";
import fc from "fast-check";
import { createShell } from "../../src/cli/create-shell.ts";
import { parseOptions } from "../../src/cli/options.ts";
import { Scope } from "../../src/expansion/scope.ts";
import { runWithHabits, survive } from "../../src/interactive/run-line.ts";
import { typedLexicon } from "../../src/interpreter/first-word.ts";
import { languagesAgree } from "../../src/interpreter/sh/agreement.ts";
import { whoseLine } from "../../src/interpreter/sh/whose.ts";
import { parse, parseSh } from "../../src/syntax/parse.ts";
import { LANGUAGE_PIECES, runs, textOf } from "../support/arbitraries.ts";
import { Sandbox } from "../support/sandbox.ts";

const sandbox = new Sandbox({ repository: false, env: { S: " a  b ", E: "", G: "*.c", Q: "'x' \"y\" $S \\*" } });
afterAll(() => sandbox[Symbol.dispose]());
// A stage that reads all of its input leaves the one before it no race to lose.
sandbox.write("~/bin/args", "#!/bin/sh\ncat; for a; do printf '<%s>' \"$a\"; done; echo\n", 0o755);
sandbox.write("~/bin/fails", "#!/bin/sh\ncat; echo failed $#; exit 3\n", 0o755);
sandbox.env.PATH = `${sandbox.home}/bin:${sandbox.env.PATH}`;
sandbox.env.PWD = sandbox.directory;
sandbox.sh("git config --global gitsh.undo never");

function shellWith(output: number, errors: number, input: number) {
  const shell = createShell(parseOptions([]), true);
  return { ...shell, scope: new Scope(sandbox.directory, sandbox.env), streams: [input, output, errors] };
}

/** Runs in a directory of the same few files, and gives all that can be seen afterwards. */
async function observe(run: (output: number, errors: number, input: number) => Promise<number>) {
  for (const name of readdirSync(sandbox.directory)) rmSync(sandbox.path(name), { recursive: true });
  for (const name of ["a.c", "B.c", ".h.c", "x y", "d/e.c"]) sandbox.write(name, `${name}\n`);
  const descriptors = [...["~/out", "~/err"].map((name) => openSync(sandbox.path(name), "w")), openSync("/dev/null")];
  const status = await run(...descriptors);
  for (const descriptor of descriptors) closeSync(descriptor);
  const files = readdirSync(sandbox.directory, { withFileTypes: true }).filter((entry) => entry.isFile());
  const contents = Object.fromEntries(files.map(({ name }) => [name, readFileSync(sandbox.path(name), "utf8")]));
  return { seen: { status, output: sandbox.read("~/out"), contents }, errors: sandbox.read("~/err") };
}

const REFUSED = /is not set|so its command did not run|nothing was run|^gitsh: .*Is a directory/m;

async function expectAsInBash(line: string) {
  const actual = await observe(async (...descriptors) => {
    const shell = shellWith(...descriptors);
    await survive(shell, () => runWithHabits(shell, line));
    return shell.scope.status;
  });
  if (REFUSED.test(actual.errors)) return;
  const expected = await observe(
    (stdout, stderr, stdin) =>
      Bun.spawn(["bash", "-c", line, "bash"], { cwd: sandbox.directory, env: sandbox.env, stdin, stdout, stderr })
        .exited,
  );
  expect(actual.seen).toEqual(expected.seen);
}

const SHARED = [
  ...[
    "a",
    "b.c",
    "-x",
    "=",
    ",",
    "%",
    "é",
    "@{u}",
    "^{}",
    "HEAD~2",
    "d/",
    "*",
    "?",
    "*.c",
    "''",
    '""',
    "'a  b'",
    '"*"',
  ],
  ...["$S", '"$S"', "${E}", '"$E"', "${G}", "${Q}", '"${Q}"', "'$S'", `"'"`, "'`'", "'a\\b'"],
  ...["$(echo a '  b')", '"$(args 1 2)"', "$(fails)", '$(echo "$G")', "$(true)", "$(args $(args x y))"],
];
const BASH_ONLY = [
  ...["\\ ", "\\a", "\\\\", "\\'", "\\*", "'\\'", "'\\\\'", '"\\a"', '"\\$"', '"\\`"', "$'a\\tb'", '$"a"', "\\\n"],
  ...[
    "#",
    "~",
    ":~",
    "!",
    "[aB]",
    "[",
    "]",
    "{a,b}",
    "{1..2}",
    "{",
    "}",
    "@{1,2}",
    "$S.c",
    "$S-x",
    "$?",
    "$#",
    "$1",
    "$@",
  ],
  ...["${N:-a b}", "${S// /_}", "${#S}", "$((1 + 2))", "`echo a  b`", '"`args a`"', "x>o", "x>>o", "x<a.c"],
];
const REDIRECTIONS = [
  "> o",
  ">>o",
  "2> p",
  "2>&1",
  ">&2",
  "< a.c",
  "<nope",
  '> "$S"',
  "> $S",
  ">B*",
  "&>o",
  "<<<a",
  "3>p",
];

function linesOf(pieces: readonly string[], frames: readonly string[]) {
  const word = fc.array(fc.constantFrom(...pieces), { minLength: 1, maxLength: 3 }).map((parts) => parts.join(""));
  const item = fc.oneof({ arbitrary: word, weight: 8 }, fc.constantFrom(...REDIRECTIONS));
  const command = fc
    .tuple(
      fc.constantFrom("args", "args", "fails", "S=1 args", "git rev-parse --sq-quote"),
      fc.array(item, { maxLength: 3 }),
    )
    .map(([name, items]) => [name, ...items].join(" "));
  // What goes on at the same time must not share a file, nor make one that the other's glob may see.
  const stage = fc.tuple(command, fc.constantFrom("", "", " | args", " | fails", "|args z"));
  const framed = fc
    .tuple(stage, fc.constantFrom(...frames))
    .map(([[first, rest], frame]) => frame.replace("…", () => first + (/>&2|2>&1/.test(first) ? "" : rest)));
  const joined = fc
    .tuple(fc.constantFrom("; ", " && ", " || ", "&&", "\n", " &&\n"), framed)
    .map((pair) => pair.join(""));
  return fc.tuple(framed, fc.array(joined, { maxLength: 2 })).map(([first, rest]) => first + rest.join(""));
}

test("a line of what both languages have gives bash's result, and gitsh runs most of them itself", async () => {
  const lexicon = await typedLexicon(shellWith(1, 2, 0));
  const own: boolean[] = [];
  await fc.assert(
    fc.asyncProperty(linesOf(SHARED, ["…"]), async (line) => {
      const verdict = whoseLine(lexicon, line);
      expect(verdict.owner).toBe("sh");
      own.push(languagesAgree(lexicon, verdict));
      await expectAsInBash(line);
    }),
    runs(200),
  );
  expect(own.filter(Boolean).length).toBeGreaterThan(own.length / 3);
});

test("a line of any of sh's pieces gives bash's result", async () => {
  const lexicon = await typedLexicon(shellWith(1, 2, 0));
  const frames = [
    "…",
    "…",
    "…",
    "…",
    "…",
    "(…\n)",
    "! …",
    "{ …\n}",
    "for v in 1 2; do …\ndone",
    "if …\nthen args y; fi",
  ];
  await fc.assert(
    fc.asyncProperty(linesOf([...SHARED, ...BASH_ONLY], frames), async (line) => {
      const { owner, isUnfinished } = whoseLine(lexicon, line);
      // A comment can swallow an operator and leave a word first, as in `a #&& b \` and then `c`.
      fc.pre(!(/[ \n]#/.test(line) && line.includes("\n")) && !/\\\n$/.test(line));
      expect([owner, isUnfinished()]).toEqual(["sh", false]);
      await expectAsInBash(line);
    }),
    runs(200),
  );
});

const SCRAPS = [
  ..."'\"`()\\;|<>#$*~ \n",
  " ",
  " ",
  "&&",
  "||",
  "$(",
  "${S",
  "}",
  "2>&1",
  "a",
  "args ",
  "; args ",
  "$S",
];

test("scraps of sh give bash's result, and are unfinished only where bash finds them so", async () => {
  const lexicon = await typedLexicon(shellWith(1, 2, 0));
  await fc.assert(
    fc.asyncProperty(textOf(SCRAPS, 6), async (scraps) => {
      const line = `args ${scraps}`;
      const { owner, isUnfinished, sh } = whoseLine(lexicon, line);
      // Process ids differ, and so does the order of what runs side by side.
      fc.pre(
        owner === "sh" && !sh.shSyntax.some(({ start }) => line[start] === "&") && !/\$\$|[<>]\(|\\\n?$/.test(line),
      );
      const { stderr } = sandbox.run(["bash", "-n"], { input: `${line}\n` });
      if (isUnfinished()) expect(stderr).not.toBe("");
      else if (/unexpected (EOF|end of file)|delimited by end-of-file/.test(stderr))
        expect(parseSh(`${line}\n`).problem).toBeDefined();
      else await expectAsInBash(line);
    }),
    runs(300),
  );
});

test("any text can be read as sh, to its end", () => {
  const keywords = [
    "if ",
    "then ",
    "fi",
    "for ",
    "do ",
    "done",
    "case ",
    " in ",
    ";;",
    "esac",
    "[[ ",
    " ]]",
    "<<",
    "`",
    "f()",
  ];
  fc.assert(
    fc.property(textOf([...LANGUAGE_PIECES, ...keywords]), (text) => {
      expect(parseSh(text).end).toBe(text.length);
    }),
    runs(3000),
  );
});

test("a line that starts with a bare git command stays gitsh's, unless gitsh would refuse it", async () => {
  const lexicon = await typedLexicon(shellWith(1, 2, 0));
  const pieces = [...LANGUAGE_PIECES, "<<", "\\'", "'", "'", '"', "((", "))", "; log ", "$(log ", ":math "];
  fc.assert(
    fc.property(textOf(pieces, 10), (rest) => {
      const line = `log ${rest}`;
      // A `$ ` starts an example, and `=<`, `>&`, `$((`, `f()` and a lone brace are sh's own.
      fc.pre(
        !parse(`${line}\n`).problem &&
          !/=[<>]|[<>]&|\n\s*\$ |\(\(|\(\s*\)|[;&|\n(]\s*[{}]/.test(line.replace(":math ((", "")),
      );
      const { owner, isUnfinished, sh } = whoseLine(lexicon, line);
      expect([owner, isUnfinished(), sh.source]).toEqual(["gitsh", false, `${line}\n`]);
    }),
    runs(3000),
  );
});
