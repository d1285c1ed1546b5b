-- Runs after an ordinary start of Neovim, with the plugin installed from a clone. Started by neovim-install.sh.

local function shows(text) return vim.fn.search('\\V' .. text, 'nw') > 0 end

local function check()
  assert(vim.v.errmsg == '', vim.v.errmsg)
  assert(vim.wait(30000, function() return #vim.diagnostic.get(0) == 2 end), 'no diagnostics in mistakes.pas')
  local clients = vim.lsp.get_clients({ name = 'fixity' })
  assert(#clients == 1 and vim.bo.indentexpr:find('fixity'), 'not attached, or attached twice')
  assert(vim.deep_equal(clients[1].config.root_markers, { 'own' }), "after/lsp/fixity.lua did not win")
  assert(vim.fn.exists(':FixityExplain') == 2, 'no commands')
  assert(vim.filetype.match({ filename = 'a.spsrc' }) == 'sheerpower', 'no file types')

  vim.cmd.help('fixity')
  assert(shows('*fixity-commands*'), ':help opened ' .. vim.fn.bufname())
  vim.cmd.checkhealth('fixity')
  assert(vim.wait(30000, function() return shows('OK fixity') end), 'no healthy report')
  assert(not shows('ERROR') and not shows('WARNING'), table.concat(vim.fn.getline(1, '$'), '\n'))
end

vim.schedule(function()
  local passed, failure = pcall(check)
  io.stderr:write('\n', passed and 'passed' or failure, '\n')
  vim.cmd(passed and 'quitall!' or 'cquit')
end)
