import { describe, expect, test } from "bun:test";
import { join } from "node:path";
import { projectRoot, Sandbox } from "./support/sandbox.ts";

describe.each([[[]], [["-e"]]])("with the flags %j", (flags) => {
  const run = (sandbox: Sandbox, name: string, ...args: string[]) =>
    sandbox.gitsh([...flags, join(projectRoot, "examples", `${name}.gitsh`), ...args]);
  const commit = (message: string) => `git commit -q --allow-empty --cleanup=verbatim -m '${message}'`;

  test("prune-merged deletes merged branches, but for the base and those checked out", () => {
    using sandbox = new Sandbox();
    sandbox.sh(`git branch old; git branch fix/a; git worktree add -q ../busy; git switch -qc open; ${commit("More")}`);
    expect(run(sandbox, "prune-merged")).toMatchObject({ status: 0, stderr: "" });
    expect(sandbox.sh("git branch --format='%(refname:short)'")).toBe("busy\nmain\nopen\n");
    expect(run(sandbox, "prune-merged").stdout).toBe("Keeping busy, which is checked out\nNothing to prune\n");
  });

  test("prune-merged keeps the trunk and its base, however they are named", () => {
    using sandbox = new Sandbox();
    sandbox.sh("git branch -m master; git branch dev; git branch old; git switch -qc work");
    expect(run(sandbox, "prune-merged", "refs/heads/dev").status).toBe(0);
    expect(sandbox.sh("git branch --format='%(refname:short)'")).toBe("dev\nmaster\nwork\n");
    expect(run(sandbox, "prune-merged").stdout).toStartWith("Deleted branch dev");
  });

  test("check-messages names each fault", () => {
    using sandbox = new Sandbox();
    sandbox.sh(`git switch -qc topic; ${commit("Add a thing\n\nIt is good.")}`);
    expect(run(sandbox, "check-messages")).toEqual({ status: 0, stdout: "Commits checked: 1\n", stderr: "" });
    sandbox.sh(["fixup! Add", "x".repeat(73), "Stop.", "One\nTwo"].map(commit).join("; "));
    const { status, stdout, stderr } = run(sandbox, "check-messages", "main..topic");
    expect(stdout.match(/(?<=: ).*/g)).toEqual([
      "is unfinished",
      "has a subject of over 72 characters",
      "ends its subject with a full stop",
      "has no blank line after its subject",
    ]);
    expect([status, stderr]).toEqual([1, expect.stringMatching(/:\d+: Faults found: 4\n$/)]);
  });

  test("tag-release counts from the last version, and lists what came since", () => {
    using sandbox = new Sandbox();
    expect(run(sandbox, "tag-release").stdout).toBe("Tagged v0.1.0\n");
    sandbox.sh(`git tag v1.9.0; git tag v1.10.2; git tag v2.0.0-rc; ${commit("Mend")}; ${commit("Add")}`);
    expect(run(sandbox, "tag-release", "patch", "HEAD~").stdout).toBe("Tagged v1.10.3\n");
    expect(run(sandbox, "tag-release", "major")).toEqual({ status: 0, stdout: "Tagged v2.0.0\n", stderr: "" });
    expect(sandbox.sh("git tag -l --format='%(contents)' v2.0.0")).toBe("Release v2.0.0\n\n- Add\n\n");
  });

  test.each([
    ["prune-merged", "Nothing to prune\n"],
    ["check-messages", "Commits checked: 0\n"],
    ["tag-release", "Nothing to release since v1.0.0\n"],
  ])("%s succeeds with nothing to do, on a detached HEAD too", (name, stdout) => {
    using sandbox = new Sandbox();
    sandbox.sh("git tag v1.0.0; git switch -q --detach");
    expect(run(sandbox, name)).toEqual({ status: 0, stdout, stderr: "" });
  });

  test.each([
    ["prune-merged", ["nope"]],
    ["check-messages", ["nope..HEAD"]],
    ["tag-release", ["minor", "nope"]],
    ["tag-release", ["nope"]],
  ])("%s %j fails, and changes nothing", (name, args) => {
    using sandbox = new Sandbox();
    const refs = sandbox.sh("git branch old; git for-each-ref");
    const { status, stderr } = run(sandbox, name, ...args);
    expect([status, stderr]).toEqual([1, expect.stringMatching(/\.gitsh:\d+: [^\n]*nope[^\n]*\n$/)]);
    expect(sandbox.sh("git for-each-ref")).toBe(refs);
  });
});
