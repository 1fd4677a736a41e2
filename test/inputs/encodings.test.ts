// Every reader gives the same result and the same messages, whichever editor saved its files.
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { generate, loops, schedule, type Diagnostic } from '../../src';
import { compileFile } from '../../src/driver/compile';
import { createMachine, ownHooksOf } from '../../src/driver/load-backend';
import { loadTarget as loadTables } from '../../src/driver/load-target';
import { decodeReversibly, encodeLike } from '../../src/source/decode';
import { workspace } from '../support/cli';
import { compileC, machineOf, runC } from '../support/compile';

const crlf = (text: string) => text.replaceAll('\n', '\r\n');
const utf16 = (text: string) => Buffer.from(text, 'utf16le');

const ENCODINGS: Record<string, (text: string) => Buffer> = {
  'a byte-order mark': (text) => Buffer.from(`\ufeff${text}`),
  CRLF: (text) => Buffer.from(crlf(text)),
  'UTF-16LE with CRLF': (text) => utf16(`\ufeff${crlf(text)}`),
  'UTF-16BE': (text) => utf16(`\ufeff${text}`).swap16(),
  'UTF-16 without a mark': utf16,
  'Latin-1': (text) => Buffer.from(text, 'latin1'),
  'a byte-order mark and Latin-1': (text) => Buffer.concat([Buffer.from('\ufeff'), Buffer.from(text, 'latin1')]),
};

const { folder, path, write, run } = workspace();
const bytesOf = (name: string) => readFileSync(path(name));
type Outcome = { readonly diagnostics: readonly Diagnostic[] };

interface Reader {
  /** `@` is `1` in the sound files, and `slip` in the faulty ones. */
  files: Record<string, string>;
  slip: string;
  faultAt: string;
  read(): Promise<Outcome>;
}

const scheduled = async () => ({ ...schedule(bytesOf('in'), await machineOf('rv64'), { path: path('in') }) });
const explained = async () => ({
  ...loops(bytesOf('main.c'), await machineOf('rv64'), { path: path('main.c'), includeDirs: [path('far')] }),
});

const backend = loadTables('rv64', {}).then(({ target }) => createMachine(target, ownHooksOf('rv64')));
const compiledWith = (option: 'profile' | 'openScop', content: string) => async () =>
  compileFile({ path: 'test.c', content }, await backend, { [option]: { path: path('in'), content: bytesOf('in') } });

const LOOP = 'void f(int *p) { for (int i = 0; i < 9; i++) p[/* é */ i] = 1; }\n';
const SWITCH = 'int main(int n) { switch (n) { case 1: return 0; case 5: return 2; } return 3; }\n';

const READERS: Record<string, () => Reader | Promise<Reader>> = {
  'a description and its include': () => ({
    files: {
      'main.md': ';; café\n(include "part.md")\n(define_insn "nop" [(const_int 0)] "" "nop\\\n  1")\n',
      'part.md': '(define_cpu_unit "u")\n/* é */ (define_insn_reservation "r" @ (const_int 1) "u,\n u")\n',
    },
    slip: 'x',
    faultAt: 'part.md:2:38',
    read: () => generate([path('main.md')], { jobs: 1 }),
  }),
  assembly: () => ({
    files: { in: "# café\nf:\tld t0, 0(a0) # é\n\taddi\xa0t0, t0, 'é'\n/* é */ addi a1, a1, @\n" },
    slip: '9999',
    faultAt: 'in:4:22',
    read: scheduled,
  }),
  "GCC's assembly": () => ({
    files: {
      in: 'f: # é\n#(insn 1 0 0 (set (reg:DI 5 t0)\n#  (const_int @)) "é.c":1:1 1 {movdi}\n#  (nil))\n\tli t0,1\t# 1\t[c=4 l=4]  movdi/1\n',
    },
    slip: 'x',
    faultAt: 'in:3:15',
    read: scheduled,
  }),
  'a list of RTL': () => ({
    files: { in: '; café\n(set (reg:DI 10) (mem:DI (reg:DI 11)))\n(set (reg:DI 12) (const_int @)) ; é\n' },
    slip: 'x',
    faultAt: 'in:3:29',
    read: scheduled,
  }),
  C: () => ({ files: { 'main.c': `/* é */ int n = @;\n${LOOP}` }, slip: 'x', faultAt: 'main.c:1:17', read: explained }),
  OpenScop: async () => {
    const { openScop } = loops(LOOP, await machineOf('rv64'), { path: 'test.c' });
    const files = { in: `# café\n${openScop.replace(/^1$/m, '@ # é')}` };
    const line = files.in.split('\n').indexOf('@ # é') + 1;
    return { files, slip: 'x', faultAt: `in:${line}:1`, read: compiledWith('openScop', LOOP) };
  },
  'a profile': async () => {
    const { profile } = await runC(SWITCH, 'rv64', '0', { writeProfile: true });
    const files = { in: profile.replace('"version": 1', '"version": @') };
    return { files, slip: 'x', faultAt: 'in:2:14', read: compiledWith('profile', SWITCH) };
  },
};

