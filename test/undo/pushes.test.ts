import { expect, test } from "bun:test";
import { executable } from "../support/sandbox.ts";
import { Project, WITH_REMOTE } from "./harness.ts";

/** Someone else has pushed since the last fetch. */
const STALE = `${WITH_REMOTE}; git clone -q ../remote.git ../theirs; git -C ../theirs commit -q --allow-empty -m Theirs
  git -C ../theirs push -q origin main main:extra; git commit -q --allow-empty -m Mine`;

const remoteRefs = (project: Project) => project.sh("git -C ../remote.git show-ref");
const adviceOf = (project: Project) => project.refused(":undo").match(/(?<=^ {2})push .*/gm) ?? [];

test.each([
  "push -f",
  "push origin :extra",
  "push origin main:new",
  "push -f origin main main:extra main:refs/tags/v1",
  "push -f ../remote.git main",
  "remote rename origin far; push -f --repo=../remote.git --all; remote remove far",
  "push origin main main:new",
])("the advice after '%s' puts the remote back", (line) => {
  using project = new Project(STALE);
  const before = remoteRefs(project);
  project.try(line);
  expect(remoteRefs(project)).not.toBe(before);
  if (line.includes("remove")) project.do(":undo");
  const advice = adviceOf(project);
  // Its old commit must be had from somewhere.
  project.sh("git fetch -q ../theirs main");
  project.do(advice.join(" && "));
  expect(remoteRefs(project)).toBe(before);
});

test("and so it does over HTTP", async () => {
  using project = new Project(`${STALE}; git -C ../remote.git config http.receivepack true`);
  await using server = Bun.serve({
    hostname: "127.0.0.1",
    port: 0,
    async fetch(request) {
      const { pathname, search } = new URL(request.url);
      const env = {
        ...project.env,
        GIT_PROJECT_ROOT: project.home,
        GIT_HTTP_EXPORT_ALL: "1",
        PATH_INFO: pathname,
        QUERY_STRING: search.slice(1),
        REQUEST_METHOD: request.method,
        CONTENT_TYPE: request.headers.get("content-type") ?? "",
      };
      const { stdout } = Bun.spawnSync(["git", "http-backend"], { env, stdin: await request.bytes() });
      const end = stdout.indexOf("\r\n\r\n");
      const type = /^Content-Type: (.*)/m.exec(stdout.toString("latin1", 0, end))[1];
      return new Response(stdout.subarray(end + 4), { headers: { "content-type": type } });
    },
  });
  project.sh(`git remote set-url origin ${server.url}remote.git`);
  const [old, pushed] = project.sh("git -C ../theirs rev-parse main; git rev-parse main").split("\n");
  const options = { cwd: project.directory, env: project.env };
  expect(await Bun.spawn([executable, "-c", "push -qf"], options).exited).toBe(0);
  expect(adviceOf(project)).toEqual([
    `push --force-with-lease=refs/heads/main:${pushed} origin ${old}:refs/heads/main`,
  ]);
});

test("a push that had nothing to send still stops :undo", () => {
  using project = new Project(WITH_REMOTE);
  project.do("tag a\npush");
  expect(project.refused(":undo")).toContain("a push cannot be undone\n  the next :undo");
});

test("that the remote still has a commit is said once", () => {
  using project = new Project(WITH_REMOTE);
  project.do("commit --allow-empty -m x; branch a; branch b\npush");
  project.refused(":undo");
  expect(project.do(":undo").match(/the remote still has/g)).toHaveLength(1);
});

test.each(["alias.up='!git push' up", "!sh -c 'git push'"])("%s stops :undo once too", (line) => {
  using project = new Project(`${WITH_REMOTE}; git commit -q --allow-empty -m Second`);
  project.do(`tag a\n${line}`);
  expect(project.refused(":undo")).toContain("a push cannot be undone");
  expect(project.do(":undo")).toStartWith("Undid 1: tag a");
});
