-- Plugin managers look at the top of a repository. This leads them to the Neovim plugin in editors/neovim.

if vim.g.loaded_fixity then
  return
end

local folder = vim.fn.fnamemodify(debug.getinfo(1, 'S').source:sub(2), ':p:h:h') .. '/editors/neovim'

-- In front, so that a person's own `after/lsp/fixity.lua` still has the last word.
vim.opt.runtimepath:prepend(vim.fn.escape(folder, ','))
dofile(folder .. '/plugin/fixity.lua')

-- No manager indexes help that lies this deep. A read-only copy goes without.
if vim.fn.getftime(folder .. '/doc/tags') < vim.fn.getftime(folder .. '/doc/fixity.txt') then
  vim.cmd('silent! helptags ' .. vim.fn.fnameescape(folder .. '/doc'))
end

-- Before Neovim 0.11 there is no `enable`, which `:checkhealth fixity` explains.
if vim.lsp.enable and vim.g.fixity_enable ~= false then
  vim.lsp.enable('fixity')
end
