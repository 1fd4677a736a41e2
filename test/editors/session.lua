-- Edits a copy of rv64 as a user would, and writes what it saw to seen.json.
local seen = { filetypes = {} }

local function wait_for(what, holds)
  assert(vim.wait(60000, holds, 20), 'waited in vain for ' .. what)
end

local function clients()
  return vim.lsp.get_clients and vim.lsp.get_clients({ bufnr = 0 }) or vim.lsp.buf_get_clients(0)
end

local function ask(method)
  local params = vim.lsp.util.make_position_params(0, 'utf-16')
  local _, reply = next(vim.lsp.buf_request_sync(0, method, params, 60000))
  return reply.result
end

local function errors()
  return vim.diagnostic.get(0, { severity = vim.diagnostic.severity.ERROR })
end

local function session()
  for _, name in ipairs({ 'rv64/README.md', 'gcc/config/README.md', 'new.md', 'gcc/config/new.md', 'rv64/pipeline.md' }) do
    vim.cmd('edit ' .. name)
    seen.filetypes[name] = vim.bo.filetype
  end
  wait_for('the server', function()
    local _, client = next(clients())
    return client and client.initialized
  end)

  vim.fn.search([["int_div32]])
  seen.hover = ask('textDocument/hover').contents.value

  vim.fn.search([["type"]])
  vim.cmd('normal! l')
  local line = vim.fn.line('.')
  local before = vim.fn.getline(line)
  vim.fn.setline(line, '/* é😀 */ (eq_attr "type" "dvi32")')
  wait_for('an error', function() return #errors() > 0 end)
  local fault = errors()[1]
  seen.fault = { message = fault.message, text = vim.fn.getline(fault.lnum + 1):sub(fault.col + 1, fault.end_col) }
  vim.fn.setline(line, before)
  wait_for('the error to go', function() return #errors() == 0 end)

  vim.fn.search([[any_slot]])
  seen.completions = vim.tbl_map(function(item) return item.label end, ask('textDocument/completion'))

  vim.fn.search([[eq_attr "\zstype]])
  vim.lsp.buf.definition()
  wait_for('the jump', function() return vim.fn.expand('%:t') == 'rv64.md' end)
  seen.definition = vim.fn.getline('.')

  vim.cmd('edit rv64/README.md')
  seen.readmeClients = vim.tbl_count(clients())
end

local ok, failure = pcall(session)
seen.failure = not ok and failure or nil
vim.fn.writefile({ vim.fn.json_encode(seen) }, 'seen.json')
vim.cmd('qall!')
