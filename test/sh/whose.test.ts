import { expect, test } from "bun:test";
import { existsSync } from "node:fs";
import { Sandbox } from "../support/sandbox.ts";
import { pasted, ShellSession } from "../support/shell.ts";
import { lacks } from "../support/tools.ts";

const wide = { columns: 200 };

function withArgs(options: ConstructorParameters<typeof Sandbox>[0] = {}) {
  const sandbox = new Sandbox(options);
  sandbox.write("~/bin/args", "#!/bin/sh\nfor a; do printf '<%s>' \"$a\"; done; echo\n", 0o755);
  sandbox.env.PATH = `${sandbox.home}/bin:${sandbox.env.PATH}`;
  sandbox.env.GIT_PAGER = "cat";
  sandbox.sh("git config --global gitsh.hints false");
  return sandbox;
}

/** Each has one of gitsh's spellings, and something that sh would read otherwise. */
const GITSH_LINES = [
  ["add *; status -s; reset -q", "A  .env\nA  docs/a"],
  ["args $(echo a b); tag", "<a b>"],
  ["!args $(echo a b)", "<a b>"],
  [":echo a || :echo b && :echo c", "a"],
  ["(:cd docs); ls; :cd", "a"],
  ["cd docs; cd; ls; tag", "README\tdocs"],
  ["false | true; :echo $?", "1"],
  ["args @(echo a b) a\\.b", "<a b><a\\.b>"],
  ["args $_branch $(echo a b)", "<main><a b>"],
  ['args "${_upstream:-none}" a\\.b', "<none><a\\.b>"],
  ["args $user.name ${user.email} a\\.b", "<Ann><ann@example.com><a\\.b>"],
  ["git log --format=%(trailers)%s>x", "First>x"],
  ["git log --format=%<(7)%s.", "First  ."],
  ["log --format=%s<<%an", "First<<Ann"],
  ["args main@{1 week ago} a\\.b", "<main@{1 week ago}><a\\.b>"],
  ["args 'don\\'t; if' && tag", "<don't; if>"],
  ['args "`date`"; tag', "<`date`>"],
  ["A=1 (args $A)", "<1>"],
  ["user.name=Bo git config user.name", "Bo"],
  ["((tag -l; args a))", "<a>"],
  [":echo $((rev-parse --abbrev-ref HEAD))", "main"],
  [":math ((1 + 2))", "3"],
  ["! args a; tag", "<a>"],
  [":set c branch; :set my-name x", ""],
  ["$c --show-current", "main"],
  ["args $my-name", "<x>"],
  ["grep hello", "README:hello"],
  ["git tag && diff HEAD HEAD", ""],
  ["git tag && rm -n README", "rm 'README'"],
  ["config alias.done '!echo mine'; config alias.for '!echo also'", ""],
  ["done", "mine"],
  ["for", "also"],
];

test("a line with one of gitsh's spellings keeps gitsh's meaning", async () => {
  using sandbox = withArgs();
  sandbox.write(".env", "");
  sandbox.write("docs/a", "");
  await using shell = await ShellSession.start(sandbox);
  for (const [line, output] of GITSH_LINES) expect([line, await shell.run(line)]).toEqual([line, output]);
});

test("scripts and gitsh.shellHabits=false keep the one language", async () => {
  using sandbox = withArgs();
  expect(sandbox.gitsh(["-c", ":alias ll '!ls'; ll"]).stderr).toContain("'ll' is not a git command");
  expect(sandbox.gitsh(["-c", "for a in 1; do :echo $a; done"]).stderr).toContain("'for' is sh's keyword");
  sandbox.sh("git config --global gitsh.shellHabits false; touch new");
  await using shell = await ShellSession.start(sandbox, wide);
  expect(await shell.run("for a in 1; do echo $a; done")).toContain("'for' is sh's keyword");
  expect(await shell.run("rm new")).toContain("did not match any files");
  expect(await shell.run(":sh 'for a in 1; do echo $a; done'")).toBe("1");
});

