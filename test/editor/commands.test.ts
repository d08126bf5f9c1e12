import { describe, expect, test } from "bun:test";
import { Bench } from "./harness.ts";

const history = ["add -p src/main.ts", "commit -m 'one\ntwo'", "log --oneline main", "push origin topic"];

type Row = [before: string, keys: string, after: string];

/** `¦` is the cursor. The text is pasted and the cursor walked into place; afterwards one is typed to find it. */
function table(rows: Row[], { inputrc = "", vi = false } = {}) {
  test.each(rows)("%j %s", async (before, keys, after) => {
    const bench = new Bench({
      history,
      inputrc: vi ? `set editing-mode vi\n${inputrc}` : inputrc,
      host: { isComplete: () => true },
    });
    const [left, right] = before.split("¦");
    const steps = [...new Intl.Segmenter().segment(right)].length;
    bench.send(`\x1b[200~${left}${right}\x1b[201~${"\x1b[D".repeat(vi ? steps - 1 : steps)}`);
    await bench.type(vi ? `\\e${keys}i¦\\r` : `${keys}¦\\r`);
    expect(bench.lines).toEqual([after]);
  });
}

describe("graphemes are edited whole", () => {
  table([
    ["ae\u0301¦", "\\d", "a¦"],
    ["a👩‍👩‍👧¦b", "\\C-b", "a¦👩‍👩‍👧b"],
    ["🇫🇷🇩🇪¦", "\\d", "🇫🇷¦"],
    ["¦👍🏽x", "\\C-d", "¦x"],
    ["日😀¦", "\\C-t", "😀日¦"],
    ["¦e\u0301te\u0301 x", "\\ec", "E\u0301te\u0301¦ x"],
    ["¦straße", "\\eu", "STRASSE¦"],
    ["한국어 привет¦", "\\eb\\eb\\ef", "한국어¦ привет"],
  ]);
  table(
    [
      ["¦héllo wörld 日本", "2w", "héllo wörld ¦日本"],
      ["¦😀😀😀", "2rx", "x¦x😀"],
      ["¦é😀ß", "x$p", "😀ß¦é"],
    ],
    { vi: true },
  );
});

describe("text of several lines", () => {
  table([
    ["one\ntw¦o\nthree", "\\C-a", "one\n¦two\nthree"],
    ["one\ntw¦o\nthree", "\\C-e", "one\ntwo¦\nthree"],
    ["one\ntw¦o\nthree", "\\C-k\\C-k", "one\ntw¦three"],
    ["one\ntw¦o", "\\C-u\\C-u", "one¦o"],
    ["first\nx\nthir¦d", "\\C-p\\C-p", "firs¦t\nx\nthird"],
    ["日本語\nabcd¦e", "\\e[A", "日本¦語\nabcde"],
    ["one\ntwo¦", "\\C-p\\C-p", "push origin topic¦"],
    ["one\ntwo¦", "\\e[5~", "one¦\ntwo"],
    ["¦", "\\e3\\C-p\\C-p", "comm¦it -m 'one\ntwo'"],
  ]);
  table(
    [
      ["one\nt¦wo\nthree", "dd", "one\n¦three"],
      ["one\nt¦wo", "dd", "on¦e"],
      ["one\nt¦wo\nthree", "Sx\\e", "one\n¦x\nthree"],
      ["a ¦one\ntwo", "dw", "a¦ \ntwo"],
      ["o¦ne\ntwo", "9x", "¦o\ntwo"],
      ["o¦ne\ntwo", "$j", "one\ntw¦o"],
    ],
    { vi: true },
  );
  test("a comment covers every line", async () => {
    expect((await new Bench().type("a\\C-v\\nb\\e#")).lines).toEqual(["#a\n#b"]);
  });
  test("Enter adds a line at the end, or splits an earlier one", async () => {
    expect((await new Bench().type("'ab\\C-b\\rc\\C-p\\r")).screen).toBe("$ '\n> ¦ab\n> c");
  });
  test("Enter in vi's command mode goes on in insert mode", async () => {
    expect((await new Bench({ inputrc: "set editing-mode vi" }).type("'a\\e\\rb'\\r")).lines).toEqual(["'a\nb'"]);
  });
});

