# Sourced with $root set. Install scripts may be off, so Bun is taken straight from its platform package.

# Sets $bun.
find_bun() {
  for bun in "$root"/node_modules/@oven/bun-*/bin/bun "$root/node_modules/bun/bin/bun.exe"; do
    # Both the glibc and the musl build may be installed, and only one of them runs.
    "$bun" --version >/dev/null 2>&1 && return 0
  done
  return 1
}

require_bun() {
  find_bun || {
    echo "gitsh: the bun package has no build that runs on this machine" >&2
    exit 69
  }
}
