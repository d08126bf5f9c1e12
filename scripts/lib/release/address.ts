import { version } from "../../../package.json";
import { root } from "../generate.ts";

export interface Address {
  readonly homepage: string;
  /** Where the archives will be, with no final slash. */
  readonly downloads: string;
}

async function repositoryUrl(): Promise<string | undefined> {
  const { GITHUB_SERVER_URL: server, GITHUB_REPOSITORY: repository } = process.env;
  if (server && repository) return `${server}/${repository}`;
  const origin = await Bun.$`git remote get-url origin`.cwd(root).nothrow().quiet().text();
  const path = /[@/]github\.com[:/](.+?)(?:\.git)?\/?\n/.exec(origin)?.[1];
  return path && `https://github.com/${path}`;
}

/** Undefined if neither the environment nor the repository tells. */
export async function releaseAddress(): Promise<Address | undefined> {
  const repository = await repositoryUrl();
  const downloads =
    process.env.GITSH_RELEASE_URL?.replace(/\/+$/, "") || (repository && `${repository}/releases/download/v${version}`);
  if (!downloads) return undefined;
  const address = { homepage: repository ?? downloads, downloads };
  // Each goes between quotes in Ruby and in sh.
  const odd = Object.values(address).find((url) => !/^https?:\/\/[\w.~:@%+=/-]+$/.test(url));
  if (odd) throw new Error(`'${odd}' is not a plain http or https address`);
  return address;
}
