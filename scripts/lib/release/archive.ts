import { cpSync, mkdtempSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { compile } from "../compile.ts";
import { root } from "../generate.ts";
import { archiveName, nativePlatform, type Platform, packageName } from "./platforms.ts";

/** Compiled into the executable, with whatever they depend on. */
const BUNDLED_PACKAGES: readonly string[] = ["ini"];

function notices(): string {
  const packages = new Set(BUNDLED_PACKAGES);
  const sections = [`Bun\n\n${readFileSync(join(root, "node_modules/bun-types/docs/project/license.mdx"), "utf8")}`];
  for (const name of packages) {
    const directory = join(root, "node_modules", name);
    const manifest: { dependencies?: object } = JSON.parse(readFileSync(join(directory, "package.json"), "utf8"));
    for (const dependency of Object.keys(manifest.dependencies ?? {})) packages.add(dependency);
    const licence = readdirSync(directory).find((file) => /^licen[cs]e/i.test(file));
    if (!licence) throw new Error(`${name} has no licence file`);
    sections.push(`${name}\n\n${readFileSync(join(directory, licence), "utf8")}`);
  }
  return sections.join(`\n${"=".repeat(72)}\n`);
}

/** Laid out as an installation prefix. This machine's archive holds the very executable that the tests ran. */
export async function writeArchive(platform: Platform, directory: string): Promise<void> {
  const stage = mkdtempSync(join(directory, ".stage-"));
  const inPackage = (path: string): string => join(stage, packageName(platform), path);
  try {
    cpSync(join(root, "man/gitsh.1"), inPackage("share/man/man1/gitsh.1"));
    cpSync(join(root, "man/gitsh_completions.5"), inPackage("share/man/man5/gitsh_completions.5"));
    cpSync(join(root, "LICENSE"), inPackage("LICENSE"));
    writeFileSync(inPackage("NOTICES"), notices());
    if (platform === (await nativePlatform())) cpSync(join(root, "dist/gitsh"), inPackage("bin/gitsh"));
    else compile(inPackage("bin/gitsh"), `bun-${platform}`);
    // The variable keeps macOS's tar from adding a ._ file beside each.
    await Bun.$`COPYFILE_DISABLE=1 tar -czf archive ${packageName(platform)}`.cwd(stage);
    renameSync(join(stage, "archive"), join(directory, archiveName(platform)));
  } finally {
    rmSync(stage, { recursive: true });
  }
}
