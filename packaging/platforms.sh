# shellcheck shell=bash
# Sourced by build.sh and try.sh. Each system serves its own platform, and Debian also serves Windows.

# shellcheck source=tests/windows/tools.sh
source "$(dirname "${BASH_SOURCE[0]}")/../tests/windows/tools.sh"

case $(uname -s) in
  Linux) host=linux default_platforms='linux windows' ;;
  Darwin) host=macos default_platforms=macos ;;
  *) host=windows default_platforms=windows ;;
esac

# choose_platforms [PLATFORM...]: sets $platforms, or ends the script with the reason.
choose_platforms() {
  local platform
  platforms=${*:-$default_platforms}
  for platform in $platforms; do
    case $host:$platform in
      "$host:$host" | linux:windows) ;;
      *:linux | *:windows | *:macos) echo "$0: packages for $platform cannot be made or tried on $host" >&2 && exit 2 ;;
      *) echo "usage: $0 [linux] [windows] [macos]" >&2 && exit 2 ;;
    esac
  done
}

# describe PLATFORM: sets the names of its packages, and the command that runs its programs here.
# shellcheck disable=SC2034 # They are for the caller.
describe() {
  local processor
  processor=$(uname -m | sed 's/arm64/aarch64/')
  runner='env'
  [ "$1" = "$host" ] || processor=x86_64 runner=under_wine
  version=$(sed -n 's/^version = "\(.*\)".*/\1/p' "$root/Cargo.toml")
  name=fixity-$version-$1-$processor
  case $1 in
    linux) program=fixity archive=$name.tar.gz wheel_tag="manylinux*_$processor" ;;
    macos) program=fixity archive=$name.tar.gz wheel_tag="macosx_*_${processor/aarch64/arm64}" ;;
    windows) program=fixity.exe archive=$name.zip wheel_tag=win_amd64 ;;
  esac
  vscode_target=$(sed 's/windows/win32/; s/macos/darwin/; s/x86_64/x64/; s/aarch64/arm64/' <<<"$1-$processor")
}
