import { type Described, described, type Looking, records } from "./looking.ts";

/** Short names with their subjects, the most recent first. */
export async function listDescribedRefs(looking: Looking, namespace: "heads" | "tags"): Promise<Described[]> {
  const args = ["for-each-ref", "--sort=-creatordate", "--format=%(refname:strip=2) %(subject)", `refs/${namespace}/`];
  return (await records(looking, args, "\n")).map((line) => described(line, " "));
}

function describeChange(code: string): string {
  if (code === "??") return "untracked";
  if (/U|AA|DD/.test(code)) return "conflicted";
  return [code[0] !== " " && "staged", code[1] === "D" ? "deleted" : code[1] !== " " && "modified"]
    .filter(Boolean)
    .join(", ");
}

/** Changed files with their state, then the other tracked ones, all counted from the top of the work tree. */
export async function listFiles(looking: Looking): Promise<Described[]> {
  const [changes, tracked] = await Promise.all([
    records(looking, ["status", "--porcelain", "-z", "--no-renames", "-uall", "--ignore-submodules=dirty"], "\0"),
    records(looking, ["ls-files", "-z", "--full-name", "--", ":/"], "\0"),
  ]);
  const files = new Map(changes.map((change) => [change.slice(3), describeChange(change.slice(0, 2))]));
  for (const path of tracked) if (!files.has(path)) files.set(path, "");
  return Array.from(files, ([name, description]) => ({ name, description }));
}