const hasPreprocessor = !spawnSync('cpp', ['--version']).error;
const withHeaders = (slip: string, faultAt: string) => () => ({
  files: {
    'main.c': `#include "near/a.h"\n#define TWO \\\n  2 /* é */\n${LOOP}char *where = WHERE;\n`,
    'near/a.h': '#pragma once\n#include "a.h"\n#include <b.h>\n#define WHERE "here"\n',
    'far/b.h': '#include "../c.h"\nchar *file = __FILE__;\n',
    'c.h': '/* é */ int n = @;\n',
  },
  slip,
  faultAt,
  read: explained,
});
if (hasPreprocessor) {
  READERS['C and its headers'] = withHeaders('x', 'c.h:1:17');
  READERS['what the preprocessor refuses'] = withHeaders('1;\n/* é */ #error no', 'c.h:2:10');
}

describe.each(Object.entries(READERS))('%s', (_, make) => {
  test.each(['sound', 'faulty'])('%s', async (kind) => {
    const reader = await make();
    const readAs = (encode: (text: string) => Buffer) => {
      for (const [name, text] of Object.entries(reader.files)) {
        write(name, '');
        const filled = text.replace('@', kind === 'sound' ? '1' : reader.slip);
        writeFileSync(path(name), encode(filled));
      }
      return reader.read();
    };
    const plain = await readAs((text) => Buffer.from(text));
    const errors = plain.diagnostics.filter(({ severity }) => severity === 'error');
    expect(errors.map(({ file, line, column }) => `${file}:${line}:${column}`.replace('far/../', ''))).toEqual(
      kind === 'sound' ? [] : [`${folder}/${reader.faultAt}`],
    );
    for (const [name, encode] of Object.entries(ENCODINGS)) expect([name, await readAs(encode)]).toEqual([name, plain]);
  });
});

(hasPreprocessor ? test : test.skip)('a UTF-16 header that is included by its absolute path is refused', async () => {
  writeFileSync(path('wide.h'), utf16('int n;\n'));
  const { diagnostics } = await compileC(`#include "${path('wide.h')}"\n`);
  expect(diagnostics).toMatchObject([{ file: path('wide.h'), message: expect.stringContaining('save it as UTF-8') }]);
});

test('UTF-8 is not garbled by Latin-1 on its line', async () => {
  const content = Buffer.concat([Buffer.from('(define_insn "é" [(const_int 0)] "" "") ; '), Buffer.of(0xe9)]);
  const { files } = await generate(['main.md'], { readFile: () => content, jobs: 1 });
  expect(files.get('insns.ts')).toContain('"\\u00e9"');
});

test.each([
  ['Latin-1', 'Latin-1'],
  ['CRLF', 'CRLF'],
  ['UTF-16LE with CRLF', 'CRLF'],
])('schedule -o writes %s as %s', (given, written) => {
  const [load, use, other] = ['\tld t0, 0(a0) # café\n', '\taddi t0, t0, 1\n', '\tmul a1, a1, a2\n'];
  const data = '\tret\n\t.data\n\t.ascii "déjà"\n';
  writeFileSync(path('code.s'), ENCODINGS[given](`f:\n${load}${use}${other}${data}`));
  expect(run('schedule', 'code.s', '--target', 'rv64', '-o', 'code.s')).toMatchObject({ status: 0, stderr: '' });
  expect(bytesOf('code.s')).toEqual(ENCODINGS[written](`f:\n${load}${other}${use}${data}`));
});

test('a file with both UTF-8 and Latin-1 is written back with both', () => {
  const content = Buffer.concat([Buffer.from('.ascii "é'), Buffer.from('é"\n', 'latin1')]);
  expect(encodeLike(content, decodeReversibly(content))).toEqual(content);
});
