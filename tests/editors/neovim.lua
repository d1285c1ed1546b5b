-- Drives the shipped plugin and the built server in a headless Neovim. Started by run.sh.

local root = assert(vim.env.FIXITY_ROOT)
vim.opt.runtimepath:append(root .. '/editors/neovim')
vim.cmd('filetype plugin indent on')
vim.cmd.packadd('matchit')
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
eventually('a value hint', has_hint('→ 365'))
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
eventually('the value after an edit', has_hint('→ 521'))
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

-- Typing needs an editor that reads keys, so it is done in a second Neovim.
local scratch = vim.fn.tempname()
vim.fn.mkdir(scratch .. '/.git', 'p')
local start = { 'nvim', '--embed', '--headless', '--clean', '-n', '-c', "lua vim.lsp.enable('fixity')" }
vim.list_extend(start, { '--cmd', 'set runtimepath+=' .. root .. '/editors/neovim' })
local typist = vim.fn.jobstart(start, { rpc = true, cwd = scratch })
local function ask(code)
  if vim.rpcrequest(typist, 'nvim_get_mode').mode:match('^r') then
    vim.rpcrequest(typist, 'nvim_input', '<Esc>')
    error('Neovim waits at a prompt: ' .. vim.rpcrequest(typist, 'nvim_exec2', 'messages', { output = true }).output)
  end
  return vim.rpcrequest(typist, 'nvim_exec_lua', code, {})
end
local function typed_text() return table.concat(ask('return vim.api.nvim_buf_get_lines(0, 0, -1, false)'), '\n') end
local function press(keys) vim.rpcrequest(typist, 'nvim_input', keys) end
local function open_attached(file)
  ask(('vim.cmd("hide edit %s")'):format(file))
  eventually('the server attach', function() return ask('return vim.bo.indentexpr'):find('fixity') ~= nil end)
end
local function becomes(wanted)
  assert(vim.wait(30000, function() return typed_text() == wanted end), typed_text() .. '\nis not\n' .. wanted)
  passed = passed + 1
end

for file in vim.fs.dir(root .. '/tests/editors/typed') do
  local lines = vim.fn.readfile(root .. '/tests/editors/typed/' .. file)
  open_attached(file)
  press('i')
  for number, line in ipairs(lines) do
    for key in vim.trim(line):gmatch('.') do
      press(key == '<' and '<lt>' or key)
      vim.wait(2)
    end
    vim.wait(50)
    press(number < #lines and '<CR>' or '<Esc>')
  end
  -- By default Neovim indents with tabs.
  becomes((table.concat(lines, '\n'):gsub('    ', '\t')))
end

for file, ends in pairs({
  ['tally.pas'] = { '^begin', '^end;' },
  ['tally.q'] = { 'ForEach', 'Next$' },
  ['tally.spsrc'] = { 'for i', 'next i' },
}) do
  ask(('vim.cmd("hide buffer %s"); vim.fn.cursor(1, 1); vim.fn.search([[%s]])'):format(file, ends[1]))
  press('%')
  eventually(ends[2], function() return vim.fn.match(ask('return vim.fn.getline(".")'), ends[2]) >= 0 end)
end

local function shows_hint(label)
  local labels = 'return vim.tbl_map(function(it) return it.inlay_hint.label end, vim.lsp.inlay_hint.get({bufnr = 0}))'
  eventually(label, function() return vim.list_contains(ask(labels), label) end)
end
vim.fn.writefile({ 'function Twice(n: integer): integer;', 'begin Twice := n * 2 end;' }, scratch .. '/live.pas')
open_attached('live.pas')
press('O{ fixity: try Twice(4) }<Esc>')
shows_hint('▸ 8')
press('G0f2r5')
shows_hint('▸ 20')
shows_hint('▸ Twice 20')

open_attached('comment.pas')
press('ibegin<CR><C-d>total := 1; { start }<Esc>gcc')
becomes('begin\n(* total := 1; { start } *)')
press('gcc')
becomes('begin\ntotal := 1; { start }')
press('0C(* x *) a; (* y *)<Esc>gcc')
becomes('begin\n{ (* x *) a; (* y *) }')

vim.fn.writefile({ 'begin', 'a:=1+2;', 'b:=a*3 { a*3 }', 'end.' }, scratch .. '/untidy.pas')
open_attached('untidy.pas')
press('2Ggqq')
becomes('begin\n\ta := 1 + 2;\nb:=a*3 { a*3 }\nend.')
ask('vim.lsp.buf.format()')
becomes('begin\n\ta := 1 + 2;\n\tb := a * 3 { a*3 }\nend.')

-- Neovim takes `.inc` for another language, so the server is not attached to it.
vim.fn.writefile({ 'const limit = 3;' }, scratch .. '/shared.inc')
vim.fn.writefile({ 'program p; {$I shared.inc}', 'begin write(limit) end.' }, scratch .. '/main.pas')
open_attached('main.pas')
press(':hide edit shared.inc<CR>I{ unsaved } <Esc>:hide edit main.pas<CR>/limit<CR>')
ask('vim.lsp.buf.rename("sum")')
becomes('program p; {$I shared.inc}\nbegin write(sum) end.')
press(':hide edit shared.inc<CR>')
becomes('{ unsaved } const sum = 3;')
vim.fn.jobstop(typist)

assert(vim.filetype.match({ filename = 'OLD.PAS' }) == 'pascal')
assert(vim.filetype.match({ filename = 'paper.ms' }) ~= 'legato')
vim.cmd.checkhealth('fixity')
eventually('a healthy report', function() return vim.fn.search('OK fixity', 'nw') > 0 end)

for _, client in ipairs(vim.lsp.get_clients()) do
  client:stop()
end
eventually('the server end', function() return #vim.lsp.get_clients() == 0 end)
io.write(('\nneovim: %d passed, 0 failed\n'):format(passed))
