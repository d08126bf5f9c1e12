import { describe, expect, test } from "bun:test";
import type { Completion, CompletionRequest } from "../../src/editor/host.ts";
import { Bench, completionOf, PROMPT } from "./harness.ts";

const prompt = { ...PROMPT, styles: { suggestion: "", description: "", selection: "", match: "" } };
const plain = { main: "", master: "", merge: "", topic: "", "release-1": "", "release-2": "" };
const described = { "--all": "every file", "--amend": "change the last commit, and its message" };
const many = Object.fromEntries(Array.from({ length: 5000 }, (_, index) => [`b${index}`, `subject ${index}`]));

describe("Tab", () => {
  test.each([
    ["t\\t", "$ topic ¦"],
    ["x\\t", "$ x¦"],
    ["r\\t", "$ release-¦"],
    ["m\\t", "$ m¦\n  main    master  merge"],
    ["m\\t\\t\\t", "$ m¦\n  main  > master  merge"],
    ["m\\t\\e[Z", "$ m¦\n  main    master> merge"],
    ["m\\t\\e[B\\e[C\\e[C\\e[D\\r", "$ master ¦"],
    ["m\\t\\ta", "$ ma¦\n  main    master"],
    ["m\\tai\\t", "$ main ¦"],
    ["m\\tx", "$ mx¦"],
    ["m\\tx\\d", "$ m¦\n  main    master  merge"],
    ["m\\t\\d", "$ ¦"],
    ["m\\t ", "$ m ¦"],
    ["m\\t\\t\\t -q", "$ master -q¦"],
    ["m\\t\\C-a", "$ ¦m"],
    ["m\\t\\t\\C-g", "$ m¦"],
    ["m\\t\\t\\e\\r", "$ m\n$ ¦"],
    ["m\\t\\r", "$ m\n$ ¦"],
    ["m\\t\\C-c", "$ m^C\n$ ¦"],
    ["r\\e?", "$ r¦\n  release-1  release-2"],
    ["t\\t\\rr\\t2\\rx", "$ topic\n$ release-2\n$ x¦"],
    ["t end\\C-a\\C-f\\t", "$ topic ¦ end"],
  ])("%s", async (keys, screen) => {
    expect((await new Bench({ words: plain, prompt }).type(keys)).screen).toBe(screen);
  });

  test("show-all-if-ambiguous opens the menu with the prefix", async () => {
    const bench = new Bench({ words: plain, inputrc: "set show-all-if-ambiguous on" });
    expect((await bench.type("r\\t")).screen).toBe("$ release-¦\n  release-1  release-2");
  });

  test("menu-complete goes round the candidates and back to what was typed", async () => {
    const bench = new Bench({ words: plain, inputrc: "TAB: menu-complete" });
    await bench.type("ma\\t\\rma\\t\\t\\rma\\t\\t\\t\\rma\\e[Z\\r");
    expect(bench.lines).toEqual(["main ", "master ", "ma", "master "]);
  });

  test("menu-complete-display-prefix starts from the common prefix", async () => {
    const bench = new Bench({ words: plain, inputrc: "TAB: menu-complete\nset menu-complete-display-prefix on" });
    await bench.type("r\\t\\rr\\t\\t\\rr\\t\\t\\t\\t\\rt\\t\\r");
    expect(bench.lines).toEqual(["release-", "release-1 ", "release-", "topic "]);
  });

  test.each([
    ["top", "$ topic ¦"],
    ["top x", "$ topic¦ x"],
    ["topaz", "$ topic ¦az"],
    ["rel", "$ release-¦"],
  ])("skip-completed-text within %p", async (text, screen) => {
    const bench = new Bench({ words: plain, inputrc: "set skip-completed-text on" });
    expect((await bench.type(`${text}\\C-a\\C-f\\t`)).screen).toBe(screen);
  });

  test("a guess is shown, and only a second Tab inserts it", async () => {
    const complete = async () => ({ ...completionOf({ topic: "" }, "t", 1), commonPrefix: undefined, isGuess: true });
    const bench = new Bench({ host: { complete } });
    expect((await bench.type("t\\t")).screen).toBe("$ t¦\n  topic");
    expect((await bench.type("\\t")).screen).toBe("$ topic ¦");
  });

  test("passes on completion-ignore-case", async () => {
    const asked: boolean[] = [];
    const complete = async ({ ignoreCase }: CompletionRequest) => {
      asked.push(ignoreCase);
      return completionOf({}, "", 0);
    };
    for (const inputrc of ["", "set completion-ignore-case on"])
      await new Bench({ inputrc, host: { complete } }).type("\\t");
    expect(asked).toEqual([false, true]);
  });
});

