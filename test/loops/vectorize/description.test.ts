import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { loadTarget, type Machine } from '../../../src';
import { ownHooksOf } from '../../../src/driver/load-backend';
import { remarkOn } from './support';

const PRODUCT = 'for (i = 0; i < n; i++) d.a[i] = d.b[i] * d.c[i];';
const SUM = 'long x = 0; for (i = 0; i < n; i++) x += d.b[i]; return x;';

let machine: Machine;

beforeAll(async () => {
  const folder = mkdtempSync(join(tmpdir(), 'machgen-test-'));
  function remove(file: string, form: RegExp) {
    const text = readFileSync(join(folder, file), 'utf8');
    expect(text).toMatch(form);
    writeFileSync(join(folder, file), text.replace(form, ''));
  }
  try {
    cpSync(join(__dirname, '../../../md/aarch64'), folder, { recursive: true });
    remove('vector-integer.md', /^\(define_insn "mul<mode>3".*?\n\n/ms);
    remove('vector-lanes.md', /^\(define_insn "reduc_plus_scal_v2di".*?\n\n/ms);
    machine = await loadTarget(join(folder, 'aarch64.md'), { hooks: ownHooksOf('aarch64'), jobs: 1 });
  } finally {
    rmSync(folder, { recursive: true });
  }
});

test('a loop stays scalar once a pattern that it needs is deleted, and the remark names it', async () => {
  expect(await remarkOn(PRODUCT)).toMatch(/^yes/);
  expect(await remarkOn(PRODUCT, { machine })).toBe("no: the description has no pattern 'mulv4si3'");
});

test('a pattern that can be worked around is named too', async () => {
  expect(await remarkOn(SUM, { machine })).toMatch(/^yes.*the lack of 'reduc_plus_scal_v2di'/);
});
