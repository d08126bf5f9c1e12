import { describe, expect, test } from "bun:test";
import { existsSync } from "node:fs";
import { executable, Sandbox } from "../support/sandbox.ts";
import { TerminalSession } from "../support/terminal.ts";
import { lacks } from "../support/tools.ts";

interface Dialect {
  readonly argv: string[];
  readonly file: string;
  /** Sets a prompt that ends in `> `, and keeps private and repeated lines out of history. */
  readonly setUp: string;
  readonly init: string;
  readonly status: string;
  readonly ownUndo: string;
  /** Notes each line in ~/before, and its status in ~/after. */
  readonly ownHooks: string;
}

const BASH: Dialect = {
  argv: ["bash"],
  file: "~/.bashrc",
  setUp: "PS1='ready> '; HISTCONTROL=ignoreboth; set -u",
  init: 'eval "$(gitsh --init bash)"',
  status: "$?",
  ownUndo: "alias undo='echo my own'",
  ownHooks: `trap 'echo "$BASH_COMMAND" >> ~/before' DEBUG; PROMPT_COMMAND='echo $? >> ~/after;'\${PROMPT_COMMAND-}`,
};

const DIALECTS: Record<string, Dialect> = {
  bash: BASH,
  "bash without PS0": { ...BASH, setUp: `${BASH.setUp}; shopt -u promptvars` },
  zsh: {
    ...BASH,
    argv: ["zsh", "--no-global-rcs"],
    file: "~/.zshrc",
    setUp: "PS1='ready> '; setopt hist_ignore_space no_unset ksh_arrays",
    init: 'eval "$(gitsh --init zsh)"',
    ownHooks: "preexec() { echo $1 >> ~/before }; precmd() { echo $? >> ~/after }",
  },
  fish: {
    // Or fish 4 would wait for answers that this terminal does not give.
    argv: ["fish", "--features=no-query-term"],
    file: "~/.config/fish/config.fish",
    setUp: "function fish_prompt; echo 'ready> '; end; set fish_greeting; set fish_autosuggestion_enabled 0",
    init: "gitsh --init fish | source",
    status: "$status",
    ownUndo: "function undo; echo my own; end",
    ownHooks: `function before -e fish_preexec; echo $argv >> ~/before; end
      function after -e fish_postexec; echo $status >> ~/after; end`,
  },
};

/** Another shell, with a gitsh on its PATH that notes how it is called. */
class OtherShell {
  sandbox = new Sandbox();
  private terminal: TerminalSession;
  private entered = 0;

  constructor({ argv, file, setUp, init }: Dialect, { before = "", after = "" } = {}) {
    const { sandbox } = this;
    sandbox.write("~/bin/gitsh", `#!/bin/sh\n(IFS='|'; printf '%s\\0' "$*" >> ~/calls)\nexec "$REAL" "$@"\n`, 0o755);
    sandbox.write(file, [setUp, before, init, after, ""].join("\n"));
    // Or fish would start reading every manual page in the background.
    sandbox.write("~/.local/share/fish/generated_completions/none", "");
    const env = { PATH: `${sandbox.path("~/bin")}:${sandbox.env.PATH}`, REAL: executable };
    this.terminal = new TerminalSession(sandbox, { argv, env, columns: 200, rows: 200 });
  }

  /** Types a line, and gives what it printed and the calls of gitsh that it caused. */
  async enter(line: string) {
    await this.prompt();
    this.sandbox.write("~/calls", "");
    const start = this.terminal.cursor.row;
    this.terminal.type(`${line}\r`);
    this.entered++;
    await this.prompt();
    const printed = this.terminal.rows.slice(start + 1, -1).join("\n");
    return { printed, calls: this.sandbox.read("~/calls").split("\0").slice(0, -1) };
  }

  private prompt() {
    const { terminal } = this;
    const prompts = () => terminal.rows.filter((row) => row.startsWith("ready>")).length;
    return terminal.waitFor(() => terminal.line === "ready>" && prompts() > this.entered);
  }

  async [Symbol.asyncDispose]() {
    await this.terminal[Symbol.asyncDispose]();
    this.sandbox[Symbol.dispose]();
  }
}

const step = (name: string) => [`--notices|--checkpoint|${name}`, "--notices|--checkpoint"];

