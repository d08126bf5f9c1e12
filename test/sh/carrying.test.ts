import { expect, test } from "bun:test";
import { readdirSync } from "node:fs";
import fc from "fast-check";
import { anyArgument, runs } from "../support/arbitraries.ts";
import { Sandbox } from "../support/sandbox.ts";
import { pasted, ShellSession } from "../support/shell.ts";
import { lacks } from "../support/tools.ts";

test("what a line leaves is there for the next, in either language", async () => {
  using sandbox = new Sandbox({ env: { GONE: "1" } });
  sandbox.sh("mkdir -p deep/er; ln -s deep/er link");
  await using shell = await ShellSession.start(sandbox);
  for (const [line, output] of [
    ["a=1; export b=2; unset GONE; cd link; f() { echo f $# $1; }; alias g='f x'; list=(p 'q r'); false", ""],
    ["(echo $?)", "1"],
    [":echo $a $b ${GONE:-gone}; :set --list; !printenv b; !printenv a", "1 2 gone\na 1\n2"],
    [':set c "it\'s"; f $c; g', "f 1 it's\nf 1 x"],
    ['echo "${c}s" "${list[1]}"; unset c; export a=3', "it'ss q r"],
    [":echo ${c:-unset} $a", "unset 3"],
    ["pwd; pwd -P", `${sandbox.directory}/link\n${sandbox.directory}/deep/er`],
    ["cd -", sandbox.directory],
    ["pushd deep > /dev/null", ""],
    ["popd", "~/project"],
    ["IFS=,; a=x,y", ""],
    ["f $a", "f 2 x"],
    ["unset -f f; unalias g; unset IFS", ""],
    ["type -t f g; alias", ""],
    ["x=1; exec true", ""],
    ["x=1; kill -9 $$", ""],
    [":echo $? ${x:-unset}", "137 unset"],
  ]) {
    expect([line, await shell.run(line)]).toEqual([line, output]);
  }
});

test("it is carried whatever the line did to bash", async () => {
  using sandbox = new Sandbox();
  await using shell = await ShellSession.start(sandbox);
  await shell.run(pasted("shopt -s extglob\nm() { case $1 in @(a|b)) echo match;; esac; }"));
  await shell.run("printf() { :; }; alias pwd=false; set -Ceua; x=1");
  expect(await shell.run("m a; echo $x")).toBe("match\n1");
  expect(await shell.run("set -x; true")).toMatch(/^\++ true$/);
  expect(await shell.run("umask 077")).toContain("lasts only for its line");
  expect(await shell.run("set user.name Bo")).toEndWith("try :set");
});

test("any value goes through bash and back unchanged", () => {
  using sandbox = new Sandbox();
  const awkward = ["$(touch ran)", "`touch ran`", "a\n\n", "'\"\\", "-n", "x\nalias y='z'\n"];
  fc.assert(
    fc.property(fc.array(anyArgument, { minLength: 6, maxLength: 6 }), (random) => {
      const script = `:for v in $@ (
        :set given $v; :export GIVEN $v; :alias given $v
        :sh 'a=$1 b=$given; export C=$GIVEN; alias d="$1"; eval "f() { e=$(printf %q "$1"); }"' $v
        :sh 'f; eval "g=$(alias d | sed "1s/^alias d=//")"'
        !printf '%s\\0' $a $b $C $e $g
      )`;
      const values = [...awkward, ...random];
      const { stdout, stderr } = sandbox.gitsh(["-c", script, ...values]);
      expect(stderr).toBe("");
      expect(stdout.split("\0")).toEqual([...values.flatMap((value) => Array(5).fill(value)), ""]);
    }),
    runs(3),
  );
  expect(readdirSync(sandbox.directory).sort()).toEqual([".git", "README"]);
});

