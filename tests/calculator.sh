#!/usr/bin/env bash
# Types into `fixity eval` in tmux, key by key. FIXITY names a binary to use instead of building one.
set -euo pipefail
# shellcheck source=tests/install.sh
. "$(dirname "$0")/install.sh"
command -v tmux >/dev/null || debian_packages tmux
if [ -z "${FIXITY:-}" ]; then
  cargo build --quiet --manifest-path "$root/Cargo.toml" --bin fixity
  FIXITY=${CARGO_TARGET_DIR:-$root/target}/debug/fixity
fi
FIXITY=$(realpath "$FIXITY")

work=$(mktemp -d)
export FIXITY XDG_STATE_HOME=$work/state LC_ALL=C.UTF-8
terminal() { tmux -u -f /dev/null -S "$work/socket" "$@"; }
trap 'terminal kill-server 2>/dev/null || true; rm -rf "$work"' EXIT

screen() { terminal capture-pane -p | grep -v '^$' || true; }

# await LINES PATTERN: until the last lines, joined by `|`, match. The limit only ends a failure.
await() {
  local deadline=$((SECONDS + 60))
  until screen | tail -n "$1" | paste -sd '|' | grep -Eq -- "$2"; do
    if [ $SECONDS -gt $deadline ]; then
      printf 'The screen never showed /%s/:\n%s\n' "$2" "$(screen)" >&2
      exit 1
    fi
    sleep 0.05
  done
}
press() { terminal send-keys "$@"; }
# To tmux, a bare `;` at the end would separate commands.
write() { terminal send-keys -l -- "${1/%;/\\;}"; }
# enter TEXT PATTERN: the pattern is for the last line of the answer and the prompt after it.
enter() { write "$1" && press Enter && await 2 "$2\$"; }
start() { enter "\"\$FIXITY\" eval $1; echo status \$?" "$2"; }

terminal new-session -d -x 100 -y 50 -c "$work" "PS1='shell> ' sh"
await 1 'shell>'
start '' 'quit.\.\|pascal>'

n=1
for dialect in pcc2 sheerpower legato paleovu pascal; do
  n=$((n + 1))
  enter "dialect: $dialect" "\|$dialect>"
  enter "let width = $n" "^width : .* = $n\|$dialect>"
  write '10 * wid' && press Tab && await 1 '10 \* width$'
  enter '' " = ${n}0\|$dialect>"
  press Up && await 1 '10 \* width$'
  enter ' + 1' " = ${n}1\|$dialect>"
  enter '1 + * 2' "\^\|$dialect>"
done

write 'dialect sh' && press Tab && await 1 'dialect sheerpower$'
press C-c && await 1 '^pascal>$'
enter 'function Lost: integer;' 'integer;\| +\.\.\.>'
press C-c && await 1 '^pascal>$'

printf 'function Twice(n: integer): integer;\nbegin\n\tTwice := 2 * n\nend;\nTwice(width)' |
  terminal load-buffer -
terminal paste-buffer -p && await 1 '^Twice\(width\)$'
enter '' ' = 12\|pascal>'
enter 'explain' 'width +integer = 6\|pascal>'
enter 'compare width + 1' '^PaleoVu .* 7\|pascal>'
enter 'save sums' '^Saved sums.expr\|pascal>'
enter 'save sums' 'it exists.*\|pascal>'
enter 'quit' '^status 0\|shell>'
"$FIXITY" check "$work/sums.expr" >/dev/null

# The next session recalls this one.
start '--dialect legato' '\|legato>'
press Up && await 1 '^legato> save sums$'
press C-c && await 1 '^legato>$'
press C-d && await 2 '^status 0\|shell>$'

# A history that cannot be written is no obstacle.
enter 'XDG_STATE_HOME=/dev/null' 'null\|shell>'
start '' '\|pascal>'
enter '6 * 7' ' = 42\|pascal>'
enter 'exit' '^status 0\|shell>'

# Only the calculator does without a dialect.
for arguments in '1' '--format json' '</dev/null'; do
  enter 'clear' '^shell>'
  start "$arguments" '^status 2\|shell>'
  await 6 'required arguments were not provided:\| +--dialect'
done
echo 'The calculator works in tmux.'
