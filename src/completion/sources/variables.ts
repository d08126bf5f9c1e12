import type { Described } from "../../git/listings/looking.ts";
import { currentConfig } from "../../interpreter/git-access.ts";
import type { Scope } from "../../interpreter/scope.ts";
import type { Shell } from "../../interpreter/shell.ts";
import { MAGIC_VARIABLES } from "../../interpreter/variables.ts";
import { parse } from "../../syntax/parse.ts";
import { settingsOf } from "./settings.ts";
import { type Batch, sortedBatch } from "./source.ts";

/** Those made with `:set`. */
export function setVariables(scope: Scope): Described[] {
  return [
    ...scope.variableNames().map((name) => ({ name, description: scope.variable(name) ?? "" })),
    ...Array.from(scope.overrides, ([name, description]) => ({ name, description })),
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
export async function variableReferences(shell: Shell, braced: boolean): Promise<Batch[]> {
  const groups = [
    setVariables(shell.scope),
    MAGIC_VARIABLES.map((name) => ({ name, description: "" })),
    settingsOf(await currentConfig(shell)),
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