describe("commands with no key of their own", () => {
  const names = {
    a: "kill-region",
    b: "copy-region-as-kill",
    c: "kill-whole-line",
    d: "unix-filename-rubout",
    f: "copy-backward-word",
    g: "universal-argument",
    h: "history-substring-search-backward",
    i: "forward-backward-delete-char",
    j: "shell-kill-word",
    k: "vi-editing-mode",
  };
  table(
    [
      ["a¦bcd", "\\C-@\\C-f\\C-f\\C-xa", "a¦d"],
      ["a¦bcd", "\\C-@\\C-e\\C-xb\\C-y", "abcdbcd¦"],
      ["a¦b", "\\C-xc", "¦"],
      ["add src/editor/¦", "\\C-xd", "add src/¦"],
      ["one two¦", "\\C-xf\\C-y", "one twotwo¦"],
      ["¦", "\\C-xgx\\C-xg\\C-xgy", `xxxx${"y".repeat(16)}¦`],
      ["¦", "\\C-xg3\\C-xg7", "777¦"],
      ["main¦", "\\C-xh\\C-xh", "add -p src/main.ts¦"],
      ["ab¦", "\\C-xi", "a¦"],
      ["¦a/b c", "\\C-xj", "¦ c"],
      ["one two¦", "\\C-xk\\ebi", "one ¦two"],
    ],
    {
      inputrc: Object.entries(names)
        .map(([key, name]) => `"\\C-x${key}": ${name}`)
        .join("\n"),
    },
  );
});

describe("keys", () => {
  table([
    ["a¦", "\\e[15~\\e[1;2P\\e[[A\\eOP\\e[<0;1;1M", "a¦"],
    ["a b¦", "\\eB", "a ¦b"],
    ["a b¦", "\\e\\e[D", "a ¦b"],
    ["a¦", "\\C-\\\\", "a¦"],
    ["a¦", "\\C-v\\C-c", "a\x03¦"],
    ["¦", "\\e9999999x", "x¦"],
    ["¦", "\\C-x(ab\\C-b\\C-x)\\e2\\C-xe", "aaa¦bbb"],
    ["¦abc", "\\e[2~xy\\d\\e[2~", "x¦ c"],
  ]);
  test.each(["\\e", "\\C-x", "\\C-v", "\\C-]", "\\e2", "\\C-r\\C-j"])(
    "a paste after %s is still only text",
    async (keys) => {
      const bench = await new Bench().type(`${keys}\\e[200~a\\rb\\e[201~`);
      expect(bench.screen).toBe("$ a\n> b¦");
    },
  );
  test.each(["d", "f", "r", ""])("a paste after vi's %j is still only text", async (keys) => {
    const bench = await new Bench({ inputrc: "set editing-mode vi" }).type(`\\e${keys}\\e[200~a\\rb\\e[201~`);
    expect(bench.screen).toBe("$ a\n> ¦b");
  });
  test.each(["a", "\\C-rpu", "\\e3", "\\C-x", "\\e[1;", "\\C-]", "'a\\r"])(
    "Ctrl-C after %s drops it all",
    async (keys) => {
      const bench = await new Bench({ history }).type(`${keys}\\C-cb\\r`);
      expect(bench.results).toEqual([{ kind: "interrupted" }, { kind: "line", text: "b" }]);
    },
  );
  test.each(["a", "\\C-rpu", "\\e[200~a", "\\C-v", "\\e\\e"])(
    "a terminal closed after %s ends the input",
    async (keys) => {
      const bench = await new Bench({ history }).type(keys);
      await bench.close();
      expect(bench.results).toEqual([{ kind: "end" }]);
    },
  );
  test("Ctrl-C gets out of a paste that never ends, but is text within one that does", async () => {
    expect((await new Bench().type("\\e[200~a\\C-c")).results).toEqual([{ kind: "interrupted" }]);
    expect((await new Bench().type("\\e[200~a\\C-c\\e[201~\\r")).lines).toEqual(["a\x03"]);
  });
  test("a huge count replays a keyboard macro only so often", async () => {
    const bench = await new Bench().type("\\C-x(a\\C-b\\C-x)\\e999999\\C-xe\\r");
    expect(bench.lines).toEqual(["a".repeat(5001)]);
  });
  test("Ctrl-D ends the input only on an empty line", async () => {
    const bench = await new Bench().type("a\\C-d\\C-a\\C-d");
    expect(bench.results).toEqual([]);
    expect((await bench.type("\\C-d")).results).toEqual([{ kind: "end" }]);
  });
});