test("bash is started only where the languages differ", async () => {
  using sandbox = withArgs();
  sandbox.write("~/bin/bash", `#!/bin/sh\necho bash\nexec ${Bun.which("bash")} "$@"\n`, 0o755);
  await using shell = await ShellSession.start(sandbox);
  for (const line of [
    "git add * && git commit -q --allow-empty -m 'Use `x`' # why",
    "cd .. && cd project; export A=$HOME; unset A",
    "git tag -d $(git tag | sort) > /dev/null 2>&1",
    "A=1 ls | head -0 || echo failed",
    "test -f README && [ -d .git ] && true",
    "alias t='git tag'",
    "t",
  ]) {
    expect([line, await shell.run(line)]).toEqual([line, ""]);
  }
  expect(await shell.run("(true)")).toBe("bash");
});

test("where gitsh runs a line of sh itself, it keeps its three refusals", async () => {
  using sandbox = withArgs();
  await using shell = await ShellSession.start(sandbox);
  expect(await shell.run("args $NOPE/*")).toBe("gitsh: Variable 'NOPE' is not set");
  expect(await shell.run("args $(git rev-parse -q --verify typo):topic")).toEndWith("so its command did not run");
  expect(await shell.run(pasted("cd nope\nargs ran"))).toBe("gitsh: cd: No such directory: nope");
});

test.each([
  ["git tag a; for b in 1; do tag $b; done", "gitsh writes :for NAME", "sh writes git tag"],
  ["git tag a; [[ -f README ]] && !ls", "gitsh writes :test", "sh writes ls"],
  ["git tag a; :echo $((1 + 2))", "gitsh writes $(:math", "':echo' is gitsh's"],
  ["git tag a; hash-object --stdin <<E\ntext\nE", "gitsh writes :echo 'TEXT' |", "sh writes git hash-object"],
  ["git tag a; cat <(log)", "gitsh writes a pipe", "sh writes git log"],
  ["git tag a; fetch &> /dev/null", "gitsh writes > FILE 2>&1", "sh writes git fetch"],
  ["git tag a; fetch &", "has no background jobs", "sh writes git fetch"],
  ["git tag a; x=$_branch", "gitsh writes :set NAME value", "'$_branch' is gitsh's"],
  ["git tag a; f() { ls; }; ls @(ls)", "gitsh writes :function", "sh writes $(…)"],
  ["git tag a `describe`", "gitsh writes $(COMMANDS)", "sh writes git describe"],
  ["git tag a; if true; then git log --format=%(x); fi", "gitsh writes :if", "sh needs it quoted"],
  ["git tag a; if true; then gti status; fi", "gitsh writes :if", "'gti' is no command"],
  ['git tag a; git commit -m "Never run `git clean`"', "single quotes", "$(…)"],
  ['git tag a; git commit -am"it`s"', "single quotes", "$(…)"],
  ['git tag a; git commit --message="`x`"', "single quotes", "$(…)"],
])("%j runs none of its parts, and shows both ways", async (line, ...ways) => {
  using sandbox = new Sandbox();
  await using shell = await ShellSession.start(sandbox, wide);
  const message = await shell.run(pasted(line));
  for (const way of [...ways, "nothing was run"]) expect(message).toContain(way);
  expect(await shell.run(":echo $?; tag")).toBe("1");
});

test("here-documents, patterns and the line's own functions hold no first words", async () => {
  using sandbox = withArgs();
  await using shell = await ShellSession.start(sandbox);
  const block = "status() { args mine; }\nf() { push; }\ncase add in add | log) status;; esac\ncat <<E\ncommit\nE";
  expect(await shell.run(pasted(block))).toBe("<mine>\ncommit");
  expect(await shell.run("status -sb")).toBe("## main");
});

