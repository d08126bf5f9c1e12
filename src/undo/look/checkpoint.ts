import { ANY_PROGRAM } from "../effects/programs.ts";
import { Command } from "../record/command.ts";
import { ageOf, kindOf, openNames } from "../record/open.ts";
import { settleOpenCommands } from "../record/recover.ts";
import type { Outcome } from "../record/save.ts";
import type { Step } from "../store/format.ts";
import { PATIENCE_MS, type Store } from "../store/store.ts";
import { look } from "./look.ts";
import { hasLook } from "./stored.ts";

/** The steps for work lost elsewhere that were made after this time. */
export function lossesAfter(store: Store, time: number): Step[] {
  return store.readLog().steps.filter((step) => step.loss && !step.reversals && step.time >= time);
}

export async function endNamedSteps(store: Store): Promise<Outcome[]> {
  using locked = await store.lockLog(PATIENCE_MS.look);
  return await settleOpenCommands(store, locked.log, { endsNamed: true });
}

export function hasNamedStep(store: Store, begunBefore: number): boolean {
  return openNames(store).some((name) => kindOf(name) === "named" && ageOf(name) > Date.now() - begunBefore);
}

/** Ends any named step, or else takes a look: ending one has taken it. */
export async function catchUp(store: Store, isSparing: boolean = false): Promise<Outcome[]> {
  const outcomes = openNames(store).length > 0 ? await endNamedSteps(store) : [];
  let isDone = outcomes.length > 0 && hasLook(store);
  const deadline = performance.now() + PATIENCE_MS.look;
  for (let tries = 0; !isDone && tries < 2 && performance.now() < deadline; tries++)
    isDone = await look(store, { keepsContent: true, isSparing });
  return outcomes;
}

/** With a name, it also begins a step. Gives what became of the one before. */
export async function checkpoint(store: Store, name: string | undefined): Promise<Outcome[]> {
  const outcomes = await catchUp(store);
  if (name === undefined) return outcomes;
  const paths = { inside: [], outside: new Map() };
  const command = new Command(store, { kind: "named", line: name, effects: ANY_PROGRAM, paths, git: store.repo.git });
  await command.begin();
  command.release();
  return outcomes;
}
