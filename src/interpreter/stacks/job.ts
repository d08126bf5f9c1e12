// What :restack and :sync both need while they run.

import { printable } from "../../editor/printable.ts";
import type { Config } from "../../git/config.ts";
import type { Asker } from "../../git/listings/records.ts";
import { listRemotes } from "../../git/listings/refs.ts";
import { askOperation } from "../../git/operation.ts";
import { repositoryOf } from "../../git/trust/location.ts";
import { writeMessage } from "../../process/descriptors.ts";
import { Failure } from "../../process/failure.ts";
import { isTerminal } from "../../process/libc.ts";
import { stopIfInterrupted } from "../failure.ts";
import { currentConfig, gitGuardedUntilTrusted, gitWithoutOverrides, trustRepository } from "../git/choose.ts";
import { print } from "../output.ts";
import type { Shell } from "../shell.ts";

const QUIET_MS = 1000;

export function remoteNames(config: Config): string[] {
  return listRemotes(config).map(({ name }) => name);
}

export function commits(count: number, adjective: string = ""): string {
  return `${count} ${adjective}${count === 1 ? "commit" : "commits"}`;
}

export class Job {
  private readonly started: number = performance.now();
  private timer: Timer | undefined;

  constructor(
    readonly shell: Shell,
    /** `:restack` or `:sync` */
    readonly name: string,
    private readonly reader: Asker["git"],
    private readonly gitDir: string,
  ) {}

  get asker(): Asker {
    return { git: this.reader, signal: this.shell.session.interruption.signal };
  }

  /** Runs a git command as if it had been typed. True if it succeeded. */
  async git(args: readonly string[], env: Readonly<Record<string, string>> = {}): Promise<boolean> {
    stopIfInterrupted(this.shell);
    const shell = { ...this.shell, scope: this.shell.scope.copy() };
    for (const [name, value] of Object.entries(env)) shell.scope.setEnvironment(name, value);
    return (await shell.session.runGit(shell, args)) === 0;
  }

  say(line: string): Promise<void> {
    this.quiet();
    return print(this.shell, `${printable(line)}\n`);
  }

  /** Says what is going on, on a terminal, once the whole has taken a second and this part some of it. */
  progress(text: string): void {
    this.quiet();
    const [, , stderr] = this.shell.streams;
    const delay = Math.max(QUIET_MS / 4, this.started + QUIET_MS - performance.now());
    if (isTerminal(stderr)) this.timer = setTimeout(() => writeMessage(stderr, `${printable(text)}…\n`), delay);
  }

  quiet(): void {
    clearTimeout(this.timer);
  }

  /** As git's command for it is spelled. */
  async operation(): Promise<string | undefined> {
    return (await askOperation(this.reader, this.gitDir, this.asker.signal))?.name.toLowerCase();
  }
}

export async function runJob(
  shell: Shell,
  name: string,
  work: (job: Job, config: Config) => Promise<number>,
): Promise<number> {
  const repository = await repositoryOf(await gitWithoutOverrides(shell));
  if (repository?.workTree === undefined) throw new Failure(`${name} needs a repository with a work tree`);
  if (!shell.unbidden) await trustRepository(shell);
  const git = await gitGuardedUntilTrusted(shell);
  if (!git) throw new Failure(`cannot tell what this repository's configuration would run: type '${name}' to run it`);
  const job = new Job(shell, name, git, repository.gitDir);
  try {
    const operation = await job.operation();
    const ending = operation === "bisect" ? "'bisect reset'" : `'${operation} --continue' or '${operation} --abort'`;
    if (operation) throw new Failure(`git is in the middle of '${operation}': ${ending} comes before ${name}`);
    return await work(job, await currentConfig(shell));
  } finally {
    job.quiet();
    // Ctrl-C makes questions to git fail, which is no news.
    stopIfInterrupted(shell);
  }
}
