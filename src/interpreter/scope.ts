import type { Overrides } from "../git/overrides.ts";
import type { Environment } from "../process/command.ts";

/** All that commands can change. Every field but the variables is replaced, never altered, so copies can share it. */
export class Scope {
  previousDirectory: string | undefined = undefined;
  /** Dotted names, which override git's configuration. */
  overrides: Overrides = new Map();
  /** Names under a `NAME=value` setting, whose environment value outranks `:set`. */
  scopedNames: ReadonlySet<string> = new Set();
  status: number = 0;
  private readonly variables: Map<string, string | undefined> = new Map();

  constructor(
    public cwd: string,
    public env: Environment,
    private readonly parent: Scope | undefined = undefined,
  ) {}

  /** For a sub-shell or a pipeline stage. It reads through to this scope, which is at rest until the copy is done. */
  copy(): Scope {
    const copy = new Scope(this.cwd, this.env, this);
    copy.previousDirectory = this.previousDirectory;
    copy.overrides = this.overrides;
    copy.scopedNames = this.scopedNames;
    copy.status = this.status;
    return copy;
  }

  variable(name: string): string | undefined {
    return this.variables.has(name) ? this.variables.get(name) : this.parent?.variable(name);
  }

  variableNames(): string[] {
    const names = new Set([...(this.parent?.variableNames() ?? []), ...this.variables.keys()]);
    return [...names].filter((name) => this.variable(name) !== undefined);
  }

  setVariable(name: string, value: string | undefined): void {
    this.variables.set(name, value);
  }

  setEnvironment(name: string, value: string | undefined): void {
    const { [name]: _, ...others } = this.env;
    this.env = value === undefined ? others : { ...others, [name]: value };
  }

  setOverride(key: string, value: string | undefined): void {
    const overrides = new Map(this.overrides);
    overrides.delete(key);
    this.overrides = value === undefined ? overrides : overrides.set(key, value);
  }

  environmentValue(name: string): string | undefined {
    return Object.hasOwn(this.env, name) ? this.env[name] : undefined;
  }
}
