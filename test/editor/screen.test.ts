import { describe, expect, test } from "bun:test";
import { printable } from "../../src/editor/printable.ts";
import { Bench, PROMPT } from "./harness.ts";

const paste = (text: string) => `\x1b[200~${text}\x1b[201~`;
const count = (bench: Bench, text: string) => bench.writes.join("").split(text).length - 1;

async function keyByKey(bench: Bench, ...keys: string[]) {
  for (const key of keys) await bench.type(key);
  return bench;
}

describe("wrapping", () => {
  test("the cursor moves on to the next row when one is full, and comes back", async () => {
    const bench = await keyByKey(new Bench({ columns: 6 }), ..."abcd");
    expect(bench.screen).toBe("$ abcd\n¦");
    expect((await bench.type("\\d")).screen).toBe("$ abc¦");
  });
  test("a line that fills its row leaves no blank one", async () => {
    expect((await keyByKey(new Bench({ columns: 6 }), "abcd", "\\r")).screen).toBe("$ abcd\n$ ¦");
  });
  test("a wide character is not split", async () => {
    const bench = await keyByKey(new Bench({ columns: 6 }), "a日本", "\\C-b");
    expect(bench.screen).toBe("$ a日\n¦本");
    expect((await keyByKey(bench, "\\C-a", "\\C-d")).screen).toBe("$ ¦日本");
  });
  test("wrapped rows are copied as one line", async () => {
    const bench = await keyByKey(new Bench({ columns: 6 }), ..."abcde", "\\d", ..."efghijkl", "\\r");
    expect(bench.transcript).toBe("$ abcdefghijkl\n$");
  });
});

describe("text taller than the screen", () => {
  const lines = Array.from({ length: 9 }, (_, index) => `line${index}`);
  test("scrolls only as far as the cursor makes it, and is left whole", async () => {
    const bench = new Bench({ rows: 3 });
    bench.send(paste(lines.join("\n")));
    await bench.settle();
    expect(bench.screen).toBe("> line6\n> line7\n> line8¦");
    expect((await bench.type("\\e3\\C-p")).screen).toBe("> line5¦\n> line6\n> line7");
    expect((await bench.type("\\C-n")).screen).toBe("> line5\n> line6¦\n> line7");
    expect((await bench.type("\\r")).transcript).toBe(`$ ${lines.join("\n> ")}\n$`);
  });
  test("a very long line wraps where it would if it were all laid out", async () => {
    const bench = new Bench({ columns: 10, rows: 3 });
    expect((await bench.type("0123456789".repeat(500))).screen).toBe("8901234567\n8901234567\n89¦");
    expect((await bench.type("\\C-a")).screen).toBe("$ ¦01234567\n8901234567\n8901234567");
  });
  test.each([
    ["one line", "x".repeat(1_000_000)],
    ["many lines", "a line of text\n".repeat(70_000)],
  ])("a megabyte in %s is painted a screenful at a time", async (_name, text) => {
    const bench = new Bench();
    bench.send(paste(text));
    await keyByKey(bench, "\\C-b", "y");
    expect(bench.screen).toContain("y¦");
    expect(bench.writes.join("").length).toBeLessThan(2000);
  });
});

describe("writes", () => {
  test("a key at the end of the line is echoed and nothing more", async () => {
    const bench = await new Bench().type("abc");
    const before = bench.writes.length;
    expect((await bench.type("d")).writes.slice(before)).toEqual(["d"]);
  });
  test("keys that arrive together make one frame", async () => {
    const bench = await new Bench().type("abc");
    const before = bench.writes.length;
    expect((await bench.type("\\C-ax\\C-ey\\C-b")).writes.length - before).toBe(1);
  });
  test("the prompt starts below output with no final line break, and right at a fresh row", async () => {
    expect((await new Bench({ before: "partial" }).type("a")).screen).toBe("partial\n$ a¦");
    expect((await new Bench({ before: "whole\n" }).type("a")).screen).toBe("whole\n$ a¦");
    expect((await new Bench({ before: "full", columns: 4 }).type("a")).screen).toBe("full\n$ a¦");
  });
  test("control characters are spelled out", async () => {
    const bench = new Bench({ columns: 60, history: ["a\x1b[2Jb\x9b\u202e\tc\u200b"] });
    expect((await bench.type("\\C-p")).screen).toBe("$ a^[[2Jb<U+009B><U+202E>       c<U+200B>¦");
    expect(printable("\0\x7f\ud800😀\n")).toBe("^@^?<U+D800>😀^J");
  });
  test.each([
    ["audible", "\x07"],
    ["visible", "\x1b[?5h"],
  ])("the %s bell", async (style, code) => {
    expect(count(await new Bench({ inputrc: `set bell-style ${style}` }).type("\\d"), code)).toBe(1);
    expect(count(await new Bench({ inputrc: "set bell-style none" }).type("\\d"), code)).toBe(0);
  });
});

