import { expect, test } from "bun:test";
import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { trustRepository } from "../../src/interpreter/git/choose.ts";
import { furnished, Tabs } from "./harness.ts";

function trap(tabs: Tabs, name: string) {
  return tabs.write(name, `#!/bin/sh\necho "$0 $*" >> ${tabs.path("~/ran")}\nexit 1\n`, 0o755);
}

function ran(tabs: Tabs) {
  return existsSync(tabs.path("~/ran")) ? tabs.read("~/ran") : "";
}

test("Tab runs no alias, git-* program or sub-shell", async () => {
  using tabs = new Tabs();
  const program = trap(tabs, "~/bin/git-extra");
  tabs.shell.scope.setEnvironment("PATH", `${tabs.path("~/bin")}:${tabs.env.PATH}`);
  tabs.sh(`git config --global alias.shell '!${program}'; git config --global alias.chain extra`);
  tabs.write("~/.gitsh_completions", "(shell|extra) $opt* $subcommand\n\nx $options\n  $git(extra)");
  for (const command of ["shell", "extra", "chain", "x", `!${program}`, `log $(!${program})`, `add @(!${program})`]) {
    for (const rest of ["", " ", " -", " --", " -x --y "]) await tabs.descriptions(command + rest);
  }
  expect(ran(tabs)).toBe("");
});

test.each([false, true])("Tab runs nothing that the repository names (after a git command: %p)", async (trusted) => {
  using tabs = furnished();
  const program = trap(tabs, "~/trap");
  tabs.sh(`git cat-file commit HEAD | sed '/^committer/a\\
gpgsig -----BEGIN PGP SIGNATURE-----\\
 -----END PGP SIGNATURE-----' | git hash-object -t commit -w --stdin | xargs git update-ref HEAD
    echo '* filter=x diff=x' > .gitattributes; echo 3 > clean
    for key in core.fsmonitor core.pager pager.log filter.x.clean diff.x.textconv diff.external gpg.program; do
      git config $key ${program}
    done
    git config log.showSignature true; git config filter.x.required true`);
  if (trusted) trustRepository(tabs.shell);
  const lines = [
    "add ",
    "commit ",
    "clean -x ",
    "rm ",
    "checkout ",
    "diff --cached ",
    "revert ",
    "stash pop ",
    "show HEAD:",
  ];
  for (const line of [
    ...lines,
    "log --author=",
    "status -",
    "commit -",
    "diff -",
    "stash show -",
    "stash list -",
    "config ",
  ]) {
    expect(await tabs.descriptions(line)).not.toEqual({});
    await tabs.descriptions(`-C ../linked ${line}`);
  }
  expect(await tabs.offered("add cl")).toBe("clean");
  expect(ran(tabs)).toBe("");

  tabs.run(["sh", "-c", "git status; git log -1"]);
  expect(ran(tabs)).toContain("--verify");
});

test("asking any of git's commands for its options changes nothing", async () => {
  using tabs = furnished();
  const state = () => tabs.sh("find .. -type f -exec cksum {} + | sort");
  const before = state();
  const rules = await readFile(new URL("../../etc/completions", import.meta.url), "utf8");
  const asked = Array.from(rules.matchAll(/\$git\((.*?)\)/g), ([, command]) => command);
  for (const command of [...asked, ...tabs.sh("git --list-cmds=main").trim().split("\n")]) {
    expect(await tabs.words(`${command} -`)).not.toContain("--git-completion-helper");
  }
  expect(state()).toBe(before);
});

test("Ctrl-C stops a slow source, and its program", async () => {
  using tabs = new Tabs();
  tabs.sh("mkfifo ../started");
  const slow = `#!/bin/sh\n[ "$1" = for-each-ref ] || exec git "$@"\nexec 3> ~/started\necho started >&3\nexec sleep 600\n`;
  tabs.shell.scope.setOverride("gitsh.gitcommand", tabs.write("~/slow-git", slow, 0o755));
  const reader = Bun.spawn(["cat", tabs.path("~/started")]);
  const interruption = new AbortController();
  const completion = tabs.complete("merge ", { signal: interruption.signal });
  await reader.stdout.getReader().read();
  interruption.abort();
  expect((await completion).words).toEqual([]);
  expect(await reader.exited).toBe(0);
});

test("a wrapper whose answers make no sense leaves the rules working", () => {
  using tabs = new Tabs();
  const wrapper = tabs.write("~/wrapper", '#!/bin/sh\necho "wrapped: $*"\n', 0o755);
  const output = (line: string) => tabs.gitsh(["--git", wrapper, "--complete", line]);
  expect(output("swit")).toEqual({ status: 0, stdout: "switch\n", stderr: "" });
  expect(output("switch ")).toEqual({ status: 0, stdout: "", stderr: "" });
});
