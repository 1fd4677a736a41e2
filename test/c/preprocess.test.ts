import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type ProgramOptions, readProgram } from '../../src/driver/preprocess';
import { Reporter } from '../../src/source/reporter';
import { MODEL } from './support';

const folder = mkdtempSync(join(tmpdir(), 'machgen-c-'));
afterAll(() => rmSync(folder, { recursive: true }));

function load(content: string | Uint8Array, options: Partial<ProgramOptions> = {}, name = 'main.c') {
  const reporter = new Reporter();
  const unit = readProgram(join(folder, name), content, { model: MODEL, preprocessors: [], ...options }, reporter);
  const bytes = unit.data.flatMap(({ items }) =>
    items.flatMap((item) => (item.kind === 'bytes' ? [...item.bytes] : [])),
  );
  const messages = reporter
    .finish()
    .map((each) => `${each.file.replace(`${folder}/`, '')}:${each.line}:${each.column} ${each.name ?? each.message}`);
  return { bytes, messages };
}

const PROGRAM = 'char text[] = "é";\n';
const ENCODINGS = (text: string): [string, Buffer, number[]][] => [
  ['UTF-8 with a byte-order mark and CRLF', Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`), [0xc3, 0xa9, 0]],
  ['UTF-16', Buffer.from(`\ufeff${text}`, 'utf16le'), [0xc3, 0xa9, 0]],
  ['Latin-1', Buffer.from(text, 'latin1'), [0xe9, 0]],
];

test.each(ENCODINGS(PROGRAM))('a string in %s has the bytes that GCC gives it', (_, content, bytes) => {
  expect(load(content)).toEqual({ bytes, messages: [] });
});

describe('with no preprocessor on PATH', () => {
  const { PATH } = process.env;
  beforeEach(() => void (process.env.PATH = folder));
  afterEach(() => void (process.env.PATH = PATH));

  test('a directive gets a located message', () => {
    expect(load('int a;\n#define B\n').messages).toEqual([expect.stringMatching(/^main.c:2:1 .*needs a preprocessor/)]);
  });

  test('plain C and .i files need none', () => {
    expect(load('char a __attribute__((used)) = __builtin_abs(-1);')).toEqual({ bytes: [1], messages: [] });
    expect(load('# 1 "gone.c"\nchar a = 1;', {}, 'main.i')).toEqual({ bytes: [1], messages: [] });
  });

  test("the first of the target's that exists is run, and its failure is reported", () => {
    writeFileSync(join(folder, 'good-cpp'), '#!/bin/sh\necho "char a = 7;"\n', { mode: 0o755 });
    writeFileSync(join(folder, 'bad-cpp'), '#!/bin/sh\necho broken >&2\nexit 3\n', { mode: 0o755 });
    expect(load('#define B', { preprocessors: ['absent-cpp', 'good-cpp', 'bad-cpp'] }).bytes).toEqual([7]);
    expect(load('#define B', { preprocessors: ['bad-cpp'] }).messages).toEqual([
      "main.c:1:1 the preprocessor 'bad-cpp' failed: 'broken'",
    ]);
  });
});

(spawnSync('cpp', ['--version']).error ? describe.skip : describe)("with the host's preprocessor", () => {
  test.each(ENCODINGS(`#define A\n${PROGRAM}`))('a string in %s keeps its bytes', (_, content, bytes) => {
    expect(load(content)).toEqual({ bytes, messages: [] });
  });

  test('predefined macros follow the data model', () => {
    const text = 'char a[] = {__CHAR_UNSIGNED__, sizeof(__SIZE_TYPE__), __SIZEOF_POINTER__, __LI\\\nNE__ > 0};\n';
    expect(load(text, { model: { ...MODEL, pointerSize: 4 } })).toEqual({ bytes: [1, 4, 4, 1], messages: [] });
  });

  test.each([true, false])('includes and defines work, with the text on the disk: %s', (isOnDisk) => {
    const text = '#include "near.h"\n#include <far.h>\nchar a[] = {NEAR, FAR, GIVEN};\n';
    mkdirSync(join(folder, 'other'), { recursive: true });
    writeFileSync(join(folder, 'main.c'), isOnDisk ? text : 'stale');
    writeFileSync(join(folder, 'near.h'), '#define NEAR 1\n');
    writeFileSync(join(folder, 'other/far.h'), '#define FAR 2\n');
    expect(load(text, { includeDirs: [join(folder, 'other')], defines: ['GIVEN=3'] })).toEqual({
      bytes: [1, 2, 3],
      messages: [],
    });
  });

  test('errors are placed in the files that the user wrote', () => {
    writeFileSync(join(folder, 'bad.h'), '\nint   a =   b;\n');
    expect(load('#include "bad.h"\n').messages).toEqual(["bad.h:2:13 'b' is not declared"]);
    expect(load('\n#include "absent.h"\n').messages).toEqual([expect.stringMatching(/^main.c:2:10 .*absent\.h/)]);
  });

  test("the host's system headers get a warning", () => {
    expect(load('#include <stddef.h>\n').messages).toEqual(['main.c:1:1 host-headers']);
  });
});
