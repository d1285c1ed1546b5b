# shellcheck shell=bash
# Sourced by the scripts that need more than Rust. Tools go under target/tools.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
tools=$root/target/tools
mkdir -p "$tools"

# debian_packages NAME...: installs those that are missing.
debian_packages() {
  local missing=() sudo=()
  for package in "$@"; do
    dpkg-query -W -f '${Status}' "$package" 2>/dev/null | grep -q 'ok installed' || missing+=("$package")
  done
  [ ${#missing[@]} -gt 0 ] || return 0
  [ "$(id -u)" = 0 ] || sudo=(sudo)
  "${sudo[@]}" apt-get update -qq
  DEBIAN_FRONTEND=noninteractive "${sudo[@]}" apt-get install -y -qq --no-install-recommends "${missing[@]}"
}

# python_packages NAME==VERSION...: installs them, and puts their commands on PATH.
python_packages() {
  local python=python3 commands=$tools/python/bin
  [ "${OS:-}" != Windows_NT ] || python=python commands=$tools/python/Scripts
  [ -x "$commands/pip" ] || "$python" -m venv "$tools/python"
  "$commands/pip" install --quiet --disable-pip-version-check --only-binary :all: "$@"
  PATH=$commands:$PATH
}
