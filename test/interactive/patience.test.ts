import { expect, test } from "bun:test";
import { Patience } from "../../src/interactive/prompt/patience.ts";
import { Sandbox } from "../support/sandbox.ts";

async function waitsForAnswer(sandbox: Sandbox) {
  let answered = false;
  // It comes on the event loop's next turn: after any prompt that does not wait, and before any time-out.
  const probe = new Promise(setImmediate).then(() => {
    answered = true;
  });
  const git = { argv: ["git"], env: sandbox.env, cwd: sandbox.directory };
  await new Patience().waitFor(git, probe, new AbortController().signal);
  return answered;
}

test("the first prompt in a small repository waits for its true sigil", async () => {
  using sandbox = new Sandbox();
  expect(await waitsForAnswer(sandbox)).toBe(true);
});

test("the first prompt in a large repository does not wait", async () => {
  using sandbox = new Sandbox();
  sandbox.write(".git/index", new Uint8Array(1_000_000));
  expect(await waitsForAnswer(sandbox)).toBe(false);
});
