// The door to this directory. Nothing behind it changes a repository.

export { answer, answerLines } from "./answer.ts";
export { type Branch, readBranches } from "./branches.ts";
export { type DefaultBranch, readDefaultBranches } from "./default-branch.ts";
export { builtOnLeft, type Move, type Step } from "./moves.ts";
export { planRestack, strandedBy } from "./restack.ts";
export { type ClearingPlan, type Deletion, fastForwarded, planClearing, readTracking, type Tracking } from "./sync.ts";
