import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { root } from "../generate.ts";
import { releaseAddress } from "./address.ts";
import { writeArchive } from "./archive.ts";
import { formula } from "./formula.ts";
import { archiveName, isPlatform, nativePlatform, PLATFORMS, type Platform } from "./platforms.ts";

async function platformsNamed(args: readonly string[]): Promise<readonly Platform[]> {
  if (args.length === 0) return PLATFORMS;
  const native = await nativePlatform();
  return args.flatMap((arg) => {
    const name = arg === "native" ? native : arg;
    if (name === "none") return [];
    if (isPlatform(name)) return name;
    throw new Error(`no platform ${name}: name native, none, or some of ${PLATFORMS.join(" ")}`);
  });
}

/** Of every archive of this version in the directory, whichever machine built it. */
function checksumsIn(directory: string): Map<Platform, string> {
  const present = PLATFORMS.filter((platform) => existsSync(join(directory, archiveName(platform))));
  if (present.length === 0) throw new Error(`${directory} holds no archive of this version`);
  return new Map(
    present.map((platform) => [platform, Bun.SHA256.hash(readFileSync(join(directory, archiveName(platform))), "hex")]),
  );
}

async function release(args: readonly string[], directory: string): Promise<void> {
  const [platforms, address] = [await platformsNamed(args), await releaseAddress()];
  mkdirSync(join(directory, "Formula"), { recursive: true });
  for (const platform of platforms) await writeArchive(platform, directory);

  const checksums = checksumsIn(directory);
  const sums = Array.from(checksums, ([platform, sum]) => `${sum}  ${archiveName(platform)}\n`).join("");
  writeFileSync(join(directory, "SHA256SUMS"), sums);
  process.stdout.write(sums);

  const installer = readFileSync(join(root, "scripts/install"), "utf8");
  const addressed = installer.replace(/^published_at=''$/m, `published_at='${address?.downloads ?? ""}'`);
  writeFileSync(join(directory, "install.sh"), addressed, { mode: 0o755 });

  const formulaFile = join(directory, "Formula/gitsh.rb");
  rmSync(formulaFile, { force: true });
  if (address) writeFileSync(formulaFile, formula(address, checksums));
  else console.error("release: no formula, since this repository has no address on GitHub: set GITSH_RELEASE_URL");
}

await release(process.argv.slice(2), resolve(process.env.GITSH_RELEASE_DIR ?? join(root, "dist/release"))).catch(
  (error: unknown) => {
    console.error(`release: ${error instanceof Error ? error.message : error}`);
    process.exit(1);
  },
);