describe("history", () => {
  test("edits to an entry last until the line ends", async () => {
    const bench = await new Bench({ history }).type("new\\C-p!\\C-n\\C-p\\r\\C-p\\r");
    expect(bench.lines).toEqual(["push origin topic!", "push origin topic"]);
  });
  test("Ctrl-O runs an entry and offers the next", async () => {
    const bench = await new Bench({ history: ["a", "b", "c"] }).type("\\e<\\C-o\\C-o\\r");
    expect(bench.lines).toEqual(["a", "b", "c"]);
  });
  test("an incremental search shows its pattern, its match and its failure", async () => {
    const bench = await new Bench({ history, columns: 60 }).type("\\C-rmai");
    expect(bench.screen).toBe("(reverse-i-search)`mai': log --oneline ¦main");
    expect(bench.emulator.buffer.active.getLine(0)?.getCell(39)?.isInverse()).toBeTruthy();
    expect((await bench.type("z")).screen).toBe("(failed reverse-i-search)`maiz': log --oneline ¦main");
    expect((await bench.type("\\r")).screen).toBe("$ log --oneline main\n$ ¦");
  });
});

describe("the user's editor", () => {
  test.each([
    ["runs what it saves", "b\n", ["b"], "$ b\n$ ¦"],
    ["leaves the line alone if it fails", undefined, [], "$ a¦"],
    ["runs nothing if the file is emptied", "\n", [], "$ ¦"],
  ])("%s", async (_name, saved, lines, screen) => {
    const bench = await new Bench({ host: { editExternally: async () => saved } }).type("a\\C-x\\C-e");
    expect([bench.lines, bench.screen]).toEqual([lines, screen]);
  });
});

describe("a suggestion", () => {
  const host = { suggest: (text: string) => history.findLast((entry) => entry.startsWith(text)) };
  test.each([
    ["lo", "$ lo¦g --oneline main"],
    ["lo\\e[C", "$ log --oneline main¦"],
    ["lo\\e[F", "$ log --oneline main¦"],
    ["lo\\ef\\ef", "$ log --oneline¦ main"],
    ["lo\\C-b", "$ l¦o"],
    ["lo\\C-a\\C-e", "$ lo¦g --oneline main"],
    ["lo\\C-c", "$ lo^C\n$ ¦"],
    ["com", "$ com¦mit -m 'one\n> two'"],
  ])("%s", async (keys, screen) => {
    expect((await new Bench({ host }).type(keys)).screen).toBe(screen);
  });
  test("leaves no trace after Enter", async () => {
    const bench = await new Bench({ host }).type("com");
    expect((await bench.type("\\r")).screen).toBe("$ com\n$ ¦");
  });
  test("is not offered for a recalled entry", async () => {
    expect((await new Bench({ host, history: ["log"] }).type("\\C-p\\C-e")).screen).toBe("$ log¦");
  });
  test("is taken in vi's insert mode, and gone in command mode", async () => {
    const bench = new Bench({ host, inputrc: "set editing-mode vi" });
    expect((await bench.type("lo\\e$l")).screen).toBe("$ l¦o");
    expect((await bench.type("a\\e[C")).screen).toBe("$ log --oneline main¦");
  });
});
