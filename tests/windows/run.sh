#!/usr/bin/env bash
# Builds the server's tests for Windows and runs them under Wine, against fixity.exe.
# Arguments go to the tests, such as a name to look for.
set -euo pipefail
# shellcheck source=tests/windows/tools.sh
. "$(dirname "$0")/tools.sh"
cd "$root"

wine_env
# A second name for drive C:, like one that `subst` makes.
ln -sfn ../drive_c "$WINEPREFIX/dosdevices/s:"
export FIXITY_SECOND_DRIVE=S

export CARGO_TARGET_X86_64_PC_WINDOWS_GNU_RUNNER=$WINELOADER
# Two compilers in one folder would rebuild each other's work.
export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$root/target/windows}
# Or else insta would look for cargo inside Wine.
export INSTA_WORKSPACE_ROOT=Z:$root

windows_cargo test --locked --no-fail-fast -p fixity-server -- "$@"
windows_cargo test --locked -p fixity-server --test suite -- --ignored windows::
