import { join } from "node:path";
import peggy from "peggy";

export const root: string = join(import.meta.dir, "../..");

async function generateParser(grammar: string, output: string, allowedStartRules: string[]): Promise<void> {
  const source = await Bun.file(join(root, grammar)).text();
  const parser = peggy.generate(source, { output: "source", format: "es", grammarSource: grammar, allowedStartRules });
  await Bun.write(join(root, output), parser);
}

/** Writes every `*.generated.*` source file. */
export async function generateSources(): Promise<void> {
  await generateParser("grammar.pegjs", "src/syntax/grammar.generated.js", ["Script", "Statement"]);
}
