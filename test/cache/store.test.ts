import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, readdirSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { decodeEntry, encodeEntry } from '../../src/cache/format';
import { hashOf, hashOfFile } from '../../src/cache/hash';
import { Store } from '../../src/cache/store';
import { scratchFolder } from '../support/cli';
import { damage } from '../support/damage';
import { Dice } from '../support/dice';

afterEach(() => delete process.env.MACHGEN_CACHE_MB);

test('shared structure is written once, and is shared again when read', () => {
  const part = { text: 'x'.repeat(1000) };
  const bytes = encodeEntry('name', Array(100).fill(part));
  const read = decodeEntry('name', bytes) as unknown[];
  expect([bytes.length < 2000, read[0] === read[99], read[0]]).toEqual([true, true, part]);
});

test('no damaged entry is read', () => {
  const bytes = encodeEntry('name', { numbers: [1, 2, 3], text: 'some text' });
  const dice = new Dice(1);
  expect(decodeEntry('name', bytes)).toBeDefined();
  for (let round = 0; round < 2000; round++) expect(decodeEntry('name', damage(bytes, dice))).toBeUndefined();
});

test('an entry of another name or version is not read, though its trailer is right', () => {
  const bytes = encodeEntry('name', 'value');
  const inVersion = (version: number) => {
    const text = bytes
      .toString('latin1')
      .replace(/\nend \w+\n$/, '')
      .replace('cache 1', `cache ${version}`);
    const checked = Buffer.from(text, 'latin1');
    return decodeEntry('name', Buffer.concat([checked, Buffer.from(`\nend ${hashOf(checked)}\n`)]));
  };
  expect([0, 1, 2].map(inVersion)).toEqual([undefined, 'value', undefined]);
  expect(decodeEntry('other', bytes)).toBeUndefined();
});

test('a file hashes as its bytes do, and parts do not run together', () => {
  const path = join(scratchFolder(), 'file');
  writeFileSync(path, 'abc'.repeat(100_000));
  expect(hashOfFile(path)).toBe(hashOf(readFileSync(path)));
  expect(hashOf('a', 'bc')).not.toBe(hashOf('ab', 'c'));
});

test("the least recently used entries go first, with dead runs' drafts and nobody else's files", () => {
  const folder = scratchFolder();
  const store = new Store(folder);
  for (const key of ['a', 'b', 'c']) store.put('module', key, Buffer.alloc(4000));
  const [entry] = readdirSync(folder);
  const [dead, live, old] = [spawnSync('true').pid, process.ppid, 1].map((pid) => `.${entry}.machgen-${pid}.tmp`);
  for (const name of [dead, old, 'notes.machgen']) writeFileSync(join(folder, name), Buffer.alloc(50_000));
  for (const name of readdirSync(folder)) if (name !== dead) utimesSync(join(folder, name), 1, 1);
  writeFileSync(join(folder, live), '');

  store.get('module', 'a');
  store.put('module', 'd', Buffer.alloc(4000));
  process.env.MACHGEN_CACHE_MB = '0.01';
  store.put('module', 'too large', Buffer.alloc(20_000));
  store.trim();
  expect(['a', 'b', 'c', 'd', 'too large'].filter((key) => store.get('module', key))).toEqual(['a', 'd']);
  expect(readdirSync(folder).filter((name) => !name.startsWith('module-'))).toEqual([live, 'notes.machgen']);
});

test('a place that cannot be written holds nothing, and throws nothing', () => {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'file'), '');
  new Store(join(folder, 'sound')).put('run', 'key', 'value');
  const [entry] = readdirSync(join(folder, 'sound'));
  mkdirSync(join(folder, 'blocked', entry), { recursive: true });
  for (const place of ['file', 'file/below', 'blocked']) {
    const store = new Store(join(folder, place));
    store.put('run', 'key', 'value');
    store.trim();
    expect(store.get('run', 'key')).toBeUndefined();
  }
  expect(readdirSync(join(folder, 'blocked'))).toEqual([entry]);
});
