#!/usr/bin/env bash
# usage: run.sh parse|reparse|analyse [SECONDS]     (default: 600). Findings go to target/fuzz.
set -euo pipefail
cd "$(dirname "$0")/../.."
target=${1:?name a target: parse, reparse or analyse}
command -v cargo-fuzz >/dev/null || cargo install --locked cargo-fuzz

# The fuzzer starts from the examples and from samples of the recorded cases, each with an edit.
corpus=target/fuzz/corpus/$target
mkdir -p "$corpus"
language=0
for extension in pas q spsrc ls pvq; do
  for file in examples/*."$extension"; do
    { printf %s $language; cat "$file"; printf '\001\377\002\002x'; } > "$corpus/$(basename "$file")"
  done
  language=$((language + 1))
done
for cases in 5:pascal 6:pcc2 8:legato; do
  sed -n '0~25s/^{"expr":"\([^"]*\)".*/\1/p' "tests/cases/${cases#*:}.jsonl" | cat <(printf %s "${cases%:*}") - > "$corpus/${cases#*:}"
done

# No sanitizer: there is no unsafe code of ours for one to check, and it needs a nightly compiler.
cargo fuzz run --sanitizer none --fuzz-dir tests/fuzz --target-dir target/fuzz "$target" "$corpus" -- \
  -max_total_time="${2:-600}" -max_len=2048 -timeout=10 -rss_limit_mb=1024 -artifact_prefix=target/fuzz/
