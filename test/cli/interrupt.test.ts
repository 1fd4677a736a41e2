import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { MACHGEN, ROOT, scratchFolder } from '../support/cli';
import { shellWorkspace } from '../support/shell';

/** Sends Ctrl-C at the worst moment: when half of a draft whose path holds $INTERRUPT_AT is on the disk. */
const INTERRUPTER = `
  const fs = require('node:fs');
  const { writeFileSync } = fs;
  fs.writeFileSync = (path, text, options) => {
    if (!path.includes(process.env.INTERRUPT_AT)) return writeFileSync(path, text, options);
    writeFileSync(path, text.slice(0, text.length / 2));
    process.kill(process.pid, 'SIGINT');
    for (const end = Date.now() + 30_000; Date.now() < end; );
  };`;

function starter() {
  const read = (name: string) => readFileSync(join(ROOT, 'starter', name), 'utf8');
  return shellWorkspace({
    'core.md': read('core.md'),
    'sample.s': read('sample.s'),
    'out/fast.s': 'as it was',
    'interrupter.js': INTERRUPTER,
  });
}

test.each([
  ['recog.ts', 'generate core.md -o out'],
  ['recog.ts', 'generate core.md -o out --watch'],
  ['.automaton-', 'check core.md'],
  ['page.html', 'schedule sample.s -t core.md -o out/fast.s --html out/page.html'],
  ['sample.s', 'init out'],
])('Ctrl-C within the writing of %s by "%s" leaves no draft and no output', async (at, call) => {
  const { folder, cache, env, path } = starter();
  const words = ['-r', './interrupter.js', MACHGEN, ...call.split(' ')];
  const child = spawn(process.execPath, words, { cwd: folder, env: { ...env, INTERRUPT_AT: at }, stdio: 'ignore' });
  expect(await once(child, 'close')).toEqual([null, 'SIGINT']);
  expect(readdirSync(path('out'))).toEqual(['fast.s']);
  expect(readFileSync(path('out/fast.s'), 'utf8')).toBe('as it was');
  expect(readdirSync(cache).filter((name) => !name.endsWith('.machgen'))).toEqual([]);
});

/** In a group of its own, to all of which a terminal would send the signal. */
function start({ folder, env }: ReturnType<typeof starter>, ...words: string[]) {
  const child = spawn(process.execPath, [MACHGEN, ...words], { cwd: folder, env, detached: true });
  const closed = once(child, 'close');
  return { child, interrupt: () => (process.kill(-child.pid, 'SIGINT'), closed) };
}

test('Ctrl-C ends a program that never would, also after the cache was written', async () => {
  const space = starter();
  space.write('spin.c', 'int main(void) { puts("spinning"); fflush(0); for (;;); }');
  const target = join(ROOT, 'md/rv64/rv64.md');
  const { child, interrupt } = start(space, 'run', 'spin.c', '-t', target, '--write-profile', 'out/profile.json');
  await once(child.stdout, 'data');
  expect(await interrupt()).toEqual([null, 'SIGINT']);
  expect(readdirSync(space.cache)).not.toEqual([]);
  expect(readdirSync(space.path('out'))).toEqual(['fast.s']);
});

test('Ctrl-C reaches the preprocessor, and removes the copy of a header that was made for it', async () => {
  const space = starter();
  const temporary = (space.env.TMPDIR = scratchFolder());
  space.write('a.c', '#include "wide.h"');
  writeFileSync(space.path('wide.h'), Buffer.from('\ufeffint x;', 'utf16le'));
  // Its first run names the header, and the second, which gets the copy, waits.
  const preprocessor = `
    const fs = require('node:fs');
    if (!fs.existsSync(__dirname + '/first')) fs.writeFileSync(__dirname + '/first', ''), console.log('# 1 "wide.h" 1');
    else {
      process.on('SIGINT', () => (fs.writeFileSync(__dirname + '/interrupted', ''), process.exit(1)));
      fs.writeFileSync(__dirname + '/started', '');
      setTimeout(() => {}, 30000);
    }`;
  space.write('cpp.js', preprocessor);
  const script = `#!/bin/sh\nexec "$TEST_NODE" '${space.path('cpp.js')}'`;
  writeFileSync(join(space.bin, 'riscv64-linux-gnu-cpp'), script, { mode: 0o755 });

  const { child, interrupt } = start(space, 'compile', 'a.c', '-t', 'rv64', '-o', 'out/a.s');
  while (!existsSync(space.path('started')) && child.exitCode === null) await sleep(20);
  expect(readdirSync(temporary)).toHaveLength(1);
  await interrupt();
  expect(existsSync(space.path('interrupted'))).toBe(true);
  expect([readdirSync(temporary), readdirSync(space.path('out'))]).toEqual([[], ['fast.s']]);
});
