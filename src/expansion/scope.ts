import type { Overrides } from "../git/overrides.ts";
import type { Environment } from "../process/command.ts";
import type { Origin } from "../syntax/origin.ts";
import type { Body } from "../syntax/tree.ts";

/** A value that is never altered once it has been read, and yet is copied only once for a run of changes. */
class CopyOnWrite<Value, Draft extends Value> {
  private draft: Draft | undefined = undefined;

  constructor(
    private value: Value,
    private readonly copy: (value: Value) => Draft,
  ) {}

  read(): Value {
    this.draft = undefined;
    return this.value;
  }

  edit(): Draft {
    this.draft ??= this.copy(this.value);
    this.value = this.draft;
    return this.draft;
  }
}

export interface UserFunction {
  readonly body: Body;
  readonly origin: Origin | undefined;
  /** The comment above it. */
  readonly summary: string;
}

/** What bash has defined that only bash can use. */
export interface ShDefinitions {
  readonly functions: ReadonlySet<string>;
  readonly arrays: ReadonlySet<string>;
  /** Defines them again. */
  readonly source: string;
}

/** All that commands can change. What it hands out is never altered, so copies and caches can share it. */
export class Scope {
  previousDirectory: string | undefined = undefined;
  /** Names under a `NAME=value` setting, whose environment value outranks `:set`. */
  scopedNames: ReadonlySet<string> = new Set();
  status: number = 0;
  /** `$0`, `$1`… */
  args: readonly string[] = [];
  private readonly variables: Map<string, string | undefined> = new Map();
  /** What `:test` last matched: `$_1`, `$_2`… */
  groups: readonly (string | undefined)[] = [];
  aliases: ReadonlyMap<string, string> = new Map();
  shDefinitions: ShDefinitions = { functions: new Set(), arrays: new Set(), source: "" };
  private readonly ownFunctions: Map<string, UserFunction> = new Map();
  private readonly environment: CopyOnWrite<Environment, Record<string, string>>;
  private readonly dottedNames: CopyOnWrite<Overrides, Map<string, string>>;

  constructor(
    public cwd: string,
    env: Environment,
    private readonly parent: Scope | undefined = undefined,
  ) {
    // With no prototype, `__proto__` is a name like any other.
    this.environment = new CopyOnWrite(env, (old) => Object.assign(Object.create(null), old));
    this.dottedNames = new CopyOnWrite(parent?.overrides ?? new Map(), (old) => new Map(old));
  }

  get env(): Environment {
    return this.environment.read();
  }

  /** Dotted names, which override git's configuration. */
  get overrides(): Overrides {
    return this.dottedNames.read();
  }

  /** For a sub-shell or a pipeline stage. It reads through to this scope, which is at rest until the copy is done. */
  copy(): Scope {
    const copy = new Scope(this.cwd, this.env, this);
    copy.previousDirectory = this.previousDirectory;
    copy.scopedNames = this.scopedNames;
    copy.status = this.status;
    copy.args = this.args;
    copy.groups = this.groups;
    copy.aliases = this.aliases;
    copy.shDefinitions = this.shDefinitions;
    return copy;
  }

  /** Changes directory, and lets programs know. */
  moveTo(directory: string): void {
    if (directory === this.cwd) return;
    this.cwd = directory;
    this.setEnvironment("PWD", directory);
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

  functionNamed(name: string): UserFunction | undefined {
    return this.ownFunctions.get(name) ?? this.parent?.functionNamed(name);
  }

  functions(): Map<string, UserFunction> {
    return new Map([...(this.parent?.functions() ?? []), ...this.ownFunctions]);
  }

  define(name: string, definition: UserFunction): void {
    this.ownFunctions.set(name, definition);
  }

  setEnvironment(name: string, value: string | undefined): void {
    const env = this.environment.edit();
    if (value === undefined) delete env[name];
    else env[name] = value;
  }

  setOverride(key: string, value: string | undefined): void {
    const overrides = this.dottedNames.edit();
    overrides.delete(key);
    if (value !== undefined) overrides.set(key, value);
  }

  environmentValue(name: string): string | undefined {
    return Object.hasOwn(this.env, name) ? this.env[name] : undefined;
  }
}
