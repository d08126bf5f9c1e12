import { join } from "node:path";
import { compile } from "./compile.ts";
import { generateSources, root } from "./generate.ts";

await generateSources();
compile(join(root, "dist/gitsh"));