describe("the prompt", () => {
  const [start, end] = ["\x1b]133;A\x07", "\x1b]133;B\x07"];
  const marked = (text: string) => ({ ...PROMPT, text: `${start}\x1b[31m${text}\x1b[m ${end}` });

  test("is repainted in place, without sending its marks again", async () => {
    const bench = await new Bench({ prompt: marked("top\nmain?") }).type("ab\\C-b");
    bench.editor.setPrompt(marked("TOP\nmain@"));
    await keyByKey(bench, "\\C-a", "x");
    expect(bench.screen).toBe("TOP\nmain@ x¦ab");
    expect([count(bench, start), count(bench, end)]).toEqual([1, 1]);
  });
  test("is one prompt through a search", async () => {
    const bench = await keyByKey(new Bench({ prompt: marked("main@") }), "\\C-r", "a", "\\C-g");
    expect([bench.screen, count(bench, start)]).toEqual(["main@ ¦", 1]);
  });
  test("has the mode in front of its last line", async () => {
    const inputrc = "set editing-mode vi\nset show-mode-in-prompt on\nset vi-cmd-mode-string \\1\\e[2 q\\2:";
    const bench = await new Bench({ prompt: marked("top\n$"), inputrc }).type("ab");
    expect(bench.screen).toBe("top\n(ins)$ ab¦");
    expect([(await bench.type("\\e0")).screen, count(bench, "\x1b[2 q")]).toEqual(["top\n:$ ¦ab", 1]);
  });
  test("moves down for a warning", async () => {
    const bench = await new Bench({ columns: 8 }).type("abcdefgh");
    bench.editor.printAbove("oh");
    await bench.render();
    expect(bench.screen).toBe("oh\n$ abcdef\ngh¦");
  });
  test("goes to the top on Ctrl-L", async () => {
    expect((await keyByKey(new Bench({ before: "old\n" }), "a", "\\C-l")).screen).toBe("$ a¦");
  });
});

describe("resizing", () => {
  test.each([
    ["leaves the cursor's line alone", "xterm", false],
    ["wraps it again", "tmux-256color", true],
  ])("on a terminal that %s", async (_name, TERM, reflowCursorLine) => {
    const bench = new Bench({ columns: 10, before: "above\n", env: { TERM } });
    bench.emulator.options.reflowCursorLine = reflowCursorLine;
    await bench.type("abcdefghijklmnopqrstuvw");
    // This emulator rewraps the text but does not carry the cursor along, as the terminals that rewrap do.
    const resize = (columns: number, cursorRow: number) => {
      if (reflowCursorLine) bench.writes.push(`\x1b[${cursorRow + 1}H`);
      return bench.resize(columns, 10);
    };
    await resize(30, 1);
    expect(bench.screen).toBe("above\n$ abcdefghijklmnopqrstuvw¦");
    await resize(7, 4);
    expect(bench.screen).toBe("above\n$ abcde\nfghijkl\nmnopqrs\ntuvw¦");
  });
});

describe("a terminal that disagrees about widths", () => {
  // The emulator gives the family six cells, and the heart one.
  test.each(["👨‍👩‍👧", "❤️", "🇩🇪", "👍🏽"])("%s damages nothing around it", async (cluster) => {
    for (let columns = 5; columns < 16; columns++) {
      const bench = new Bench({ columns, before: "top\n" });
      await keyByKey(bench, "x", " ", cluster, ..." end", "\\C-a", "Z", "\\C-e", "!");
      expect(bench.screen.replace(/[^!-~¦]/gu, "")).toBe("top$Zxend!¦");
      await keyByKey(bench, "\\e5\\C-b", "\\d");
      expect(bench.transcript).toBe("top\n$ Zx  end!");
    }
  });

  test("spacing marks keep their cells", async () => {
    expect((await keyByKey(new Bench(), "x किताब end", "\\C-a", "Z")).screen).toBe("$ Z¦x किताब end");
  });
});

describe.each(["dumb", "", undefined])("with TERM as %p", (TERM) => {
  const dumb = { env: { TERM }, history: ["status"], words: { apple: "", avocado: "" } };

  test("is edited with backspaces, and sent no escape code", async () => {
    const bench = await keyByKey(new Bench(dumb), ..."abd", "\\C-b", "c", "\\C-a", "\\C-d");
    expect(bench.screen).toBe("$ ¦bcd");
    await keyByKey(bench, "\\C-p", "\\r", "'a", "\\r", "b'", "\\r", "a", "\\t");
    expect(bench.screen).toBe("$ status\n$ 'a\n> b'\n$ a\n  apple    avocado\n$ a¦");
    expect(count(await keyByKey(bench, "\\C-l", "\\C-r", "s", "\\C-c"), "\x1b")).toBe(0);
  });
  test("shows a long line once, though it outgrows the screen", async () => {
    const bench = await keyByKey(new Bench({ ...dumb, columns: 6, rows: 2 }), ..."abcdefghijklmno", "\\r");
    expect(bench.transcript).toBe("$ abc\ndefgh\nijklm\nno\n$");
  });
  test("shows the line afresh to change an earlier row", async () => {
    const bench = await keyByKey(new Bench({ ...dumb, columns: 6 }), "abcde", "\\C-a", "x", "\\r");
    expect(bench.screen).toBe("$ abc\nde\n$ xab\ncde\n$ ¦");
  });
});
