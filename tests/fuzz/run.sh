#!/usr/bin/env bash
# Runs fuzzers two at a time, each for so many seconds. Logs and findings go to target/fuzz.
# usage: run.sh [parse] [reparse] [analyse] [run] [format] [SECONDS]     (default: all five, and 600)
set -euo pipefail
cd "$(dirname "$0")/../.."
targets=() seconds=600
for word in "$@"; do
  if [[ $word =~ ^[1-9][0-9]*$ ]]; then
    seconds=$word
  elif [ -f "tests/fuzz/targets/$word.rs" ]; then
    targets+=("$word")
  else
    echo "usage: $0 [parse] [reparse] [analyse] [run] [format] [SECONDS]" >&2 && exit 2
  fi
done
[ ${#targets[@]} -gt 0 ] || targets=(parse reparse analyse run format)
command -v cargo-fuzz >/dev/null || cargo install --locked cargo-fuzz

# A fuzzer starts from whole programs, each with an edit, and from samples of the recorded cases.
seed() {
  local corpus=$1 language=0 extension file cases
  mkdir -p "$corpus"
  for extension in pas q spsrc ls pvq; do
    for file in {examples,tests/editors/typed,tests/benchmark/programs}/*."$extension"; do
      [ -f "$file" ] || continue
      { printf %s $language; cat "$file"; printf '\001\377\002\002x'; } > "$corpus/$(basename "$file")"
    done
    language=$((language + 1))
  done
  for cases in 5:pascal 6:pcc2 8:legato; do
    sed -n '0~25s/^{"expr":"\([^"]*\)".*/\1/p' "tests/cases/${cases#*:}.jsonl" | cat <(printf %s "${cases%:*}") - > "$corpus/${cases#*:}"
  done
}

fuzz() {
  local target=$1 corpus=target/fuzz/corpus/$1 log=target/fuzz/$1.log
  seed "$corpus"
  if "target/fuzz/$host/release/$target" "$corpus" -max_total_time="$seconds" -max_len=2048 -timeout=10 \
    -rss_limit_mb=1024 -artifact_prefix="target/fuzz/$target-" > "$log" 2>&1; then
    echo "$target: $(tail -n 1 "$log")"
  else
    echo "$target: failed; see $log"
    return 1
  fi
}

# No sanitizer: there is no unsafe code of ours for one to check, and it needs a nightly compiler.
# No LTO, and several codegen units, or the build would take longer than the fuzzing.
CARGO_PROFILE_RELEASE_LTO=off cargo fuzz build --sanitizer none --codegen-units 16 --fuzz-dir tests/fuzz --target-dir target/fuzz
host=$(rustc --print host-tuple)
export host seconds
export -f seed fuzz
printf '%s\n' "${targets[@]}" | xargs -P 2 -I {} bash -euc 'fuzz {}'
