#!/usr/bin/env bash
# Compares the values that Fixity shows with what Free Pascal computes.
set -euo pipefail
# shellcheck source=tests/install.sh
source "$(dirname "$0")/install.sh"
debian_packages fp-compiler
cd "$root"
cargo test --test suite -- --ignored --nocapture differential
