# shellcheck shell=bash
# Sourced by the scripts that build for Windows on Debian, or run the result under Wine.

# shellcheck source=tests/install.sh
. "$(dirname "${BASH_SOURCE[0]}")/../install.sh"

# windows_env: makes a plain `cargo` or `maturin` build for Windows. Call it in a subshell.
# Debian's Rust comes with the source of its standard library, so rustup's target is not needed.
windows_env() {
  debian_packages rustc-web cargo-web rust-web-src gcc-mingw-w64-x86-64-win32 >&2 || return
  # Only these come before what is on PATH, so that a Python environment stays in force.
  mkdir -p "$tools/windows/bin"
  ln -sf /usr/bin/cargo /usr/bin/rustc "$tools/windows/bin/"
  export PATH=$tools/windows/bin:$PATH
  export CARGO_BUILD_TARGET=x86_64-pc-windows-gnu
  export CARGO_UNSTABLE_BUILD_STD=std,panic_unwind RUSTC_BOOTSTRAP=1
  hash -r
}

# windows_cargo ARGS...: cargo, building into x86_64-pc-windows-gnu under its target folder.
windows_cargo() (
  windows_env && cargo "$@"
)

# wine_env: installs Wine, and exports what it needs to use a scratch prefix. Call it in a subshell.
wine_env() {
  debian_packages wine wine64 gcc-mingw-w64-x86-64-win32 >&2 || return
  export WINEPREFIX=$tools/windows/prefix WINELOADER=/usr/lib/wine/wine64 WINEDEBUG=-all
  # No offers to download .NET or a browser, and no entries in the desktop's menus.
  export WINEDLLOVERRIDES='mscoree,mshtml,winemenubuilder.exe='
  # Wine decodes file names and arguments as the locale says.
  export LC_ALL=C.UTF-8
  local stand_in=$WINEPREFIX/drive_c/windows/system32/bcryptprimitives.dll
  [ ! -e "$stand_in" ] || return 0
  mkdir -p "$WINEPREFIX"
  "$WINELOADER" wineboot --init </dev/null >/dev/null 2>&1 || {
    echo "Wine could not set up $WINEPREFIX" >&2
    return 1
  }
  [ -e "$stand_in" ] ||
    x86_64-w64-mingw32-gcc -shared -o "$stand_in" "$root/tests/windows/bcryptprimitives.def"
}

# under_wine PROGRAM ARGS...: runs a Windows program. It sees this machine's files on drive Z:.
under_wine() (
  wine_env && "$WINELOADER" "$@"
)
