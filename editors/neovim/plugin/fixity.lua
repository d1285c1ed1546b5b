if vim.g.loaded_fixity then
  return
end
vim.g.loaded_fixity = true

-- `.inc`, `.p` and `.ms` more often belong to other languages, and are left alone.
local filetypes = {
  pas = 'pascal',
  q = 'pcc2',
  spsrc = 'sheerpower',
  spinc = 'sheerpower',
  ls = 'legato',
  pvq = 'paleovu',
  expr = 'fixity-worksheet',
}

-- The low priority lets Neovim's own rules, and the user's, come first.
vim.filetype.add({
  pattern = {
    ['.*%.(%a+)'] = {
      ---@param extension string
      ---@return string?
      function(_, _, extension)
        return filetypes[extension:lower()]
      end,
      { priority = -1 },
    },
  },
})

-- Neovim's own Pascal settings choose `//`, which ALICE lacks. Braces suit every Pascal.
local comments = { pascal = '{ %s }', pcc2 = '% %s', sheerpower = '! %s', legato = '// %s', paleovu = '' }

vim.api.nvim_create_autocmd('FileType', {
  group = vim.api.nvim_create_augroup('fixity', {}),
  pattern = vim.list_extend(vim.tbl_keys(comments), { 'fixity-worksheet' }),
  desc = 'Set the comment string of a Fixity dialect',
  callback = function(event)
    local first_line = vim.api.nvim_buf_get_lines(event.buf, 0, 1, false)[1] or ''
    local named = first_line:lower():match('^%s*dialect%s*:%s*(%w+)')
    vim.bo[event.buf].commentstring = comments[event.match] or comments[named] or ''
  end,
})

for name, description in pairs({
  Explain = 'Draw an expression as a tree, with the type and value of each step',
  Compare = 'Show an expression in all five dialects',
}) do
  vim.api.nvim_create_user_command('Fixity' .. name, function(options)
    require('fixity').show('fixity.' .. name:lower(), options)
  end, { nargs = '?', range = true, desc = description })
end
