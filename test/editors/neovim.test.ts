import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { editorHome, linesUnder } from './set-up';

const NVIM = process.env.NVIM_PROGRAM ?? 'nvim';

function setUpLines(): string {
  const { stdout, error } = spawnSync(NVIM, ['--version'], { encoding: 'utf8' });
  if (error) throw new Error(`This test needs Neovim (apt-get install neovim, or set NVIM_PROGRAM): ${error.message}`);
  return linesUnder(/^NVIM v0\.(\d|10)\./.test(stdout) ? 'Neovim 0.7' : 'Neovim 0.11');
}

test("Neovim, set up by the manual's lines, edits a description and leaves Markdown alone", () => {
  const { folder, path, env } = editorHome({
    'init.lua': setUpLines(),
    'session.lua': readFileSync(join(__dirname, 'session.lua'), 'utf8'),
  });
  const flags = ['--headless', '-n', '-i', 'NONE', '-u', 'init.lua', '-c', 'luafile session.lua'];
  const { status, stderr } = spawnSync(NVIM, flags, { cwd: folder, env, encoding: 'utf8', timeout: 100_000 });
  expect(stderr).not.toMatch(/E\d+:|Error/);
  expect(status).toBe(0);
  expect(JSON.parse(readFileSync(path('seen.json'), 'utf8'))).toEqual({
    filetypes: {
      'rv64/README.md': 'markdown',
      'gcc/config/README.md': 'markdown',
      'new.md': 'markdown',
      'gcc/config/new.md': 'gccmd',
      'rv64/pipeline.md': 'gccmd',
    },
    hover: expect.stringMatching(/^divider +\. #+/m),
    fault: { message: expect.stringContaining("did you mean 'div32'?"), text: 'dvi32' },
    completions: expect.arrayContaining(['slot0', 'any_slot']),
    definition: '(define_attr "type"',
    readmeClients: 0,
  });
});
