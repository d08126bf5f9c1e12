import { description, license, version } from "../../../package.json";
import type { Address } from "./address.ts";
import { archiveName, type Platform } from "./platforms.ts";

const BREWED: Readonly<Record<string, Readonly<Record<string, Platform>>>> = {
  macos: { arm: "darwin-arm64", intel: "darwin-x64" },
  linux: { arm: "linux-arm64", intel: "linux-x64" },
};

function block(opening: string, lines: readonly string[]): string[] {
  return lines.length === 0 ? [] : [opening, ...lines.map((line) => `  ${line}`), "end"];
}

/** A Homebrew formula for the platforms that have a checksum. */
export function formula({ homepage, downloads }: Address, checksums: ReadonlyMap<Platform, string>): string {
  const source = (platform: Platform): string[] =>
    checksums.has(platform)
      ? [`url "${downloads}/${archiveName(platform)}"`, `sha256 "${checksums.get(platform)}"`]
      : [];
  const sources = Object.entries(BREWED).flatMap(([system, processors]) =>
    block(
      `on_${system} do`,
      // Homebrew's style allows no url or sha256 straight inside on_arm or on_intel.
      Object.entries(processors).flatMap(([processor, platform]) =>
        block(`if Hardware::CPU.${processor}?`, source(platform)),
      ),
    ),
  );
  return `class Gitsh < Formula
  desc "${description.replace(/^An i/, "I")}"
  homepage "${homepage}"
  version "${version}"
  license "${license}"

  uses_from_macos "git"

${sources.map((line) => `  ${line}`).join("\n")}

  def install
    bin.install "bin/gitsh"
    man1.install "share/man/man1/gitsh.1"
    man5.install "share/man/man5/gitsh_completions.5"
    prefix.install "NOTICES"
  end

  test do
    assert_equal version.to_s, shell_output("#{bin}/gitsh --version").chomp
    assert_equal "topic\\n", shell_output("#{bin}/gitsh -c 'init -q -b topic && :echo $_branch | !cat'")
  end
end
`;
}
