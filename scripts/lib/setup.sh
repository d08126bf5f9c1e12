# Sourced with $root set: installs the locked dependencies if they are missing and sets $bun.
# Install scripts stay off, so Bun is taken straight from its platform package.

find_bun() {
  for bun in "$root"/node_modules/@oven/bun-*/bin/bun "$root/node_modules/bun/bin/bun.exe"; do
    # Both the glibc and the musl build may be installed, and only one of them runs.
    "$bun" --version >/dev/null 2>&1 && return 0
  done
  return 1
}

install_dependencies() {
  if command -v npm >/dev/null 2>&1; then
    npm ci --ignore-scripts --include=dev --include=optional --no-audit --no-fund
  elif command -v bun >/dev/null 2>&1; then
    bun install --frozen-lockfile --ignore-scripts
  else
    echo "gitsh: building needs npm or Bun, and neither is on PATH"
    return 69
  fi
}

installed="$root/node_modules/.installed"
if ! [ -f "$installed" ] || [ -n "$(find "$root/package-lock.json" -newer "$installed")" ] || ! find_bun; then
  (cd "$root" && install_dependencies) </dev/null >&2 || exit
  find_bun || {
    echo "gitsh: the bun package has no build that runs on this machine" >&2
    exit 69
  }
  touch "$installed"
fi
