import { expect, test } from "bun:test";
import fc from "fast-check";
import { commandNames } from "../../src/editor/dispatch.ts";
import { loadInputrc } from "../../src/editor/keys/inputrc.ts";
import { Keyboard } from "../../src/editor/keys/keyboard.ts";
import { printable } from "../../src/editor/printable.ts";
import { promptCells } from "../../src/editor/screen/cells.ts";
import { type Frame, visibleFrame } from "../../src/editor/screen/frame.ts";
import { AnsiPainter } from "../../src/editor/screen/painter.ts";
import { runs } from "../support/arbitraries.ts";
import { Bench, createEmulator } from "./harness.ts";

const RUNS = runs(150);

const history = ["log --oneline", "commit -m 'a\nb'", "add 日本語/😀 e\u0301", "x".repeat(300)];
const words = { alpha: "first", alps: "", 日本: "wide", beta: "\x1b[2J" };
const host = { suggest: (text: string) => history.find((entry) => entry.startsWith(text)) };
const size = fc.record({ columns: fc.integer({ min: 2, max: 30 }), rows: fc.integer({ min: 1, max: 8 }) });

const ascii = fc.integer({ min: 0, max: 127 }).map((code) => String.fromCharCode(code));
const text = fc.constantFrom("a", "l", "co", " ", "'", "日", "😀", "e\u0301", "(x)", "several words here");
const names = [...commandNames];
const BIND_ALL = ["emacs", "vi-insert", "vi-command"]
  .flatMap((keymap) => [`set keymap ${keymap}`, ...names.map((name, index) => `"\\e[${index}z": ${name}`)])
  .join("\n");

test("any keys leave a working editor, and text that is well formed", async () => {
  const key = fc.oneof(
    ascii,
    text,
    ascii.map((character) => `\x1b${character}`),
    fc.nat(names.length - 1).map((index) => `\x1b[${index}z`),
    fc.constantFrom("\x1b[200~", "\x1b[201~", "\x1b-", "\x1b99", "\x1b"),
    fc.uint8Array({ maxLength: 3 }),
  );
  const property = fc.asyncProperty(
    fc.array(fc.array(key, { maxLength: 8 }), { maxLength: 12, size: "max" }),
    size,
    fc.constantFrom("emacs", "vi"),
    fc.constantFrom("xterm", "dumb"),
    async (chunks, { columns, rows }, mode, TERM) => {
      const inputrc = `${BIND_ALL}\nset editing-mode ${mode}\nset keyseq-timeout 1`;
      const bench = new Bench({ columns, rows, inputrc, history, words, host, env: { TERM } });
      for (const chunk of [...chunks, ["\x1b[201~\x03\x03"]]) {
        bench.send(Buffer.concat(chunk.map((keys) => Buffer.from(keys))));
        await bench.idle();
      }
      await bench.type("\\C-cok\\r");
      await bench.close();
      expect(bench.lines.at(-1)).toBe("ok");
      expect(bench.lines.filter((line) => !line.isWellFormed())).toEqual([]);
      if (TERM === "dumb") expect(bench.writes.join("")).not.toContain("\x1b");
    },
  );
  await fc.assert(property, RUNS);
});

test("painting only the changes leaves each frame on the screen, with its wrapped rows linked", async () => {
  const edit = fc.record({
    at: fc.nat(),
    removes: fc.nat(4),
    inserts: fc.array(fc.oneof(text, fc.constantFrom("\n", "\t", "\x01")), { maxLength: 2 }),
    cursor: fc.nat(),
    rowsBelow: fc.constantFrom(0, 0, 2),
  });
  const property = fc.asyncProperty(fc.array(edit, { maxLength: 20, size: "max" }), size, async (edits, size) => {
    const emulator = createEmulator(size.columns, size.rows);
    const painter = new AnsiPainter({ rewraps: false });
    const pieces: string[] = [];
    let frame: Frame | undefined;
    for (const { at, removes, inserts, cursor, rowsBelow } of edits) {
      pieces.splice(at % (pieces.length + 1), removes % 3 === 0 ? removes : 0, ...inserts);
      const view = {
        prompt: promptCells("\x1b]133;A\x07\x1b[1m$\x1b[m "),
        continuation: promptCells(">"),
        text: pieces.join(""),
        cursor: pieces.slice(0, cursor % (pieces.length + 2)).join("").length,
        spans: [{ start: 0, end: at % 9, style: "\x1b[31m" }],
        below: (height: number) => Array(Math.min(height, rowsBelow)).fill(promptCells("m")),
      };
      frame = visibleFrame(view, size, frame);
      await new Promise<void>((resolve) => emulator.write(painter.paint(frame), resolve));
      const screen = emulator.buffer.active;
      const rows = Array.from({ length: screen.length }, (_, row) => screen.getLine(row));
      expect(rows.map((row) => [row.translateToString().trimEnd(), row.isWrapped])).toEqual(
        rows.map((_, row) => {
          const { cells = [], continues = false } = frame.rows[row] ?? {};
          return [
            cells
              .map((cell) => (cell.width > 0 ? cell.text : ""))
              .join("")
              .trimEnd(),
            continues,
          ];
        }),
      );
      expect({ row: screen.cursorY, column: screen.cursorX }).toEqual(frame.cursor);
    }
  });
  await fc.assert(property, RUNS);
});

test("bytes decode to the same text however they are split", async () => {
  const property = fc.asyncProperty(fc.uint8Array({ maxLength: 40 }), async (bytes) => {
    const input = Buffer.concat([bytes, Buffer.from(".")]);
    let taken = 0;
    const take = () => (taken < input.length ? input.subarray(taken, ++taken) : undefined);
    const keyboard = new Keyboard({ take, wait: async () => take() });
    let keys = "";
    for (let key = await keyboard.nextKey(); key !== undefined; key = await keyboard.nextKey()) keys += key;
    expect(keys).toBe(new TextDecoder("utf-8", { ignoreBOM: true }).decode(input));
  });
  await fc.assert(property, RUNS);
});

test("any inputrc loads, with at most one printable line about it", () => {
  const pieces =
    "$if |$else|$endif|$include |/a|set |keymap |editing-mode |vi|version|>=|=|\"|'|\\|\\C-|\\M-|\\x|\\7|: |C-|undo|\n|\n";
  const piece = fc.oneof(
    { arbitrary: fc.constantFrom(...pieces.split("|")), weight: 4 },
    fc.string({ unit: "binary", maxLength: 3 }),
  );
  const property = fc.property(fc.array(piece, { maxLength: 60, size: "max" }), (parts) => {
    const { fault = "" } = loadInputrc({
      env: { INPUTRC: "/a" },
      readFile: () => parts.join(""),
      isCommand: () => true,
    });
    expect(fault).toBe(printable(fault));
  });
  fc.assert(property, RUNS);
});