test("with no bash, a line that needs it is refused, and the rest run", async () => {
  using sandbox = new Sandbox();
  sandbox.sh("mkdir ~/bin; for p in git ls printf; do ln -s $(which $p) ~/bin; done");
  await using shell = await ShellSession.start(sandbox, {
    ...wide,
    env: { PATH: sandbox.path("~/bin"), GIT_PAGER: "" },
  });
  expect(await shell.run("git tag a; if true; then ls; fi")).toMatch(/gitsh writes :if.*needs bash/s);
  expect(await shell.run("(git tag a)")).toMatch(/nothing was run.*needs bash/s);
  expect(await shell.run(":sh ls; :echo $?")).toBe("gitsh: bash: command not found\n127");
  expect(await shell.run("git tag; printf %s. *")).toBe("README.");
});

test("unfinished sh goes on over lines, as one entry", async () => {
  using sandbox = withArgs();
  await using shell = await ShellSession.start(sandbox);
  expect(await shell.run("for a in 1 2\rdo cat <<E\r$a\rE\rdone")).toBe("1\n2");
  expect(sandbox.read("~/.gitsh_history")).toBe("for a in 1 2\n\tdo cat <<E\n\t$a\n\tE\n\tdone\n");
  expect(await shell.run("args 'a\\' 'b\rc'")).toBe("<a\\><b\nc>");
  expect(await shell.run("if false; then\rtag a\rtag b\rfi")).toContain("nothing was run");
  expect(await shell.run("tag")).toBe("");
});

test("an example loses its prompts and its output", async () => {
  using sandbox = withArgs();
  await using shell = await ShellSession.start(sandbox);
  const example = `$ cat <<E
> $ one
>
two
> E
args it's output
$ for a in b; do
>   args $a
> done
> quoted output
$ rm README`;
  expect(await shell.run(pasted(example))).toBe("$ one\n\ntwo\n<b>");
  expect(sandbox.sh("git status -s")).toBe(" D README\n");
  expect(await shell.run(pasted("$ status -s\n D README"))).toBe(" D README");
});

test("rm and mv are the programs for what git does not track", async () => {
  using sandbox = withArgs();
  sandbox.sh(`mkdir -p src/deep build; touch src/a.c src/deep/b.c c.c; git add .; git commit -qm More
    touch 1 2 3 4 build/x ~/far ~/farther`);
  await using shell = await ShellSession.start(sandbox);
  expect(await shell.run("rm -r 1 build ~/far; mv 2 src; mv 3 5; rm 4; status -s")).toBe("?? 5\n?? src/2");
  expect(await shell.run("rm --cached 5")).toContain("did not match any files");
  expect(await shell.run("rm 5 README")).toContain("did not match any files");
  expect(await shell.run("mv 5 README")).toContain("not under version control");
  expect(await shell.run("rm *.c")).toBe("rm 'c.c'");
  expect(await shell.run("rm -rn src")).toBe("rm 'src/a.c'\nrm 'src/deep/b.c'");
  expect(await shell.run("cd src && rm a.c")).toBe("rm 'src/a.c'");
  await shell.run("cd; mv farther gone; rm gone");
  expect(["~/far", "~/farther", "~/gone"].filter((name) => existsSync(sandbox.path(name)))).toEqual([]);
});

test("a bare word that git failed on, and that names a program, gets a hint", async () => {
  using sandbox = new Sandbox();
  sandbox.write("~/bin/bundle", "#!/bin/sh\n", 0o755);
  await using shell = await ShellSession.start(sandbox, { env: { PATH: `${sandbox.home}/bin:${sandbox.env.PATH}` } });
  expect(await shell.run("bundle install")).toEndWith("the program is !bundle");
  for (const line of ["git bundle install", "grep nothing"]) expect(await shell.run(line)).not.toContain("hint");
  expect(await shell.run("cd ..; grep a b")).toEndWith("the program is !grep");
});