test.skipIf(lacks("python3-venv", Bun.spawnSync(["sh", "-c", "python3 -c 'import venv'"]).success))(
  "a Python environment, and its deactivate",
  async () => {
    using sandbox = new Sandbox();
    sandbox.sh("python3 -m venv --without-pip .venv");
    sandbox.write(".venv/bin/only-here", "#!/bin/sh\necho found\n", 0o755);
    await using shell = await ShellSession.start(sandbox);
    expect(await shell.run("source .venv/bin/activate && only-here")).toBe("found");
    expect(await shell.run("python -c 'import sys; print(sys.prefix)'")).toBe(sandbox.path(".venv"));
    expect(await shell.run("deactivate")).toBe("");
    expect(await shell.run(":echo ${VIRTUAL_ENV:-none} $PATH")).toBe(`none ${sandbox.env.PATH}`);
    expect(await shell.run("declare -F")).toBe("");
    await shell.run(". .venv/bin/activate");
    expect(await shell.run("deactivate && :echo ${VIRTUAL_ENV:-none}")).toBe("none");
  },
);

test.skipIf(lacks("direnv"))("direnv, as the manual has it", async () => {
  using sandbox = new Sandbox();
  sandbox.write(".envrc", `export SECRET='a "b"\n$(c)'\n`);
  sandbox.sh("direnv allow");
  sandbox.write("~/.gitshrc", `:set gitsh.beforePrompt ':sh "$(!direnv export bash)"'\n`);
  await using shell = await ShellSession.start(sandbox, { cwd: "~/" });
  await shell.run("cd project; false");
  expect(await shell.run(":echo $? $SECRET")).toBe('1 a "b"\n$(c)');
  await shell.run("cd ..");
  expect(await shell.run(":echo ${SECRET:-none}")).toBe("none");
});

test("gitsh.beforePrompt is never a repository's, and a failure is reported once", async () => {
  using sandbox = new Sandbox();
  sandbox.sh("git config gitsh.beforePrompt ':echo from-repository'");
  await using shell = await ShellSession.start(sandbox);
  await shell.run("status");
  await shell.run(":set gitsh.beforePrompt 'cat nope'");
  await shell.run("true");
  expect(await shell.run(":echo $?")).toBe("0");
  expect(shell.screen.match(/from-repository|No such file|beforePrompt failed with status 1/g)).toEqual([
    "No such file",
    "beforePrompt failed with status 1",
  ]);
});

test("aliases stand for text in either language, after git's names", async () => {
  using sandbox = new Sandbox();
  await using shell = await ShellSession.start(sandbox);
  for (const [line, output] of [
    [":alias b 'branch --show-current'; alias ls='ls -d' e=echo two='e 1; e' please='env '", ""],
    ["b && :if b (e yes)", "main\nmain\nyes"],
    ["ls; two 2", ".\n1\n2"],
    ["ls; tag", "."],
    ["\\ls", "README"],
    ["please e 3", "3"],
    ["alias tag=ls", "gitsh: warning: git has a command named tag, which comes before this alias"],
    ["(true); alias log=ls", "gitsh: warning: git has a command named log, which comes before this alias"],
    ["tag", ""],
    [":unalias tag log ls two please; :alias", "alias b='branch --show-current'\nalias e='echo'"],
    [":unalias nope", "gitsh: unalias: nope: not found"],
    [":alias 'a b' c", "gitsh: alias: 'a b' cannot be the name of an alias"],
  ]) {
    expect([line, await shell.run(line)]).toEqual([line, output]);
  }
});

test(".gitshrc has the habits of the first word, in its functions too", async () => {
  using sandbox = new Sandbox();
  sandbox.write("~/.aliases", "alias hi='echo hi'\nup() { cd ..; }\n");
  sandbox.write(
    "~/.gitshrc",
    `export A=1\nalias l='ls -d'\n:sh 'source ~/.aliases'\necho 'echo piped' | sh\n:function f (git branch --show-current; up; ls)\n`,
  );
  await using shell = await ShellSession.start(sandbox);
  expect(shell.screen).toContain("piped");
  expect(await shell.run("hi $A; l; f")).toBe("hi 1\n.\nmain\nproject");
});
