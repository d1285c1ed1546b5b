-- Neovim may look for the server's configuration before plugin/fixity.lua has run.

local repository = vim.fn.fnamemodify(debug.getinfo(1, 'S').source:sub(2), ':p:h:h')
return dofile(repository .. '/editors/neovim/lsp/fixity.lua')