for (const [title, dialect] of Object.entries(DIALECTS)) {
  describe.skipIf(lacks(dialect.argv[0] ?? ""))(title, () => {
    test("a removed file is announced, and undo and redo work", async () => {
      await using shell = new OtherShell(dialect);
      const notes = shell.sandbox.write("notes.txt", "precious\n");
      expect((await shell.enter("rm notes.txt")).printed).toContain("1 discarded file is kept");
      expect((await shell.enter("undo --list")).printed).toContain("rm notes.txt");
      await shell.enter("undo");
      expect(shell.sandbox.read("notes.txt")).toBe("precious\n");
      await shell.enter("redo");
      expect(existsSync(notes)).toBe(false);
    });

    test("a step ends in the repository where it began", async () => {
      await using shell = new OtherShell(dialect);
      shell.sandbox.write("docs/notes.txt", "precious\n");
      await shell.enter("cd docs");
      expect((await shell.enter("cd ~; rm -r project/docs")).printed).toContain("1 discarded file is kept");
    });

    test("undo's arguments stay text", async () => {
      await using shell = new OtherShell(dialect);
      const name = "a b; $(!touch ran)";
      shell.sandbox.write(name, "precious\n");
      await shell.enter("rm a*");
      await shell.enter(`undo -- '${name}'`);
      expect(shell.sandbox.read(name)).toBe("precious\n");
      expect(existsSync(shell.sandbox.path("ran"))).toBe(false);
    });

    test("only lines that may write are steps", async () => {
      await using shell = new OtherShell(dialect);
      for (const line of ["ls", "ls", "", " ls -l", "git status | grep main && cat README", "cd ."]) {
        expect([line, (await shell.enter(line)).calls]).toEqual([line, []]);
      }
      const writers = ["ls > a", "ls | tee a", "ls; touch a", "cat $(touch a) a", "git diff --output=a", "git add a"];
      for (const line of [...writers, "touch 'b  $c'", "touch 'b  $c'"]) {
        expect((await shell.enter(line)).calls).toEqual(step(line));
      }
      expect((await shell.enter("")).calls).toEqual([]);
    });

    test("a line behind a space is named by its first word", async () => {
      await using shell = new OtherShell(dialect);
      expect((await shell.enter(" touch secret")).calls).toEqual(step("touch"));
      expect((await shell.enter(" TOKEN=secret touch a")).calls).toEqual(step("TOKEN"));
      expect((await shell.enter(" ls; touch secret")).calls).toHaveLength(2);
    });

    test("gitsh starts only in a repository, however that is reached", async () => {
      await using shell = new OtherShell(dialect);
      shell.sandbox.sh("mkdir docs; ln -s project/docs ~/link");
      await shell.enter("cd ~");
      expect((await shell.enter("touch a")).calls).toEqual([]);
      await shell.enter("cd link");
      expect((await shell.enter("touch b")).calls).toEqual(step("touch b"));
    });

    test("the status and the last argument are kept", async () => {
      await using shell = new OtherShell(dialect);
      await shell.enter("sh -c 'exit 7' last");
      const last = title === "fish" ? "last" : "$_";
      expect((await shell.enter(` env echo ${dialect.status} ${last}`)).printed).toBe("7 last");
    });

    test.each(["before", "after"])("the user's own hooks, set %s, and own undo are kept", async (when) => {
      await using shell = new OtherShell(dialect, { [when]: `${dialect.ownHooks}\n${dialect.ownUndo}` });
      expect((await shell.enter("sh -c 'exit 7'")).calls).toEqual(step("sh -c 'exit 7'"));
      expect(shell.sandbox.read("~/before")).toContain("sh -c 'exit 7'\n");
      expect(shell.sandbox.read("~/after")).toEndWith("7\n");
      expect((await shell.enter("undo")).printed).toBe("my own");
    });

    test("loading it twice makes no second step", async () => {
      await using shell = new OtherShell(dialect, { after: dialect.init });
      expect((await shell.enter("touch a")).calls).toEqual(step("touch a"));
    });
  });
}

describe.skipIf(lacks("bash"))("bash alone", () => {
  const hasPs0 = Bun.spawnSync(["sh", "-c", "bash -c '((BASH_VERSINFO[0] * 100 + BASH_VERSINFO[1] >= 404))'"]).success;

  test.skipIf(!hasPs0)("a line that starts with a sub-shell is a step", async () => {
    await using shell = new OtherShell(BASH);
    expect((await shell.enter("(touch a)")).calls).toEqual(step("(touch a)"));
  });

  test("an ERR trap, $PIPESTATUS and $BASH_REMATCH are left alone, and extdebug skips nothing", async () => {
    await using shell = new OtherShell(BASH, { after: "trap 'echo failed' ERR" });
    await shell.enter("shopt -s extdebug; [[ abc =~ b ]]");
    expect((await shell.enter("true | false")).printed).toBe("failed");
    expect((await shell.enter(` echo "\${PIPESTATUS[*]}" $BASH_REMATCH`)).printed).toBe("0 1 b");
  });

  test("a DEBUG trap that is set later runs beside gitsh's", async () => {
    await using shell = new OtherShell(BASH);
    await shell.enter(`trap 'echo "$? $_ $BASH_COMMAND" >> ~/seen' DEBUG`);
    await shell.enter("sh -c 'exit 7' last");
    expect((await shell.enter(" touch a")).calls).toEqual(step("touch"));
    expect(shell.sandbox.read("~/seen")).toMatch(/^7 .* touch a$/m);
  });

  test("where bash-preexec is loaded, its lists are used and the trap is left to it", async () => {
    await using shell = new OtherShell(BASH, { before: "bash_preexec_imported=defined" });
    expect(await shell.enter("trap -p DEBUG; set | grep ^PROMPT_COMMAND")).toEqual({ printed: "", calls: [] });
    expect((await shell.enter("$preexec_functions 'rm a'; $precmd_functions")).calls).toEqual(step("rm a"));
  });
});

test.skipIf(lacks("zsh"))("zsh judges an alias by what it stands for", async () => {
  await using shell = new OtherShell(DIALECTS.zsh ?? BASH, { before: "alias cat=touch" });
  expect((await shell.enter("cat a")).calls).toEqual(step("cat a"));
});

test("--init refuses another shell", () => {
  using sandbox = new Sandbox({ repository: false });
  const { status, stdout, stderr } = sandbox.gitsh(["--init", "csh"]);
  expect([status, stdout, stderr.split("\n")[0]]).toEqual([64, "", "gitsh: --init takes bash, zsh or fish"]);
});
