-- Types into a Neovim that has the plugin and default settings, and logs the time of each key. Started by run.sh.

local file, line, text = unpack(arg)
local plugin = 'set runtimepath+=' .. vim.env.FIXITY_ROOT .. '/editors/neovim'
local editor = vim.fn.jobstart({
  'nvim', '--embed', '--headless', '--clean', '-n', '--cmd', plugin,
  '-c', "lua vim.lsp.enable('fixity')", '-c', ('edit +%s %s'):format(line, vim.fn.fnameescape(file)),
}, { rpc = true })

---@param entry table
local function note(entry)
  local seconds, microseconds = vim.uv.gettimeofday()
  entry.time = seconds * 1000 + math.floor(microseconds / 1000)
  vim.fn.writefile({ vim.json.encode(entry) }, vim.env.RECORDING, 'a')
end

local function has_hints()
  return vim.rpcrequest(editor, 'nvim_exec_lua', 'return #vim.lsp.inlay_hint.get({ bufnr = 0 }) > 0', {})
end
assert(vim.wait(60000, has_hints), 'the server gave no hints')

for gap in vim.env.GAPS:gmatch('%d+') do
  vim.rpcrequest(editor, 'nvim_input', '<Esc>o')
  vim.wait(2000)
  for key in text:gmatch('.') do
    note({ key = key, gap = tonumber(gap) })
    vim.rpcrequest(editor, 'nvim_input', key)
    vim.wait(tonumber(gap))
  end
  vim.wait(2000)
  note({ rest = true })
end
vim.fn.jobstop(editor)