describe("the menu", () => {
  test("cuts descriptions to fit", async () => {
    const bench = await new Bench({ words: described }).type("--a\\t");
    expect(bench.screen).toBe("$ --a¦\n  --all    every file\n  --amend  change the last commit, and…");
  });

  test("marks the selection with its style where there is one", async () => {
    const bench = await new Bench({ words: plain }).type("m\\t\\t\\t");
    const row = bench.emulator.buffer.active.getLine(1);
    expect(bench.screen).toBe("$ m¦\n  main    master  merge");
    expect([2, 10, 18].map((column) => Boolean(row?.getCell(column)?.isInverse()))).toEqual([false, true, false]);
  });

  test("spells out control characters", async () => {
    const bench = await new Bench({ words: { "a\x1b[2J": "x\ny", b: "" } }).type("\\t");
    expect(bench.screen).toBe("$ ¦\n  a^[[2J  x^Jy\n  b");
  });

  test("fits the screen, and asks only about the candidates on show", async () => {
    const asked: number[] = [];
    const complete = async ({ text, cursor }: CompletionRequest): Promise<Completion> => {
      const completion = completionOf(many, text, cursor);
      const describe = (indexes: readonly number[]) => {
        asked.push(...indexes);
        return completion.describe(indexes);
      };
      return { ...completion, describe };
    };
    const bench = await new Bench({ rows: 4, prompt, host: { complete } }).type("b\\t");
    expect(bench.screen).toBe("$ b¦\n  b0  subject 0\n  b1  subject 1\n  1-2 of 5000, 4998 more");
    await bench.type("\\e[A");
    expect(bench.screen).toBe("$ b¦\n  b4998  subject 4998\n> b4999  subject 4999\n  4999-5000 of 5000");
    await bench.type("\\e[5~");
    expect(bench.screen).toBe("$ b¦\n  b4996  subject 4996\n> b4997  subject 4997\n  4997-4998 of 5000, 2 more");
    expect(asked.length).toBeLessThan(20);
  });

  test("does not wait for descriptions that never come", async () => {
    const complete = async ({ text, cursor }: CompletionRequest) => ({
      ...completionOf(plain, text, cursor),
      describe: () => new Promise<string[]>(() => {}),
    });
    expect((await new Bench({ host: { complete } }).type("m\\t")).screen).toBe("$ m¦\n  main    master  merge");
  });
});

describe("with a candidate selected", () => {
  const VI = "set editing-mode vi\nset keymap vi-insert\n";

  test.each([
    [`${VI}RETURN: "\\e\\n"`, "\\r"],
    [`${VI}"\\C-o": "\\e0iyes \\r\\r"`, "\\C-o"],
    [VI, "\\C-d"],
    ['"\\C-o": "\\C-e -q\\C-t"\n"\\C-t": "\\r"', "\\C-o"],
    ["", "\\C-o"],
    ["", "\\e#"],
  ])("under %j, %s takes it and runs nothing", async (inputrc, key) => {
    const bench = await new Bench({ words: plain, inputrc }).type(`-D m\\t\\t\\t${key}x`);
    expect([bench.screen, bench.lines]).toEqual(["$ -D master x¦", []]);
  });

  test("the next press of the macro's key runs the line", async () => {
    const bench = await new Bench({ words: plain, inputrc: `${VI}RETURN: "\\e\\n"` }).type("m\\t\\t\\r\\r");
    expect(bench.lines).toEqual(["main "]);
  });

  test("Escape closes the menu and stays in vi's insert mode", async () => {
    const bench = await new Bench({ words: plain, inputrc: VI }).type("m\\t\\t\\ex");
    expect(bench.screen).toBe("$ mx¦");
  });
});

describe("a slow source", () => {
  function slowly({ answersFirst = false } = {}) {
    const [answer, asked] = [Promise.withResolvers<void>(), Promise.withResolvers<AbortSignal>()];
    const complete = async ({ text, cursor, signal }: CompletionRequest) => {
      if (!(answersFirst && text === "m")) {
        asked.resolve(signal);
        await answer.promise;
      }
      return completionOf(plain, text, cursor);
    };
    return { bench: new Bench({ host: { complete } }), answer: answer.resolve, asked: asked.promise };
  }

  test("keeps later keys in order", async () => {
    const { bench, answer, asked } = slowly();
    bench.send("t\tnext\r");
    await asked;
    answer();
    await bench.settle();
    expect(bench.lines).toEqual(["topic next"]);
  });

  test.each(["x", "x\r"])("is interrupted by Ctrl-C, behind %j too", async (keys) => {
    const { bench, asked } = slowly();
    await bench.type(`t\\t${keys.replace("\r", "\\r")}\\C-cnext\\r`);
    expect((await asked).aborted).toBe(true);
    expect(bench.results).toEqual([{ kind: "interrupted" }, { kind: "line", text: "next" }]);
  });

  test("does not hold up typing that narrows the menu", async () => {
    const { bench, answer } = slowly({ answersFirst: true });
    expect((await bench.type("m\\ta")).screen).toBe("$ ma¦\n  main    master  merge");
    answer();
    await bench.settle();
    expect(bench.screen).toBe("$ ma¦\n  main    master");
  });
});
