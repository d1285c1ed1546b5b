#!/usr/bin/env bash
# Installs the packages of dist/ in an empty folder outside the checkout, and uses them as the README does.
# usage: try.sh [linux] [windows] [macos]     (default: all that this system can build)
set -euo pipefail
# shellcheck source=packaging/platforms.sh
source "$(dirname "$0")/platforms.sh"

fail() {
  echo "$0: $*" >&2
  exit 1
}

# finds_the_mistakes WHAT COMMAND...: the README's main job.
finds_the_mistakes() {
  local what=$1 status=0 output
  shift
  output=$("$@" check examples 2>&1 </dev/null) || status=$?
  [[ $status = 1 && $output = *'error[missing-parentheses]'*'error[type]'*': 2 errors'* ]] ||
    fail "$what ended with status $status, and said: $output"
  echo "ok: $what"
}

# Leaves us in the unpacked folder, whose examples and program the other checks use.
try_archive() {
  case $archive in
    *.zip) python -m zipfile --extract "$root/dist/$archive" . ;;
    *) tar -xzf "$root/dist/$archive" ;;
  esac
  cd "$name"
  cmp LICENSE "$root/LICENSE"
  for file in fixity.bash _fixity fixity.fish fixity.elv _fixity.ps1; do
    grep -q explain "completions/$file" || fail "completions/$file does not complete our commands"
  done
  [[ $("$runner" "./$program" --version </dev/null) = "fixity $version"* ]] || fail "$archive does not hold version $version"
  finds_the_mistakes "$archive" "$runner" "./$program"
}

try_wheel() {
  local wheel commands=bin
  wheel=$(find "$root/dist" -name "fixity_server-*-py3-none-$wheel_tag.whl")
  [ -f "$wheel" ] || fail "dist/ should hold one wheel for $1, but holds: $wheel"
  if [ "$1" = "$host" ]; then
    [ "$host" != windows ] || commands=Scripts
    python -m venv ../venv
    "../venv/$commands/pip" install --quiet --disable-pip-version-check --no-index "$wheel"
    finds_the_mistakes "pip install ${wheel##*/}" "../venv/$commands/$program"
    finds_the_mistakes "uvx --from ${wheel##*/}" uvx --quiet --offline --no-cache --from "$wheel" fixity
  else
    # With no Python for Windows here, pip can only say that the wheel suits it, and lay out its files.
    pip install --quiet --disable-pip-version-check --no-index --platform "$wheel_tag" --only-binary :all: --target ../wheel "$wheel"
    cmp "../wheel/bin/$program" "$program"
    echo "ok: contents of ${wheel##*/}"
  fi
}

try_vsix() {
  unzip -q "$root/dist/$name.vsix" -d ../vsix
  grep -q "TargetPlatform=\"$vscode_target\"" ../vsix/extension.vsixmanifest || fail "$name.vsix is not marked $vscode_target"
  grep -q "\"version\": \"$version\"" ../vsix/extension/package.json || fail "$name.vsix is not of version $version"
  diff <(ls ../vsix/extension/dist) <(printf '%s\n' extension.js "$program")
  diff -r ../vsix/extension/syntaxes "$root/editors/vscode/syntaxes"
  cmp "../vsix/extension/dist/$program" "$program"
  finds_the_mistakes "the server in $name.vsix" "$runner" "../vsix/extension/dist/$program"
}

choose_platforms "$@"
python_packages uv==0.13.15
command -v unzip >/dev/null || debian_packages unzip
scratch=$(mktemp -d)
trap 'cd / && rm -rf "$scratch"' EXIT
for platform in $platforms; do
  describe "$platform"
  [ -f "$root/dist/$archive" ] || fail "there is no dist/$archive; run packaging/build.sh $platform"
  mkdir "$scratch/$platform"
  cd "$scratch/$platform"
  try_archive
  try_wheel "$platform"
  try_vsix
done
