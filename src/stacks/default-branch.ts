import type { Asker } from "../git/listings/records.ts";
import { answerLines } from "./answer.ts";

export interface DefaultBranch {
  readonly name: string;
  /** The full name of this copy of it. */
  readonly ref: string;
  readonly tip: string;
  /** Undefined for the local one, in a repository where no remote has any. */
  readonly remote: string | undefined;
}

/** Each remote's: the one that its `HEAD` names, else `main` or `master`. */
export async function readDefaultBranches(asker: Asker, remotes: readonly string[]): Promise<DefaultBranch[]> {
  const namespaceOf = (remote: string | undefined): string => (remote ? `refs/remotes/${remote}/` : "refs/heads/");
  const choices = (remote?: string): string[] => ["HEAD", "main", "master"].map((name) => namespaceOf(remote) + name);
  const args = [
    "for-each-ref",
    "--format=%(refname) %(objectname) %(symref)",
    ...choices(),
    ...remotes.flatMap(choices),
  ];
  const rows = (await answerLines(asker, args)).map((line) => line.split(" "));
  const defaultOf = (remote?: string): DefaultBranch[] => {
    const [row] = choices(remote).flatMap((choice) => rows.filter(([ref]) => ref === choice));
    const [own = "", tip = "", target] = row ?? [];
    const ref = target || own;
    return row ? [{ name: ref.slice(namespaceOf(remote).length), ref, tip, remote }] : [];
  };
  const ofRemotes = remotes.flatMap(defaultOf);
  return ofRemotes.length > 0 ? ofRemotes : defaultOf();
}
