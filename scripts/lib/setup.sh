# Sourced with $root set: installs the locked dependencies if they are missing and sets $bun.

# shellcheck source=scripts/lib/find-bun.sh
. "$root/scripts/lib/find-bun.sh"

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
  require_bun
  touch "$installed"
fi
