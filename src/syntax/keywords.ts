/** By name, without the colon, each with what follows it and what it is for. */
export const KEYWORDS: ReadonlyMap<string, { readonly parameters: string; readonly summary: string }> = new Map([
  ["if", { parameters: "COMMANDS ( … ) [:else ( … )]", summary: "Run a block if the commands succeed" }],
  ["else", { parameters: "( … )", summary: "Run a block if no :if before it did" }],
  ["for", { parameters: "NAME in WORD... ( … )", summary: "Run a block once for each word" }],
  ["while", { parameters: "COMMANDS ( … )", summary: "Run a block for as long as the commands succeed" }],
  ["not", { parameters: "PIPELINE", summary: "Turn a failure into a success, and the reverse" }],
  ["function", { parameters: "NAME ( … )", summary: "Define the command :NAME" }],
  ["defer", { parameters: "( … )", summary: "Run a block when the function or script ends, however it ends" }],
]);
