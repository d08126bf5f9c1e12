import { afterAll, beforeAll, describe, expect, test } from "bun:test";
import { parseSequence } from "../../src/editor/keys/notation.ts";
import { executable, Sandbox } from "../support/sandbox.ts";
import { TerminalSession } from "../support/terminal.ts";
import { lacks } from "../support/tools.ts";

const bashVersion = Bun.which("bash") && Bun.spawnSync(["bash", "-c", "echo $BASH_VERSION"]).stdout.toString();
const [major = 0, minor = 0] = (bashVersion ?? "").split(".").map(Number);
const hasBash = !lacks("bash-5", major >= 5);
/** Readline changes small things from release to release, so its quirks are asserted for one of them. */
const isReference = major === 5 && minor === 2;
if (!hasBash) console.warn("Skipping the comparison with bash: it needs bash 5 or later.");

const HISTORY = "add one two-2 three\nlog alpha beta.gamma  delta\nadd one more time\npush x/y/z end\n";
// A comment that starts with a space runs nothing, and stays out of both histories.
const INPUTRC = `
set comment-begin " #"
set revert-all-at-newline on
set keyseq-timeout 5000
`;

/** bash and gitsh with the same inputrc and history, for the tests of one `describe`. */
function bothShells(inputrc: string, mode: "emacs" | "vi") {
  let sandbox: Sandbox;
  let shells: TerminalSession[];
  let serial = 0;

  beforeAll(async () => {
    sandbox = new Sandbox({ repository: false });
    sandbox.write("~/.inputrc", `${INPUTRC}set editing-mode ${mode}\n${inputrc}`);
    sandbox.write("~/.bash_history", HISTORY);
    sandbox.write("~/.gitsh_history", HISTORY);
    sandbox.write("~/.gitconfig", "[gitsh]\nprompt = $\nautosuggest = false\ndefaultCommand = :echo\n");
    const options = { columns: 200, rows: 6, env: { PS1: "$ ", HISTCONTROL: "ignorespace" } };
    shells = [["sh", "-c", "stty -ixon; exec bash --norc"], [executable]].map(
      (argv) => new TerminalSession(sandbox, { ...options, argv }),
    );
    await Promise.all(shells.map((shell) => shell.waitForLine("$")));
  });

  afterAll(async () => {
    for (const shell of shells) await shell[Symbol.asyncDispose]();
    sandbox[Symbol.dispose]();
  });

  /** Each shell's line after the keys, with `¦` at the cursor. */
  return async (keys: string) => {
    const marker = `@${serial++}@`;
    const [bash, gitsh] = await Promise.all(
      shells.map(async (shell) => {
        shell.type(parseSequence(keys) + (mode === "vi" ? `i${marker}\x1b#` : `${marker}\x1b#`));
        await shell.waitFor(() => shell.screen.includes(marker) && shell.line === "$");
        const row = shell.rows.findLast((text) => text.includes(marker)) ?? "";
        return row.replace("$  #", "").replace(marker, "¦");
      }),
    );
    return { bash, gitsh };
  };
}

type Shells = ReturnType<typeof bothShells>;

/** Cases are separated by white space; `\s` is a space within one. */
function same(run: Shells, starts: string[], cases: string) {
  test.each(cases.trim().split(/\s+/))("%s", async (keys) => {
    for (const start of starts) {
      const { bash, gitsh } = await run(start + keys.replaceAll("\\s", " "));
      expect(`${start}: ${gitsh}`).toBe(`${start}: ${bash}`);
    }
  });
}

function differs(run: Shells, cases: [reason: string, keys: string, bash: string, gitsh: string][]) {
  test.each(cases)("differs: %s", async (_reason, keys, _bash, gitsh) => {
    expect((await run(keys)).gitsh).toBe(gitsh);
  });
  test.skipIf(!isReference).each(cases)("bash 5.2 has its own way: %s", async (_reason, keys, bash) => {
    expect((await run(keys)).bash).toBe(bash);
  });
}

const TEXT = "foo.bar  baz--Qux (a_b) o/a  end";

