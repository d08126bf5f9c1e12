// The door for recording: commands, programs, looks and checkpoints.

export { effectsIn } from "./effects/circumstances.ts";
export { combined, type Effects } from "./effects/effects.ts";
export { gitEffects, READERS as READER_GIT_COMMANDS } from "./effects/git-commands.ts";
export { ANY_PROGRAM, programEffects, READER_PROGRAMS } from "./effects/programs.ts";
export { checkpoint, endNamedSteps, hasNamedStep, lossesAfter } from "./look/checkpoint.ts";
export { Rhythm } from "./look/rhythm.ts";
export { locatePaths } from "./record/named-paths.ts";
export { Recording } from "./record/recording.ts";
export type { Outcome } from "./record/save.ts";
export { openRepo } from "./repo.ts";
export { askEarly, dearMs } from "./snapshot/status.ts";
export { Store, type UndoSettings } from "./store/store.ts";
