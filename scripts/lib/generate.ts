import { join } from "node:path";
import peggy from "peggy";
import { manualTopics } from "./manual.ts";

export const root: string = join(import.meta.dir, "../..");

async function generateParser(grammar: string, output: string, allowedStartRules: string[]): Promise<void> {
  const source = await Bun.file(join(root, grammar)).text();
  const parser = peggy.generate(source, { output: "source", format: "es", grammarSource: grammar, allowedStartRules });
  await Bun.write(join(root, output), parser);
}

/** Parsed now so that no Tab has to. JSON in a string loads faster, and takes less room, than the same data as code. */
async function embedCompletionRules(output: string): Promise<void> {
  // Imported late: it needs the parser that was just generated.
  const { parseBlocks } = await import("../../src/completion/rules/lines.ts");
  const blocks = [...parseBlocks(await Bun.file(join(root, "etc/completions")).text())];
  const lines = blocks.map((block) => JSON.stringify(block)).join("\n");
  await Bun.write(join(root, output), `export const embeddedBlocks = ${JSON.stringify(lines)};\n`);
}

/** Writes every `*.generated.*` source file. */
export async function generateSources(): Promise<void> {
  await generateParser("grammar.pegjs", "src/syntax/grammar.generated.js", ["Script", "Statement", "ShScript"]);
  await generateParser("src/completion/rules/grammar.pegjs", "src/completion/rules/grammar.generated.js", [
    "Head",
    "Entry",
  ]);
  const topics = manualTopics(await Bun.file(join(root, "man/gitsh.1")).text());
  await Bun.write(
    join(root, "src/interpreter/builtins/manual.generated.js"),
    `export const topics = ${JSON.stringify(topics)};\n`,
  );
  await embedCompletionRules("src/completion/rules/embedded.generated.js");
}