describe.skipIf(!hasBash)("Emacs mode", () => {
  const run = bothShells("", "emacs");
  const killed = "k1\\C-u\\C-ek2\\C-u\\C-e";
  same(
    run,
    ["", "\\C-a", "\\e24\\C-b", "\\e16\\C-b"].map((moves) => killed + TEXT + moves),
    String.raw`
      \C-a \C-e \C-f \C-b \ef \eb \e3\C-f \e3\C-b \e3\ef \e3\eb \e-\ef \e-2\eb \e12\C-f \e1\e2\C-b \e0\C-f
      \e[C \e[D \eOC \eOD \e[H \e[F \eOH \eOF \e[1;5C \e[1;5D \e[1;3C \e[1;3D \e[3~
      \C-d \d \C-h \e3\C-d\C-y \e3\d\C-y\C-y \e-\C-d \C-k \e-\C-k \C-u \C-x\d \C-w \e2\C-w \ed \e2\ed \e-\ed \e\d \e2\e\d
      \C-y \C-y\ey \ed\ed\C-a\C-y \C-w\C-w\C-e\C-y \ed\e\d\C-y \ed\C-f\ed\C-y\ey \ey
      \C-t \C-t\C-t \e3\C-t \et \e2\et \eu \el \ec \e3\eu \e3\el \e3\ec \e-\eu \e-2\ec
      \C-_ \C-x\C-u \C-w\C-_ \ed\ed\C-_ \eux\e2\C-_ \et\C-_ \C-y\ey\C-_ \C-w\er \e\\ \e4x \e0x
      \C-v\C-a \C-q\C-b \e3\C-v\C-a \C-b\C-@\eb\C-x\C-x \e\s\ef\C-x\C-x\C-x\C-x \C-y\C-x\C-x
      \C-]a \e2\C-]a \e\C-]a \e2\e\C-]o \e-\C-]o \C-]? \C-l \e2\C-gx
      \e. \e_ \e.\e. \e.\e.\e. \e1\e. \e0\e.\e. \e\C-y \e2\e\C-y
    `,
  );
  same(run, ["héllo wörld 日本 ao\\e9\\C-b"], String.raw`\C-f \e2\ef \eb \C-t \et \e2\eu \ed \C-w \e5\C-d \C-]本`);
  same(
    run,
    ["", "add"],
    String.raw`
      \C-p \e[A \eOA \C-p\C-p \e3\C-p \e9\C-p \C-p\C-n \e[A\e[A\e[B \C-n \e< \e<\e> \e<\C-n \C-p\e. \C-p\C-w\er
      \C-rone\C-j \C-rone\C-r\C-j \C-rone\C-e \C-rone\e[D \C-rone\C-g \C-rone\C-j\C-p \C-rone\C-j\C-n
      \C-re\C-r\C-r\C-j \C-re\C-r\C-s\C-j \e<\C-a\C-smore\C-j \C-ralp\C-w\C-j \C-rmore\d\d\C-j
      \C-rbeta\C-j\e>\C-r\C-r\C-j \epalpha\r
    `,
  );
  differs(run, [
    [
      "a failed search leaves the cursor on the last match",
      "\\C-rmorx\\C-j",
      "¦add one more time",
      "add one ¦more time",
    ],
    ["an unbound special key inserts nothing", "a\\e[15~", "a~¦", "a¦"],
    ["typing between two kills parts them, however fast it is", "a\\C-ub\\C-u\\C-y", "ba¦", "b¦"],
  ]);
});

describe.skipIf(!hasBash)("an inputrc", () => {
  const run = bothShells(
    String.raw`
$if version >= 7.0
  "\C-xq": "\eb\"\ef\""
$else
  "\C-xq": "old"
$endif
$if term=xterm
  Control-o: "<\C-e>"
$endif
$if mode=vi
  Control-o: "vi"
$endif
"\e[A": history-search-backward
"\e[B": history-search-forward
"\C-xk": kill-region
"\C-xw": unix-filename-rubout
"\C-xu": universal-argument
"\C-x\101": 'octal\x21'
"zz": kill-whole-line
`,
    "emacs",
  );
  same(
    run,
    ["add x/one two", "add x/one two\\eb\\eb"],
    String.raw`\C-xq \C-o \C-xk \C-xw \C-xu\C-b \C-xu2y \C-xA zz zy`,
  );
  same(run, ["add", "l"], String.raw`\e[A \e[A\e[A \e[A\e[A\e[A \e[A\e[A\e[B \e[A\C-e \e[B`);
});

describe.skipIf(!hasBash)("vi mode", () => {
  const run = bothShells("", "vi");
  const motions = String.raw`h l \s w W b B e E 0 ^ $ | 3h 3l 3w 2W 3b 2B 3e 2E 9| fa Fo ta To 2fa 2Fo`.split(" ");
  const starts = ["", "0", "23h", "15h"].map((moves) => `${TEXT}\\e${moves}`);
  same(run, starts, `${motions.join(" ")} fa; fa;, Fo; Fo, ta; To; %`);
  same(run, starts.slice(2), motions.map((motion) => String.raw`d${motion} c${motion}new\e y${motion}P`).join(" "));
  same(
    run,
    starts,
    String.raw`
      iX\e IX\e aX\e AX\e x 3x X 3X rz sX\e 3sX\e SX\e CX\e D dd ccX\e yyp Y$p RXY\e RXYZ\d\e ~ xp xP x3p dwwP 2d2w
      xu dwu dwdwu dwdw2u cwX\eu iXY\eu xxU x. x2. dw. cwX\ew.0 iX\e. iX\e2. rzl. A\C-w\e A\C-u\e ma0${"`"}a
    `,
  );
  same(run, starts.slice(1), "3~ 3rz ~.");
  same(run, ["new\\e"], String.raw`G 2G k kk 3k kkj kj - -+ /one\r /one\rn /one\rnN /^log\r /none\r0 k$x _\e`);
  differs(run, [
    ["c with a motion that fails removes nothing", "abc\\e0cfzX\\e", "¦Xbc", "¦Xabc"],
    ["a repeated change leaves the cursor where the first did", "a b c\\e0cwX\\ew.", "X X¦ c", "X ¦X c"],
    ["~ stops at the end of the line", "ab\\e2~", "a¦b", "a¦B"],
    ["a word is not cut at a letter beyond ASCII", "wörld x\\e0w", "w¦örld x", "wörld ¦x"],
  ]);
});
