import { expect, test } from "bun:test";
import { existsSync, mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { readTextFile } from "../../src/process/decode.ts";
import { libraryFor } from "../../src/process/libc.ts";
import { executable, Sandbox } from "../support/sandbox.ts";

const isLinux = process.platform === "linux";

test.each(["SIGINT", "SIGTERM"] as const)("%s ends a script and its running command", async (signal) => {
  using sandbox = new Sandbox();
  const script = "!sh -c 'echo $$; exec sleep 600' || !touch went-on; !touch went-on";
  const gitsh = Bun.spawn([executable, "-c", script], { cwd: sandbox.directory, env: sandbox.env, detached: true });
  const child = Number(Buffer.from((await gitsh.stdout.getReader().read()).value ?? []).toString());
  gitsh.kill(signal);
  await gitsh.exited;
  expect(gitsh.signalCode).toBe(signal);
  expect(() => process.kill(child, 0)).toThrow("ESRCH");
  expect(existsSync(sandbox.path("went-on"))).toBe(false);
});

test.each([
  ["INT", 1, "||"],
  ["TERM", 1, "||"],
  ["INT", 0, "&&"],
  ["TERM", 0, "&&"],
])(
  "after SIG%s to the whole group, status %d does not set off the right side of %s",
  async (signal, status, operator) => {
    using sandbox = new Sandbox({ repository: false });
    const script = `!sh -c 'trap "exit ${status}" ${signal}; kill -${signal} 0' ${operator} :echo > went-on`;
    for (let attempt = 0; attempt < 30; attempt++) {
      await Bun.spawn([executable, "-c", script], { cwd: sandbox.directory, env: sandbox.env, detached: true }).exited;
    }
    expect(readdirSync(sandbox.directory)).toEqual([]);
  },
);

test("a signal ends a script that is waiting for its next line", async () => {
  using sandbox = new Sandbox();
  const gitsh = Bun.spawn([executable], { cwd: sandbox.directory, env: sandbox.env, stdin: "pipe" });
  gitsh.stdin.write(":echo ready\n");
  await gitsh.stdout.getReader().read();
  gitsh.kill("SIGTERM");
  expect(await gitsh.exited).toBe(143);
});

test("a signal ends a script whose output nobody is reading", () => {
  using sandbox = new Sandbox();
  const script = `!sh -c 'echo $PPID > pid'; :echo $(!seq 100000)`;
  // The reader keeps the pipe open until gitsh has ended.
  const writer = '{ "$0" -c "$1"; echo $? > ended; } 2>/dev/null';
  const reader = "{ head -c 1 > /dev/null; kill $(cat pid); cat ended; }";
  expect(sandbox.run(["sh", "-c", `mkfifo ended; ${writer} | ${reader}`, executable, script]).stdout).toBe("143\n");
});

test.if(isLinux)("10,000 pipelines and sub-shells leak no descriptor and no child", async () => {
  using sandbox = new Sandbox();
  const cheap = ":set a $(:echo x | :echo y) 2>/dev/null; :echo $(:exit 1 | :echo $nope) 2>&1 | :exit 0\n";
  const spawning = ":echo $(!true | !cat) @(!yes | !head -1) > /dev/null; !nope < README | !true < nope\n";
  await using gitsh = Bun.spawn([executable], {
    cwd: sandbox.directory,
    env: sandbox.env,
    stdin: "pipe",
    stderr: "ignore",
  });
  const output = gitsh.stdout.getReader();
  // Taken from outside: a child that counted would race with the opening of the descriptor that watches it.
  const censusAfter = async (work: string) => {
    gitsh.stdin.write(`${work}:echo idle\n`);
    await output.read();
    const tasks = readdirSync(`/proc/${gitsh.pid}/task`);
    const children = tasks.map((task) => readTextFile(`/proc/${gitsh.pid}/task/${task}/children`) ?? "").join("");
    return { descriptors: readdirSync(`/proc/${gitsh.pid}/fd`).length, children };
  };
  const before = await censusAfter(cheap + spawning + cheap);
  expect(before.descriptors).toBeGreaterThan(2);
  expect(await censusAfter(spawning.repeat(50) + cheap.repeat(2500))).toEqual({ ...before, children: "" });
});

test.if(isLinux)("counting with :math starts no process", () => {
  using sandbox = new Sandbox();
  // The faults of all the children that gitsh has waited for, of which there must be none.
  const faults = ":read a b c d e f g h i j faults rest < /proc/self/stat";
  const script = `:set n 0; :while :test $n -lt 2000 (:set n $(:math $n + 1)); :echo $n; ${faults}; :echo $faults`;
  expect(sandbox.gitsh(["-c", script]).stdout).toBe("2000\n0\n");
  expect(sandbox.gitsh(["-c", `!true; ${script}`]).stdout).not.toBe("2000\n0\n");
});

test("a setting that is rewritten at once, to the same size and times, is seen", () => {
  using sandbox = new Sandbox();
  sandbox.write("~/edit", "cp -p .git/config ~/old; sed s/$1/$2/ ~/old > .git/config; touch -r ~/old .git/config");
  sandbox.sh("git config a.b one");
  const script = ":echo $a.b; !sh ~/edit one two; :echo $a.b; !sh ~/edit two six; :echo $a.b";
  expect(sandbox.gitsh(["-c", script]).stdout).toBe("one\ntwo\nsix\n");
});

test.if(isLinux)("commands get the limit on open files that gitsh was started under", () => {
  using sandbox = new Sandbox();
  const script = `!sh -c 'ulimit -Sn'; :echo long${" | !cat".repeat(100)}`;
  expect(sandbox.run(["sh", "-c", 'ulimit -Sn 100; "$0" -c "$1"; :', executable, script]).stdout).toBe("100\nlong\n");
});

test("under nohup, neither a script nor its command ends on SIGHUP", async () => {
  using sandbox = new Sandbox();
  const script = "!sh -c 'kill -HUP 0; echo command' && :echo script";
  const argv = ["sh", "-c", `trap '' HUP; exec "$0" -c "$1"`, executable, script];
  const gitsh = Bun.spawn(argv, { cwd: sandbox.directory, env: sandbox.env, detached: true });
  expect(await gitsh.stdout.text()).toBe("command\nscript\n");
});

test("the C library is never looked for in the working directory", () => {
  using sandbox = new Sandbox();
  for (const name of ["libc.so.6", "libSystem.B.dylib"]) sandbox.write(name, "not a library");
  expect(sandbox.gitsh(["-c", ":echo piped | !cat"]).stdout).toBe("piped\n");
  expect(libraryFor("darwin")).toStartWith("/usr/lib/");
});

test.if(isLinux)("a full disk is a clear error", () => {
  using sandbox = new Sandbox();
  expect(sandbox.gitsh(["-c", ":echo a > /dev/full"])).toEqual({
    status: 1,
    stdout: "",
    stderr: "gitsh: cannot write the output: No space left on device\n",
  });
});

test("a closed output is a clear error", () => {
  using sandbox = new Sandbox();
  const { status, stderr } = sandbox.run(["sh", "-c", '"$0" -c ":echo a" >&-', executable]);
  expect([status, stderr]).toEqual([1, "gitsh: cannot write the output: Bad file descriptor\n"]);
});

test.if(isLinux)("a name that is not UTF-8 fails the command, from a glob or the command line", () => {
  using sandbox = new Sandbox();
  writeFileSync(Buffer.concat([Buffer.from(sandbox.path("caf")), Buffer.of(0xe9)]), "");
  const refusal = "gitsh: 'caf<U+DCE9>' is not valid UTF-8, so it cannot be an argument\n";
  expect(sandbox.gitsh(["-c", "!rm *"]).stderr).toBe(refusal);
  expect(sandbox.run(["sh", "-c", `"$0" -c '!rm $1' caf*`, executable]).stderr).toBe(refusal);
  expect(readdirSync(sandbox.directory)).toHaveLength(3);
});

test.if(isLinux)("a name that is not UTF-8 fails only the globs that match it", () => {
  using sandbox = new Sandbox();
  const odd = Buffer.concat([Buffer.from(sandbox.path("caf")), Buffer.of(0xe9)]);
  mkdirSync(odd);
  writeFileSync(Buffer.concat([odd, Buffer.from("/b.md")]), "");
  sandbox.write("src/a.ts", "");
  expect(sandbox.gitsh(["-c", ":echo */*.ts */a.ts; :echo */*.md"])).toEqual({
    status: 1,
    stdout: "src/a.ts src/a.ts\n",
    stderr: "gitsh: 'caf<U+DCE9>/b.md' is not valid UTF-8, so it cannot be an argument\n",
  });
});
