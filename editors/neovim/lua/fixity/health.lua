local M = {}

function M.check()
  vim.health.start('Fixity')
  if vim.fn.has('nvim-0.11') == 0 then
    return vim.health.error('Fixity needs Neovim 0.11 or later')
  end

  local command = vim.lsp.config.fixity.cmd
  local program = type(command) == 'table' and command[1] or 'fixity'
  if vim.fn.executable(program) == 1 then
    local version = vim.system({ program, '--version' }, { text = true }):wait().stdout or ''
    vim.health.ok(('%s, at %s'):format(vim.trim(version), vim.fn.exepath(program)))
  else
    vim.health.error(('`%s` was not found'):format(program), {
      'Put it on PATH, as docs/install.md in the repository describes,',
      "or give the path: vim.lsp.config('fixity', { cmd = { '/path/to/fixity', 'lsp' } })",
    })
  end

  -- `is_enabled` came with Neovim 0.11.2.
  if vim.lsp.is_enabled and not vim.lsp.is_enabled('fixity') then
    vim.health.warn('the server is not enabled', "Add vim.lsp.enable('fixity') to your configuration")
  end
  vim.health.info(('%d server(s) running'):format(#vim.lsp.get_clients({ name = 'fixity' })))
end

return M
