-- Drives the server from Neovim. It exits with 0 if every answer is right.
local function test()
  local lines = { 'class Box:', '    def size(self):', '        return len("😀😀", [1,', '            2])', 'x = 1' }
  vim.api.nvim_buf_set_name(0, 'sample.py')
  vim.api.nvim_buf_set_lines(0, 0, -1, false, lines)
  vim.lsp.buf_attach_client(0, vim.lsp.start_client({ cmd = { vim.env.SERVER }, root_dir = '.' }))
  assert(vim.wait(20000, function() return #vim.lsp.get_active_clients() > 0 and vim.lsp.get_active_clients()[1].initialized end))
  local function ask(method, params)
    params.textDocument = { uri = vim.uri_from_bufnr(0) }
    return select(2, next(vim.lsp.buf_request_sync(0, 'textDocument/' .. method, params, 20000))).result
  end
  local function diagnostics(count)
    assert(vim.wait(20000, function() return #vim.diagnostic.get(0) == count end), 'diagnostics')
    return vim.diagnostic.get(0)
  end

  -- The editor counts bytes, and the protocol units of UTF-16.
  local comma = lines[3]:find(',') - 1
  vim.api.nvim_buf_set_text(0, 2, comma, 2, comma + 1, { ' 0' })
  local wrong = diagnostics(1)[1]
  assert(wrong.lnum == 2 and wrong.col == comma + 1 and wrong.message:find('expected'), vim.inspect(wrong))
  vim.api.nvim_buf_set_text(0, 2, comma, 2, comma + 2, { ',' })
  diagnostics(0)

  local outline = ask('documentSymbol', {})
  assert(#outline == 1 and outline[1].name == 'Box' and outline[1].children[1].name == 'size')
  local folds = ask('foldingRange', {})
  assert(#folds == 3 and folds[3].startLine == 2 and folds[3].endLine == 3, vim.inspect(folds))
  local selection = ask('selectionRange', { positions = { { line = 2, character = 28 } } })[1]
  assert(selection.range['end'].character == 29 and selection.parent.parent.parent.range.start.character == 27, vim.inspect(selection))
  vim.api.nvim_buf_set_lines(0, 4, 5, false, { 'x = "😀" i' })
  local words = vim.tbl_map(function(item) return item.label end, ask('completion', { position = { line = 4, character = 10 } }))
  assert(table.concat(words, ' ') == 'if in is', vim.inspect(words))
end

local is_right, message = pcall(test)
io.stderr:write(tostring(message), '\n')
vim.cmd(is_right and 'quitall!' or 'cquit!')
