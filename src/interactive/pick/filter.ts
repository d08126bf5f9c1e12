import type { Described } from "../../git/listings/looking.ts";

export interface Option {
  /** The choice's index, since two lines may be alike. */
  readonly value: number;
  readonly choice: Described;
}

/** Finds the choices that hold every word of a query, in any case: first those that need no help from their description. */
export function createFilter(choices: readonly Described[]): (query: string) => Option[] {
  const options = choices.map((choice, value) => ({
    value,
    choice,
    name: choice.name.toLowerCase(),
    all: `${choice.name} ${choice.description}`.toLowerCase(),
  }));
  return (query) => {
    const words = query.toLowerCase().split(" ");
    const holdsAll = (text: string): boolean => words.every((word) => text.includes(word));
    const found = Object.groupBy(
      options.filter(({ all }) => holdsAll(all)),
      ({ name }) => (holdsAll(name) ? "byName" : "byDescription"),
    );
    return [...(found.byName ?? []), ...(found.byDescription ?? [])];
  };
}
