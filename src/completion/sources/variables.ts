import type { Scope } from "../../expansion/scope.ts";
import { MAGIC_VARIABLES } from "../../expansion/variables.ts";
import type { Described } from "../../git/listings/records.ts";
import { parse } from "../../syntax/parse.ts";
import { settingsOf, shownValue } from "./settings.ts";
import { type Batch, type Query, sortedBatch } from "./source.ts";

/** Those made with `:set`. */
export function setVariables(scope: Scope): Described[] {
  return [
    ...scope.variableNames().map((name) => ({ name, description: shownValue(name, scope.variable(name)) })),
    ...Array.from(scope.overrides, ([name, value]) => ({ name, description: shownValue(name, value) })),
  ];
}

/** Without their values, which are often secrets. */
export function environmentVariables(scope: Scope): Described[] {
  return Object.keys(scope.env).map((name) => ({ name, description: "" }));
}

function readsBackAs(reference: string, name: string): boolean {
  const [command] = parse(reference).body;
  const part = command?.type === "command" ? command.words[0]?.parts[0] : undefined;
  return part?.type === "variable" && part.name === name;
}

/** `$name` or `${name}` for every variable that can be written so. */
export function variableReferences({ shell, config }: Query, braced: boolean): Batch[] {
  const groups = [
    setVariables(shell.scope),
    MAGIC_VARIABLES.map((name) => ({ name, description: "" })),
    settingsOf(config),
    environmentVariables(shell.scope),
  ];
  return groups.map((group) =>
    sortedBatch(
      group.flatMap(({ name, description }) => {
        const reference = braced ? `\${${name}}` : `$${name}`;
        return readsBackAs(reference, name) ? { name: reference, description } : [];
      }),
    ),
  );
}
