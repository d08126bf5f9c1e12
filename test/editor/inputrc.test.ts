import { describe, expect, test } from "bun:test";
import { commandNames } from "../../src/editor/dispatch.ts";
import { loadInputrc } from "../../src/editor/keys/inputrc.ts";
import { parseKeyName, parseSequence } from "../../src/editor/keys/notation.ts";
import { Bench } from "./harness.ts";

function load(files: Record<string, string>, env: Record<string, string> = { INPUTRC: "/a" }) {
  return loadInputrc({
    env: { HOME: "/home", TERM: "xterm-256color", ...env },
    readFile: (path) => files[path],
    isCommand: (name) => commandNames.has(name),
  });
}

describe("notation", () => {
  test.each([
    ["\\C-a\\C-A\\C-?", "\x01\x01\x7f"],
    ["\\M-a\\M-\\C-a\\C-\\M-a", "\x1ba\x1b\x01\x1b\x01"],
    ["\\e\\\\\\\"\\'\\d\\t\\q", "\x1b\\\"'\x7f\tq"],
    ["\\033\\x41\\0", "\x1bA\0"],
    ["\\303\\251 é \\346", "é é \x1bf"],
  ])("%s", (notation, keys) => expect(parseSequence(notation)).toBe(keys));

  test.each([
    ["Control-u", "\x15"],
    ["meta-RUBOUT", "\x1b\x7f"],
    ["M-C-j", "\x1b\n"],
    ["C--", "\r"],
    ["SPC", " "],
    ["Hyper-x", undefined],
  ])("%s", (name, key) => expect(parseKeyName(name)).toBe(key));
});

describe("$if", () => {
  test.each([
    ["gitsh", true],
    ["GitSH", true],
    ["Bash", false],
    ["mode=emacs", true],
    ["mode=vi", false],
    ["term=xterm", true],
    ["term=xterm-256color", true],
    ["term=rxvt", false],
    ["version >= 7.0", true],
    ["version == 8.2", true],
    ["version < 8", false],
    ["version != 8.2", false],
    ["editing-mode != vi", true],
    ["show-mode-in-prompt == on", false],
  ])("%s", (condition, holds) => {
    const { variables } = load({
      "/a": `$if ${condition}\nset comment-begin yes\n$else\nset comment-begin no\n$endif`,
    });
    expect(variables["comment-begin"]).toBe(holds ? "yes" : "no");
  });

  test("an $else inside a branch not taken is not taken", () => {
    const { variables } = load({ "/a": "$if Bash\n$if Bash\n$else\nset comment-begin x\n$endif\n$endif" });
    expect(variables["comment-begin"]).toBe("#");
  });
});

describe("files", () => {
  const saying = (text: string) => `set comment-begin ${text}`;
  const said = (...args: Parameters<typeof load>) => load(...args).variables["comment-begin"];

  test("$INPUTRC, else ~/.inputrc, else /etc/inputrc", () => {
    const system = { "/etc/inputrc": saying("system") };
    const all = { ...system, "/home/.inputrc": saying("home"), "/a": saying("variable") };
    expect([said(all), said(all, {}), said(system, {})]).toEqual(["variable", "home", "system"]);
  });
  test("an include is found from the home directory, or from its file", () => {
    expect(said({ "/a": "$include ~/b\n$include /missing", "/home/b": "$include c", "/home/c": saying("c") })).toBe(
      "c",
    );
  });
  test("a byte order mark and carriage returns make no difference", () => {
    expect(said({ "/a": `\ufeff$if gitsh\r\n${saying("x")}\r\n$endif\r\n` })).toBe("x");
  });
  test("includes that multiply are cut short", () => {
    const files = Array.from({ length: 40 }, (_, index) => [`/${index}`, `$include /${index + 1}\n`.repeat(2)]);
    expect(load(Object.fromEntries(files), { INPUTRC: "/0" }).fault).toEndWith("more than 100 includes");
  });
  test.each([
    ['"\\C-a: undo', "expected a key, a colon, and a command or a macro"],
    ['"\\C-a": "text', "the macro has no closing quote"],
    ["Hyper-\x1b: undo", 'unknown key "Hyper-^["'],
    ["$endif", "$endif without $if"],
    ["$unless x", "unknown directive $unless"],
    ["$include /a", "/a includes itself"],
  ])("%s is reported, and the rest is read", (line, fault) => {
    const configuration = load({ "/a": `# first\n${line}\n${line}\n${saying("x")}` });
    expect([configuration.fault, configuration.variables["comment-begin"]]).toEqual([`/a: line 2: ${fault}`, "x"]);
  });
  test("what only bash has is passed over in silence", async () => {
    const bench = await new Bench({ inputrc: "set colored-stats on\nSpace: magic-space" }).type("a b\\r");
    expect([bench.warnings, bench.lines]).toEqual([[], ["a b"]]);
  });
});

describe("bindings", () => {
  test("every default names a command", () => {
    const sequences = Array.from({ length: 128 }, (_, code) => String.fromCharCode(code)).flatMap((key) =>
      ["", "\x1b", "\x18", "\x1b[", "\x1bO"].map((prefix) => prefix + key),
    );
    const bound = Object.values(load({}).keymaps).flatMap((keymap) => sequences.map((keys) => keymap.lookUp(keys)));
    expect(bound.filter((name) => name !== undefined && !commandNames.has(name))).toEqual([]);
  });

  test.each([
    ['$if gitsh\n"\\C-xq": "\\eb\\"\\ef\\""\n$endif', "a word\\C-xq\\r", ['a "word"']],
    ['"\\C-o": "one\\rtwo\\r"', "\\C-o", ["one", "two"]],
    ["set keymap emacs-ctlx\na: 'x'\nset keymap emacs-meta\na: 'y'", "\\C-xa\\ea\\r", ["xy"]],
    ['set editing-mode vi\n"jk": vi-movement-mode', "ajbjk0x\\r", ["jb"]],
    ['set editing-mode vi\nset keymap vi-command\n"H": "0"', "ab\\eHx\\r", ["b"]],
    ['"a": "aa"', "xay\\r", ["xy"]],
    ['"a": "b"\n"b": "a"', "xay\\r", ["xy"]],
  ])("%j", async (inputrc, keys, lines) => {
    expect((await new Bench({ inputrc }).type(keys)).lines).toEqual(lines);
  });

  test("a key that starts a longer sequence stands alone after keyseq-timeout", async () => {
    const bench = await new Bench({ inputrc: 'set keyseq-timeout 1\n"jk": "!"' }).type("j");
    expect((await bench.type("k")).screen).toBe("$ jk¦");
  });

  test("C-x C-r reads the file again", async () => {
    const bench = await new Bench({ inputrc: '"x": "old"' }).type("x");
    bench.files["/inputrc"] = "set editing-mode vi\n$oops";
    await bench.type("\\C-x\\C-rx\\e0x\\r");
    expect([bench.lines, bench.warnings]).toEqual([["ldx"], ["/inputrc: line 2: unknown directive $oops"]]);
  });
});
