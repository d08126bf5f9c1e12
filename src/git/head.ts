import { lstatSync } from "node:fs";
import { statOf } from "../process/lookup.ts";
import { askWord, type Git } from "./git.ts";
import { readGitFile } from "./trust/discovery.ts";

export type Head = { readonly branch: string } | { readonly commit: string };

export const HASH: RegExp = /^[0-9a-f]{40}([0-9a-f]{24})?$/;

export function branchName(ref: string): string {
  return ref.replace(/^refs\/(heads\/)?/, "");
}

/** With reftable, or with refs stored elsewhere, the files that would hold them are decoys or absent. */
export function keepsRefsInFiles(gitDir: string): boolean {
  return !statOf(`${gitDir}/reftable`) && readGitFile(`${gitDir}/HEAD`) !== "ref: refs/heads/.invalid";
}

/** HEAD from its file, at the cost of no process. Undefined for any layout but the plain one. */
export function readHead(gitDir: string): Head | undefined {
  const text = readGitFile(`${gitDir}/HEAD`);
  if (text === undefined || !keepsRefsInFiles(gitDir)) return undefined;
  if (/^ref: refs\/[^.\n][^\n]*$/.test(text)) return { branch: branchName(text.slice(5)) };
  const isLink = lstatSync(`${gitDir}/HEAD`, { throwIfNoEntry: false })?.isSymbolicLink();
  return HASH.test(text) && !isLink ? { commit: text } : undefined;
}

export async function askHead(git: Git, signal?: AbortSignal): Promise<Head | undefined> {
  const ref = await askWord(git, ["symbolic-ref", "--quiet", "HEAD"], { signal });
  if (ref?.startsWith("refs/")) return { branch: branchName(ref) };
  const commit = await askWord(git, ["rev-parse", "--quiet", "--verify", "HEAD"], { signal });
  return commit && HASH.test(commit) ? { commit } : undefined;
}

export function exactTag(git: Git, signal: AbortSignal): Promise<string | undefined> {
  return askWord(git, ["describe", "--tags", "--exact-match", "HEAD"], { signal });
}
