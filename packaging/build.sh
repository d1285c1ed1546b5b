#!/usr/bin/env bash
# Builds a wheel, an archive and a .vsix for each platform, into dist/. Needs Rust, Python 3 and Node 20.
# usage: build.sh [linux] [windows] [macos]     (default: all that this system can build)
set -euo pipefail
# shellcheck source=packaging/platforms.sh
source "$(dirname "$0")/platforms.sh"
cd "$root"

# build_wheel PLATFORM FOLDER: the one step that compiles.
build_wheel() (
  local options=(--release --out "$2")
  case $host:$1 in
    linux:linux)
      # Zig links against glibc 2.17. The system's linker would ask for one as new as its own.
      python_packages ziglang==0.17.1
      options+=(--zig --compatibility manylinux2014)
      ;;
    linux:windows) windows_env ;;
    # Or else the program would need the Visual C++ redistributable.
    windows:windows) export RUSTFLAGS="${RUSTFLAGS:-} -C target-feature=+crt-static" ;;
  esac
  maturin build "${options[@]}"
)

# write_completions FOLDER COMMAND...: under the names that the shells look for.
write_completions() {
  local folder=$1 entry
  shift
  mkdir "$folder"
  for entry in bash:fixity.bash zsh:_fixity fish:fixity.fish elvish:fixity.elv powershell:_fixity.ps1; do
    "$@" completions "${entry%:*}" </dev/null >"$folder/${entry#*:}"
  done
}

build_platform() {
  describe "$1"
  local stage=$root/target/packaging/$1
  local folder=$stage/$name out=$stage/out
  rm -rf "$stage"
  mkdir -p "$folder" "$out" dist

  # The other two packages take their program from the wheel.
  build_wheel "$1" "$out"
  python -m zipfile --extract "$out"/*.whl "$stage/wheel"
  install -m 755 "$stage"/wheel/*.data/scripts/"$program" "$folder"

  cp -R LICENSE README.md docs examples "$folder"
  write_completions "$folder/completions" "$runner" "$folder/$program"
  case $archive in
    *.zip) python -m zipfile --create "$out/$archive" "$folder" ;;
    *) tar -czf "$out/$archive" -C "$stage" "$name" ;;
  esac

  (cd editors/vscode && node scripts/package.mjs --server "$folder/$program" --target "$vscode_target" --out "$out/$name.vsix")

  # shellcheck disable=SC2086 # The tag is a pattern.
  rm -f dist/*-$wheel_tag.whl
  mv "$out"/* dist
}

choose_platforms "$@"
python_packages maturin==1.16.0
(cd editors/vscode && npm ci --ignore-scripts --no-audit --no-fund)
for platform in $platforms; do
  build_platform "$platform"
done
ls -l dist
