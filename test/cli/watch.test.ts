import { readFileSync, renameSync, rmSync, symlinkSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { startWatching } from '../../conformance/cache/watcher';
import { workspace } from '../support/cli';

const insn = (name) => `(define_insn "${name}" [(const_int 0)] "" "op")\n`;

test('generate --watch follows includes, renames and links, lives through errors, and ends on Ctrl-C', async () => {
  const { folder, cache, path, write } = workspace({ 'a.md': '(include "b.md")', 'b.md': insn('first') });
  const watcher = startWatching(['generate', 'a.md', '-o', 'out', '-Iinc'], folder, cache);
  async function expectInsn(name: string) {
    expect(await watcher.nextRun()).toMatch(/^\[[\d:]{8}\] updated insns\.ts.*; watching\n$/);
    expect(readFileSync(path('out/insns.ts'), 'utf8')).toContain(`"${name}"`);
  }
  try {
    await expectInsn('first');

    for (const name of ['renamed', 'renamed_again']) {
      write('b.md.new', insn(name));
      renameSync(path('b.md.new'), path('b.md'));
      await expectInsn(name);
    }

    // As Vim saves. No run sees the gap.
    renameSync(path('b.md'), path('b.md~'));
    write('b.md', insn('after_gap'));
    await expectInsn('after_gap');

    write('b.md', '\n(define_insn');
    expect(await watcher.nextRun()).toMatch(/^b\.md:2:1: error: [^]*failed/);
    write('b.md', '(include "new/c.md")');
    expect(await watcher.nextRun()).toMatch(/cannot find 'new\/c.md'/);
    write('new/c.md', insn('appeared'));
    await expectInsn('appeared');

    write('elsewhere/real.md', insn('linked'));
    write('inc/other', '');
    symlinkSync(path('elsewhere/real.md'), path('inc/b.md'));
    await expectInsn('linked');

    // Neither a file that is no longer included nor a save without a change starts a run.
    write('new/c.md', '(');
    write('a.md', '(include "b.md")');
    await sleep(100);
    write('elsewhere/real.md', insn('behind_link'));
    await expectInsn('behind_link');

    write('new/c.md', insn('uncovered'));
    rmSync(path('inc'), { recursive: true });
    await expectInsn('uncovered');
  } finally {
    expect(await watcher.stop()).toBe(0);
  }
});

test('check --watch starts without its file, and reports after each save', async () => {
  const { folder, cache, write } = workspace();
  const watcher = startWatching(['check', 'a.md'], folder, cache);
  try {
    expect(await watcher.nextRun()).toMatch(/there is no such file/);
    write('a.md', '(define_insn "x" [(pc)] "" "op %1")');
    expect(await watcher.nextRun()).toMatch(/\[missing-operand\][^]*1 message/);
    write('a.md', insn('x'));
    expect(await watcher.nextRun()).toMatch(/nothing to report/);
  } finally {
    expect(await watcher.stop()).toBe(0);
  }
});
