#!/usr/bin/env bash
# Measures Fixity beside ruff, ty, clangd, tree-sitter and CPython, and prints the tables of docs/performance.md.
# usage: run.sh [--server FIXITY] [--program FILE] [--shrink N] [SECTION...]     (default: all; --help lists them)
set -euo pipefail
# shellcheck source=tests/install.sh
source "$(dirname "$0")/../install.sh"
debian_packages time
python_packages ruff==0.17.8 ty==1.5.0 clangd==22.1.1
[[ " $* " == *' --server '* ]] || cargo build --release --locked --manifest-path "$root/Cargo.toml"
PATH=$root/target/release:$PATH
cargo run --release --locked --manifest-path "$root/tests/benchmark/Cargo.toml" --target-dir "$root/target/benchmark" -- "$@"
