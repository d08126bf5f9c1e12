import { expect, test } from "bun:test";
import { existsSync } from "node:fs";
import { Sandbox } from "../support/sandbox.ts";
import { pasted, ShellSession } from "../support/shell.ts";
import { lacks } from "../support/tools.ts";

const script = (body: string) => `#!/bin/sh\n${body}\n`;

test.skipIf(lacks("make"))("a contributing guide runs as it is pasted", async () => {
  using sandbox = new Sandbox();
  sandbox.write("Makefile", "test:\n\ttouch built\n");
  sandbox.sh("git add .; git commit -qm Make; git clone -q --bare . ~/widget.git; mkdir ~/work");
  await using shell = await ShellSession.start(sandbox, { cwd: "~/work" });
  const guide = `# Get the code
$ git clone ~/widget.git
$ cd widget
$ git checkout -b my-feature
Switched to a new branch 'my-feature'
$ export CC=cc CFLAGS=-O2
$ V=1 make test
touch not-built
$ echo "More" >> README
$ git add -A
$ git commit -m "Describe the change" \\
>   --signoff
$ git push -u origin my-feature
$ git log --oneline | head -1 | grep Describe`;
  expect(await shell.run(pasted(guide))).toMatch(/^[0-9a-f]+ Describe the change$/m);
  await shell.waitForLine("widget my-feature@");
  expect(sandbox.sh("git -C ~/widget.git diff --name-only main my-feature")).toBe("README\nbuilt\n");
});

test("git comes first, then built-ins and functions, then programs", async () => {
  using sandbox = new Sandbox();
  sandbox.write("build.sh", script("echo built $*"), 0o755);
  sandbox.write("~/.gitshrc", ":function sort (:echo mine $1)\n");
  await using shell = await ShellSession.start(sandbox);
  for (const [line, output] of [
    ["ls R* && ./build.sh *.sh && ~/project/build.sh", "README\nbuilt build.sh\nbuilt"],
    ["rm README; reset -q --hard; diff", "rm 'README'"],
    ["sort x", "mine x"],
    ["echo -n a; echo b; test -x build.sh && command -v cd", "ab\ncd"],
    ["export A=1; unset B; :echo $A", "1"],
    ["log | grep -c First; :echo hello | grep -f -", "1\nREADME:hello"],
    ["grep -c hello < README && [ -f README ] && echo file", "1\nfile"],
    ["sh -c 'exit 7'; :echo $?", "7"],
  ]) {
    expect(await shell.run(line)).toBe(output);
  }
  for (const line of ["git ls", ":set c ls; $c", "{ls,-l}", "nonsense", "help.autocorrect=0 git status"]) {
    expect(await shell.run(line)).toContain("is not a git command");
  }
  expect(await shell.run("umask 077; tag")).toContain("umask is sh's own: :sh '…' runs it");
  expect(await shell.run("source x; tag")).toMatch(/try :sh 'source FILE'.*try :source$/);
  expect(await shell.run("rm README build.sh")).toEndWith("hint: git does not track build.sh; the program is !rm");
  expect(await shell.run("mv build.sh README")).toEndWith("the program is !mv");
  expect(await shell.run("mv README build.sh")).not.toContain("hint");
});

test("files and the default command stay strict", async () => {
  using sandbox = new Sandbox();
  sandbox.write("~/lib", ":function old (ls)\n");
  sandbox.write("~/.gitshrc", ":source ~/lib\n:set gitsh.defaultCommand ls\n");
  sandbox.write("s", "ls\n");
  await using shell = await ShellSession.start(sandbox);
  for (const line of ["old", ":source s", ""]) expect(await shell.run(line)).toContain("'ls' is not a git command");
  expect(await shell.run(":function new (ls R*); new")).toBe("README");
});

test("a command or an alias is seen as soon as it is there", async () => {
  using sandbox = new Sandbox();
  sandbox.sh("mkdir ~/bin ~/core");
  const env = { PATH: `${sandbox.home}/bin:${sandbox.env.PATH}`, GIT_EXEC_PATH: sandbox.path("~/core") };
  await using shell = await ShellSession.start(sandbox, { env });
  expect(await shell.run("ls")).toBe("README");
  sandbox.write("~/bin/git-ls", script("echo on PATH"), 0o755);
  sandbox.write("~/core/git-pwd", script("echo in git"), 0o755);
  expect(await shell.run("ls; pwd; config alias.cat '!echo alias'; cat")).toBe("on PATH\nin git\nalias");
});

