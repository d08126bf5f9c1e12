import { expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { projectRoot, Sandbox } from "../support/sandbox.ts";
import { lacks } from "../support/tools.ts";

test.skipIf(lacks("npm"))("the npm package builds itself on its first run, and is the executable after it", () => {
  using sandbox = new Sandbox();
  // As npm lays it out, but with the dependencies at hand rather than fetched.
  sandbox.sh(`cd ~; tar -xzf "$(npm pack --silent --offline '${projectRoot}')"
    ln -s '${projectRoot}/node_modules' package/; ln -s package/scripts/npm-launcher gitsh`);
  const run = () => sandbox.run([sandbox.path("~/gitsh"), "-c", "log --format=%s; :exit $1", "3"]);
  expect(run()).toEqual({ status: 3, stdout: "First\n", stderr: "gitsh: building the executable, this once\n" });
  expect(run()).toEqual({ status: 3, stdout: "First\n", stderr: "" });
  expect(readFileSync(sandbox.path("~/gitsh")).subarray(0, 2).toString()).not.toBe("#!");
});
