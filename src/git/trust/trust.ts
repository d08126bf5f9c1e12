import { statOf } from "../../process/lookup.ts";
import type { Git } from "../git.ts";
import { locate } from "./location.ts";

/** What git itself reports, with the inode, so that another repository put in its place is a stranger. */
async function identify(git: Git): Promise<string> {
  const location = await locate(git);
  const path = typeof location === "string" ? git.cwd : location.gitDir;
  return `${typeof location === "string" ? location : "repository"} ${statOf(path)?.ino} ${path}`;
}

/** The repositories whose configuration may run programs: those in which the user has run a git command. */
export class Trust {
  private readonly granted: Set<string> = new Set();

  /** A script trusts every one, since its author has chosen where it runs. */
  constructor(private readonly isBlanket: boolean) {}

  async covers(git: Git): Promise<boolean> {
    return this.isBlanket || (this.granted.size > 0 && this.granted.has(await identify(git)));
  }

  async grant(git: Git): Promise<void> {
    if (!this.isBlanket) this.granted.add(await identify(git));
  }
}
