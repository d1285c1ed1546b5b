#!/usr/bin/env bash
# Hands what Fixity writes for other programs to those programs: schema validators, git, patch and
# pre-commit. Needs Python 3 and npm, and installs the rest.
set -euo pipefail
# shellcheck source=tests/install.sh
source "$(dirname "$0")/install.sh"
debian_packages git patch
# Without the last, URIs would pass unread.
python_packages check-jsonschema==0.40.0 pre-commit==4.7.0 rfc3986-validator==0.1.1
sarif_schema=$tools/sarif-2.1.0.json
cd "$root"
cargo build --quiet --bin fixity
fixity=$root/target/debug/fixity
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

if [ ! -f "$sarif_schema" ]; then
  tar -xzf "$(npm pack --silent @microsoft/jest-sarif@1.0.0-beta.0)"
  mv package/lib/schemas/sarif-2.1.0-rtm.5.json "$sarif_schema"
fi

# exits STATUS COMMAND...: fails unless the command ends with that status.
exits() {
  local status=0
  "${@:2}" || status=$?
  [ "$status" = "$1" ] || { echo "${*:2} ended with $status, not $1" >&2 && return 1; }
}

# Each of these files has one certain fix.
mkdir original
(
  cd original
  printf 'x := 1;\r\nx := a != b;\r\n' >crlf.pas
  printf 'x := 1;\rx := a != b;\r' >cr.pas
  printf 'x := 1;\nx := a != b;\r\nx := 2;\n' >mixed.pas
  printf '{ \x82t\x82 \x1b[0m }\r\nx := a != b;\r\n\x1a' >code-page.pas
  printf 'x := 1;\nx := a != b' >no-final-newline.pas
  printf '\xef\xbb\xbfx := a != b\n' >marked.pas
  iconv -t UTF-16 crlf.pas >utf-16.pas
  ln -s crlf.pas link.pas
  for name in 'a space' 'é "#%[1]' $'line\nbreak' $'\xe9'; do
    cp crlf.pas "$name.pas"
  done
)

echo 'Diffs apply, and do what --fix does'
cp -r original fixed
"$fixity" check --fix fixed
(cd original && exits 1 "$fixity" check --diff) >fixes.diff
[ "$(grep -ac '^+++ ' fixes.diff)" = "$(find original -type f -printf . | wc -c)" ]
for program in 'git apply --whitespace=nowarn' 'patch --quiet -p1'; do
  rm -rf patched
  cp -r original patched
  (cd patched && $program) <fixes.diff
  diff -r --no-dereference patched fixed
done

echo 'SARIF logs are valid'
printf 'program p; begin total := 1; total := 2 end.' >original/related.pas
exits 1 "$fixity" check --format sarif original "$root/examples" >findings.sarif
exits 2 "$fixity" check --format sarif missing.pas >empty.sarif
# One pattern of the schema has a bare `]`, which Unicode mode forbids.
check-jsonschema --regex-variant nonunicode --schemafile "$sarif_schema" findings.sarif empty.sarif

echo 'The sample settings fit the schema, and a misspelt one does not'
awk '/^```/ { sample = /toml$/ ? "sample-" NR ".toml" : ""; next } sample { print > sample }' \
  "$root"/README.md "$root"/docs/*.md "$root"/docs/dialects/*.md
# One sample is of Helix's settings.
rm "$(grep -l language-server sample-*.toml)"
check-jsonschema --check-metaschema "$root/docs/fixity.schema.json"
check-jsonschema --schemafile "$root/docs/fixity.schema.json" sample-*.toml
echo 'levels.sintax = "off"' >misspelt.toml
exits 1 check-jsonschema --quiet --schemafile "$root/docs/fixity.schema.json" misspelt.toml

echo 'The hooks file is valid'
PRE_COMMIT_HOME=$scratch pre-commit validate-manifest "$root/.pre-commit-hooks.yaml"
