import { attempt } from "../git/git.ts";
import type { Asker } from "../git/listings/records.ts";
import { Failure } from "../process/failure.ts";

/** Git's output. No plan may rest on a question that failed, so that throws. */
export async function answer(
  { git, signal }: Asker,
  args: readonly string[],
  input?: readonly string[],
): Promise<string> {
  const bytes = input && Buffer.from(input.map((line) => `${line}\n`).join(""));
  // Or git writes to a pipe once for each commit.
  const result = await attempt({ ...git, env: { ...git.env, GIT_FLUSH: "0" } }, args, {
    signal,
    input: bytes,
    keepStderr: true,
  });
  if (result?.status === 0) return result.stdout;
  throw new Failure(`git ${args[0]} failed: ${result?.stderr.trim().split("\n", 1)[0] || "it gave no reason"}`);
}

export async function answerLines(asker: Asker, args: readonly string[], input?: readonly string[]): Promise<string[]> {
  return (await answer(asker, args, input)).split("\n").slice(0, -1);
}
