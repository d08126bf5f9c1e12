import { version } from "../../../package.json";

export const PLATFORMS = [
  "linux-x64",
  "linux-arm64",
  "linux-x64-musl",
  "linux-arm64-musl",
  "darwin-x64",
  "darwin-arm64",
] as const;

export type Platform = (typeof PLATFORMS)[number];

export function isPlatform(name: string): name is Platform {
  return PLATFORMS.some((platform) => platform === name);
}

/** Of the Bun that is running, which is what `dist/gitsh` is built for. */
export async function nativePlatform(): Promise<string> {
  const isMusl =
    process.platform === "linux" && /ld-musl-|-musl\/libc\.so/.test(await Bun.file("/proc/self/maps").text());
  return `${process.platform}-${process.arch}${isMusl ? "-musl" : ""}`;
}

/** The directory inside the archive. */
export function packageName(platform: Platform): string {
  return `gitsh-${version}-${platform}`;
}

export function archiveName(platform: Platform): string {
  return `${packageName(platform)}.tar.gz`;
}
