#!/usr/bin/env bash
# Installs the Neovim plugin from a git clone, in each way that people do. Needs nvim and fixity on PATH.
set -euo pipefail
# shellcheck source=tests/install.sh
source "$(dirname "$0")/../install.sh"
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# A repository of the working tree, so that what is not yet committed is tested too.
origin=$scratch/fixity.git
git init --quiet --bare "$origin"
git -C "$root" --git-dir "$origin" --work-tree . add plugin lsp editors/neovim .gitignore
git -C "$root" --git-dir "$origin" --work-tree . -c user.name=test -c user.email=test@example.invalid commit --quiet -m test

# installed_by WAY FOLDER INIT: clones into FOLDER, under a new home, and starts Neovim with INIT as its init.lua.
installed_by() (
  export HOME="$scratch/$1"
  unset "${!XDG_@}"
  git clone --quiet "$origin" "$HOME/$2"
  mkdir -p "$HOME/.config/nvim/after/lsp"
  echo "$3" >"$HOME/.config/nvim/init.lua"
  echo "return { root_markers = { 'own' } }" >"$HOME/.config/nvim/after/lsp/fixity.lua"
  echo "neovim, installed by $1:"
  cd "$root"
  nvim --headless -n examples/mistakes.pas -c 'luafile tests/editors/neovim-install.lua'
  # Plugin managers refuse to update a clone that has changed.
  git -C "$HOME/$2" status --porcelain | diff /dev/null -
)

package=.local/share/nvim/site/pack/plugins/start/fixity
installed_by 'a package' $package ''
installed_by 'a package that init.lua asks for' $package "assert(vim.lsp.config.fixity.cmd); vim.lsp.enable('fixity')"
installed_by 'the top folder' fixity "vim.opt.runtimepath:prepend(vim.fn.expand('~/fixity'))"
installed_by 'the inner folder' fixity "
  vim.opt.runtimepath:prepend(vim.fn.expand('~/fixity/editors/neovim'))
  vim.cmd('silent! helptags ~/fixity/editors/neovim/doc')
  vim.lsp.enable('fixity')"