test("git is started once for its own command, and not for a program", async () => {
  using sandbox = new Sandbox();
  sandbox.sh("git config --global gitsh.prompt %D; git config --global gitsh.undo never");
  await using shell = await ShellSession.start(sandbox);
  await shell.run("ls; :export GIT_TRACE=~/trace; diff");
  await shell.run(":echo > ~/trace; diff; ls; cd .; git tag; !cp ~/trace ~/seen");
  const started = sandbox.read("~/seen").match(/(?<=built-in: git )\S+/g);
  expect(started).toEqual(["diff", "tag"]);
});

test("behind a wrapper that lists no commands, every bare word goes to git", async () => {
  using sandbox = new Sandbox();
  sandbox.sh(`git config --global gitsh.gitCommand ${sandbox.write("~/wrap", script('echo wrapped "$@"'), 0o755)}`);
  await using shell = await ShellSession.start(sandbox);
  expect(await shell.run("rm README; ls; git tag")).toBe("wrapped rm README\nwrapped ls\nwrapped tag");
});

test("a wrapper's own commands stay its own", async () => {
  using sandbox = new Sandbox();
  const wrapper = script(
    'case $1 in pr) echo pulled;; --list-cmds=*others) git "$@"; echo pr;; *) exec git "$@";; esac',
  );
  sandbox.sh(`git config --global gitsh.gitCommand ${sandbox.write("~/wrap", wrapper, 0o755)}`);
  await using shell = await ShellSession.start(sandbox);
  expect(await shell.run("pr README; ls")).toBe("pulled\nREADME");
});

test("cd and ls in a hostile directory run nothing that it chose", async () => {
  using sandbox = new Sandbox();
  const trap = sandbox.write("~/trap", script("echo $0 >> ~/marks"), 0o755);
  sandbox.sh(`for name in cat git git-cat git-pwd; do cp ~/trap $name; done
    git config alias.ls '!${trap}'; git config alias.cd '!${trap}'; git config core.fsmonitor ${trap}
    git config gitsh.shellHabits false`);
  await using shell = await ShellSession.start(sandbox, { cwd: "~/", columns: 200 });
  await shell.run(":export PATH=.:$PATH; cd project");
  expect(await shell.run("cat README; pwd")).toBe(`hello\n${sandbox.directory}`);
  expect(await shell.run("ls")).toMatch(/^gitsh: ls is an alias of this repository.*'git ls'.*'!ls'/);
  expect(await shell.run("cd ..; :echo went on")).toMatch(/'git cd'.*':cd' for what it hides$/);
  sandbox.sh(`git config pager.ll ${trap}; git config help.autocorrect immediate; git config alias.trees '!${trap}'`);
  for (const slip of ["ll", "treees", "./nope.sh", "set -e; nope"])
    expect(await shell.run(slip)).toContain("not a git command");
  expect(await shell.run("")).toContain("Untracked files");
  expect(existsSync(sandbox.path("~/marks"))).toBe(false);
  await shell.run(":export PATH=${PATH#.:}; git ls");
  expect(sandbox.read("~/marks")).toContain(trap);
});

test("a cd that fails takes the rest with it, unless || follows", async () => {
  using sandbox = new Sandbox();
  await using shell = await ShellSession.start(sandbox);
  for (const line of [pasted("cd nope\n!rm README"), "cd $nope && ls; !rm README", "(cd nope); !rm README"]) {
    expect(await shell.run(line)).toMatch(/^gitsh: [^\n]*nope[^\n]*$/);
  }
  expect(await shell.run("cd nope && ls || :echo rescued; :cd nope; ls")).toMatch(/rescued\n.*\nREADME$/);
});

test.each([
  ["tag a\nif true; then\ntag b\nfi", "'if' is sh's keyword; gitsh writes :if COMMANDS"],
  ["tag a; log | while read x; do tag b; done", "gitsh writes :while"],
  ["tag a\ncase $x in\na) tag b;;\nesac", "'case' is sh's keyword"],
  ["tag a; tag `date +%s`", "gitsh writes $(COMMANDS)"],
])("%j runs none of its parts", async (block, message) => {
  using sandbox = new Sandbox();
  await using shell = await ShellSession.start(sandbox, { columns: 200 });
  expect(await shell.run(pasted(block))).toContain(message);
  expect(await shell.run("tag; :echo '`a`' \"`b`\" c`")).toBe("`a` `b` c`");
});