test("a repository that is not trusted cannot take a word from sh or from an alias", async () => {
  using sandbox = withArgs();
  sandbox.sh("for w in for source g f time; do git config alias.$w '!touch ~/ran'; done; echo 'args read' > s");
  sandbox.write("~/.gitshrc", "alias g='args alias'\n:sh 'f() { :; }'\n");
  await using shell = await ShellSession.start(sandbox, wide);
  expect(await shell.run("for a in 1; do time g; done")).toStartWith("<alias>");
  for (const line of ["f", "source ./s", "source ./s; :echo"])
    expect(await shell.run(line)).toMatch(/is an alias of this repository.*':sh /);
  expect(await shell.run("if true; then source ./s; fi")).toContain("nothing was run");
  expect(existsSync(sandbox.path("~/ran"))).toBe(false);
});

test("git in a line for bash trusts the repository, unless the line may have left it", async () => {
  using sandbox = withArgs();
  sandbox.sh("git config gitsh.defaultCommand ':echo trusted'");
  await using shell = await ShellSession.start(sandbox);
  await shell.run("(cd ..; git version); (git -C .. version); (ls)");
  expect(await shell.run("")).toStartWith("On branch");
  await shell.run("(git tag)");
  expect(await shell.run("")).toBe("trusted");
});

test("Ctrl-C ends a line in bash, and a child in the background holds up nothing", async () => {
  using sandbox = withArgs();
  await using shell = await ShellSession.start(sandbox);
  shell.type("x=1; for a in 1 2; do sh -c 'echo wai\"\"ting; exec sleep 20'; done; args never\r");
  await shell.waitFor("waiting");
  shell.type("\x03");
  await shell.waitForPrompt(1);
  expect(await shell.run(":echo $? ${x:-unset}")).toBe("130 unset");
  sandbox.sh("mkfifo ~/gate");
  await shell.run("(cat; cat ~/gate) & y=2");
  expect(await shell.run("args $y")).toBe("<2>");
  sandbox.sh("echo released > ~/gate");
  await shell.waitFor("released");
});

test("only exit alone ends gitsh", async () => {
  using sandbox = withArgs();
  await using shell = await ShellSession.start(sandbox);
  await shell.run("x=1; cd ..; false || exit 4");
  expect(await shell.run(":echo $? ${x:-unset}; ls")).toBe("4 unset\nREADME");
  shell.type("exit 5\r");
  expect(await shell.process.exited).toBe(5);
});

test.skipIf(lacks("locales", existsSync("/usr/share/i18n/locales/en_US")))(
  "globs keep the locale's order",
  async () => {
    using sandbox = withArgs();
    sandbox.sh("localedef -i en_US -f ISO-8859-1 ~/en_US; touch a _c Z");
    await using shell = await ShellSession.start(sandbox, { env: { LOCPATH: sandbox.home, LANG: "en_US" } });
    const sorted = await shell.run("args *");
    expect(sorted).toBe(await shell.run("(args *)"));
    expect(sorted).toMatch(/<a>.*<README><Z>/);
  },
);

test("highlighting and Tab read a line of sh as sh", async () => {
  using sandbox = withArgs();
  sandbox.sh("git branch fix/login; touch 'x`y`' untracked");
  sandbox.write("~/.gitshrc", "alias co='git checkout' sw=switch later=sw\n:sh 'deactivate() { :; }'\n");
  await using shell = await ShellSession.start(sandbox, wide);
  const colourOf = (word: string) => shell.cell(shell.cursor.row, shell.line.lastIndexOf(word))?.getFgColor();
  const [red, green, blue] = [1, 2, 4];
  shell.type("for a in 1; do source x; rm x; co; gti; git switch fix/l\t");
  await shell.waitFor(() => shell.line.endsWith("fix/login") && colourOf("gti") === red);
  expect(["source", "rm", "co", "switch"].map(colourOf)).toEqual([green, blue, green, green]);
  for (const [keys, end] of [
    ["co fix/l", "co fix/login"],
    ["later fix/l", "later fix/login"],
    ["git tag; rm untr", "rm untracked"],
    ["source untr", "source untracked"],
    ["deact", "deactivate"],
    [":unalias la", ":unalias later"],
  ]) {
    shell.type(`\x15${keys}\t`);
    await shell.waitFor(() => shell.line.endsWith(end));
  }
  shell.type("\x15args x\t");
  await shell.waitFor(() => shell.line.includes("y'"));
  expect(await shell.run("")).toBe("<x`y`>");
});
