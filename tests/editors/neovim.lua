-- Drives the shipped plugin and the built server in a headless Neovim. Started by run.sh.

local root = assert(vim.env.FIXITY_ROOT)
vim.opt.runtimepath:append(root .. '/editors/neovim')
vim.cmd('filetype plugin on')
vim.cmd.runtime('plugin/fixity.lua')
vim.lsp.enable('fixity')

local passed = 0
local function eventually(what, holds)
  assert(vim.wait(30000, holds), 'never saw ' .. what)
  passed = passed + 1
end

local function codes()
  return table.concat(vim.tbl_map(function(it) return it.code end, vim.diagnostic.get(0)), ' ')
end

local function has_hint(label)
  return function()
    return vim.iter(vim.lsp.inlay_hint.get({ bufnr = 0 })):any(function(it) return it.inlay_hint.label == label end)
  end
end

local function popup_shows(text)
  return function()
    local window = vim.b.lsp_floating_preview
    if not (window and vim.api.nvim_win_is_valid(window)) then
      return false
    end
    local lines = vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(window), 0, -1, false)
    return table.concat(lines, '\n'):find(text, 1, true) ~= nil
  end
end

vim.cmd.edit(root .. '/examples/mistakes.pas')
eventually('both mistakes', function() return codes() == 'missing-parentheses type' end)
vim.fn.search('middle and', 'e')
vim.lsp.buf.code_action({ apply = true, context = { only = { 'quickfix' } } })
eventually('the fix', function() return vim.fn.search('(low < middle) and (middle < high)', 'nw') > 0 end)
eventually('the fixed error go', function() return codes() == 'type' end)

vim.cmd('edit! ' .. root .. '/examples/calendar.pas')
eventually('a value hint', has_hint('= 365'))
vim.fn.search('\\* Weeks')
vim.lsp.buf.hover()
eventually('the grouping on hover', popup_shows('1 + (DaysPerWeek * WeeksPerYear)'))
vim.cmd.FixityExplain()
eventually('an explanation', popup_shows('integer = 364'))
vim.cmd.FixityCompare('7 / 2')
eventually('a comparison', popup_shows('PaleoVu'))

-- The comment's wide characters would put a careless server's positions out.
vim.cmd([[%s/  DaysPerWeek = 7/  { é😀 } DaysPerWeek = 7/]])
vim.cmd([[%s/DaysPerWeek = \zs7/10/]])
eventually('the value after an edit', has_hint('= 521'))
vim.fn.search('\\* Weeks')
vim.lsp.buf.hover()
eventually('the hover after an edit', popup_shows('520'))
vim.cmd([[%s/WeeksPerYear = \zs52/'x'/]])
eventually('the error after an edit', function() return codes() == 'type' end)

for file, expected in pairs({
  ['calendar.pas'] = { 'pascal', '{ %s }' },
  ['fleet.q'] = { 'pcc2', '% %s' },
  ['invoice.spsrc'] = { 'sheerpower', '! %s' },
  ['report.ls'] = { 'legato', '// %s' },
  ['sites.pvq'] = { 'paleovu', '' },
  ['scratch.expr'] = { 'fixity-worksheet', '% %s' },
}) do
  vim.cmd('edit! ' .. root .. '/examples/' .. file)
  assert(vim.deep_equal({ vim.bo.filetype, vim.bo.commentstring }, expected), file .. ' is ' .. vim.bo.filetype)
  eventually('a hint in ' .. file, function() return #vim.lsp.inlay_hint.get({ bufnr = 0 }) > 0 end)
end

assert(vim.filetype.match({ filename = 'OLD.PAS' }) == 'pascal')
assert(vim.filetype.match({ filename = 'paper.ms' }) ~= 'legato')
vim.cmd.checkhealth('fixity')
eventually('a healthy report', function() return vim.fn.search('OK fixity', 'nw') > 0 end)

for _, client in ipairs(vim.lsp.get_clients()) do
  client:stop()
end
eventually('the server end', function() return #vim.lsp.get_clients() == 0 end)
io.write(('\nneovim: %d passed, 0 failed\n'):format(passed))