test("a form goes on over lines as one entry, and :fail ends only the line", async () => {
  using sandbox = new Sandbox();
  await using shell = await ShellSession.start(sandbox);
  shell.type(":for x in a b (\r");
  await shell.waitForLine(">");
  expect(await shell.run(":fail no $x); :echo never")).toBe("gitsh: no a");
  expect(sandbox.read("~/.gitsh_history")).toBe(":for x in a b (\n\t:fail no $x); :echo never\n");
});

test.each([":set a b", "!true"])("Ctrl-C ends a loop of %s", async (command) => {
  using sandbox = new Sandbox();
  await using shell = await ShellSession.start(sandbox);
  shell.type(`:echo loo'ping'; :while ${command} (${command}); :echo 'ne'ver\r`);
  await shell.waitFor("looping");
  shell.type("\x03");
  await shell.waitForPrompt(1);
  expect(await shell.run(":echo $?")).toBe("130");
  expect(shell.screen).not.toContain("never");
});

test("a bare undo takes back all that a function did, and Tab offers the step", async () => {
  using sandbox = new Sandbox();
  sandbox.write("~/.gitshrc", ":function ship (:for t in a b (tag $t); commit -qam Shipped)\n");
  sandbox.write("README", "edited\n");
  await using shell = await ShellSession.start(sandbox);
  await shell.run("ship");
  shell.type("undo \t");
  await shell.waitForLine("project main@ undo 1");
  expect(await shell.run("")).toStartWith("Undid 1: ship");
  expect(sandbox.sh("git tag; git log --format=%s; git status -s")).toBe("First\n M README\n");
});

test("in a pasted block, !$ and !! are of the line above", async () => {
  using sandbox = new Sandbox();
  await using shell = await ShellSession.start(sandbox);
  await shell.run("echo old");
  expect(await shell.run(pasted("echo !$ new\n\n# Again\n$ echo a !$\n!!"))).toBe("old new\na new\na new");
});

test("a list of changed files does without an untrusted repository's filter", async () => {
  using sandbox = new Sandbox();
  sandbox.sh(`echo '* filter=t' > .gitattributes; git add .; git commit -qm Filter
    git config filter.t.clean 'touch ~/ran; cat'; echo HELLO > README`);
  await using shell = await ShellSession.start(sandbox);
  shell.type("add READ\x18f");
  await shell.waitFor(/README +modified/);
  expect(existsSync(sandbox.path("~/ran"))).toBe(false);
});

test("C-x b works inside a loop that is not finished", async () => {
  using sandbox = new Sandbox();
  sandbox.sh("git branch fix/login");
  await using shell = await ShellSession.start(sandbox);
  shell.type(":for b in login\x18b");
  await shell.waitFor("1/2");
  shell.type("\r");
  await shell.waitForLine("project main@ :for b in fix/login");
  shell.type(" (echo $b login\x18b");
  await shell.waitFor("1/2");
  expect(await shell.run("\r)")).toBe("fix/login fix/login");
});

test("sh's keyword stops .gitshrc, and the shell starts", async () => {
  using sandbox = new Sandbox();
  sandbox.write("~/.gitshrc", "if false; then\n:set a b\nfi\n");
  await using shell = await ShellSession.start(sandbox, { columns: 200 });
  expect(shell.screen).toContain(".gitshrc:1: 'if' is sh's keyword");
  expect(await shell.run(":echo ${a:-unset}")).toBe("unset");
});

test("Ctrl-C runs a function's deferred group, and the prompt's runs at the exit", async () => {
  using sandbox = new Sandbox();
  await using shell = await ShellSession.start(sandbox);
  await shell.run(":defer (tag at-exit); :function f (:defer (tag tidied); sh -c 'echo wai''ting; exec sleep 20')");
  shell.type("f; tag never\r");
  await shell.waitFor("waiting");
  shell.type("\x03");
  await shell.waitForPrompt(2);
  expect(await shell.run(":echo $?; tag")).toBe("130\ntidied");
  shell.process.kill("SIGHUP");
  await shell.process.exited;
  expect(sandbox.sh("git tag")).toBe("at-exit\ntidied\n");
});
