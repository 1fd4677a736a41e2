import { readFileSync } from 'node:fs';
import { workspace } from '../../support/cli';
import { Dice } from '../../support/dice';
import { explain, outputOf, placeAndMessage } from '../transform/trial';

const PROGRAM = `int printf(const char *, ...); unsigned a[9][9], b[9][9];
void f(int n) {
  for (int i = 1; i < n; i++) {
    for (int j = 0; j < n - 1; j++) a[i][j] = 3 * a[i - 1][j + 1] + i + j;
    for (int j = 0; j < n - 1; j++) b[i][j] += a[i][j] + 1;
  }
}
int main(void) { f(0); f(9); f(4); for (int i = 0; i < 81; i++) printf("%u ", b[i / 9][i % 9]); }`;

const DOMAIN = 'DOMAIN\n4 5 2 0 0 1\n1 1 0 0 -1\n1 -1 0 1 -1\n1 0 1 0 0\n1 0 -1 1 -2';

/** Each time is the coefficients of i, j, n and 1. */
function affine(...times: number[][]) {
  const rows = times.map((time, at) => [0, ...times.map((_, other) => (other === at ? -1 : 0)), ...time].join(' '));
  return `${times.length} ${times.length + 5} ${times.length} 2 0 1\n${rows.join('\n')}`;
}

const statementOf = (scattering: string) => `2\n${DOMAIN}\nSCATTERING\n${scattering}\n0`;

const scopOf = (...statements: string[]) =>
  `<OpenScop>\nC\nCONTEXT\n0 3 0 0 0 1\n1\n<strings>\nn\n</strings>\n2\n${statements.join('\n')}\n</OpenScop>\n`;

const [I, J, WAVE, ZERO, ONE] = [
  [1, 0, 0, 0],
  [0, 1, 0, 0],
  [2, 1, 0, 0],
  [0, 0, 0, 0],
  [0, 0, 0, 1],
];
const FIRST = statementOf(affine(ZERO, I, J));
const DISTRIBUTED = scopOf(FIRST, statementOf(affine(ONE, J, I)));

const errorsOf = async (openScop: string) =>
  (await explain(PROGRAM, { openScop, optimize: '0' })).diagnostics.map(placeAndMessage).join('\n');

/** The lines that matter, without comments or padding. */
const bare = (text: string) =>
  text
    .split('\n')
    .map((line) => line.replace(/#.*/, '').trim().replace(/\s+/g, ' '))
    .filter(Boolean)
    .join('\n');

/** Each element of `a` goes to S2, and to S1 in the next row. Equal times keep the order of the source. */
function keepsDependences([first, second]: number[][][]) {
  for (let n = 2; n <= 9; n++) {
    const timeOf = (times: number[][], i: number, j: number) => times.map(([a, b, c, d]) => a * i + b * j + c * n + d);
    for (let i = 1; i < n; i++) {
      for (let j = 0; j < n - 1; j++) {
        const sinks = [timeOf(second, i, j), ...(i + 1 < n && j > 0 ? [timeOf(first, i + 1, j - 1)] : [])];
        const [outer, inner] = timeOf(first, i, j);
        if (sinks.some((sink) => (sink[0] - outer || sink[1] - inner) < 0)) return false;
      }
    }
  }
  return true;
}

describe('export', () => {
  test('gives domains, scatterings, subscripts and bodies', async () => {
    const text = bare((await explain(PROGRAM)).openScop);
    expect(text).toContain(DOMAIN);
    expect(text).toContain(affine(ZERO, I, ONE, J, ZERO));
    expect(text).toContain('READ\n3 8 3 2 0 1\n0 -1 0 0 0 0 0 1\n0 0 -1 0 1 0 0 -1\n0 0 0 -1 0 1 0 1');
    expect(text).toMatch(/<body>\n2\ni j\na\[i\]\[j\] = .*a\[i - 1\]\[j \+ 1\].*;\n<\/body>/);
    expect(text).toContain('<arrays>\n2\n1 a\n2 b\n</arrays>\n<coordinates>\ntest.i\n3 3\n');
  });

  test('finds the rows of a flat array, and leaves open what is not affine', async () => {
    const { openScop } = await explain(`int t[9], u[9];
      void f(int n, int *p) { for (int i = 0; i < n; i++) for (int j = 0; j < n; j++) t[u[i]] = p[j * n + i]; }`);
    expect(bare(openScop)).toMatch(/READ\n3 8 3 2 0 1\n0 -1 0 0 0 0 0 \d\n0 0 -1 0 0 1 0 0\n0 0 0 -1 1 0 0 0/);
    expect(bare(openScop)).toMatch(/MAY_WRITE\n2 8 2 2 1 1\n/);
  });

  test('keeps the text of a string from being read as a tag or a comment', async () => {
    const source = 'char t[9]; void f(void) { for (int i = 0; i < 9; i++) t[i] = "</body> #"[i]; }';
    const { openScop } = await explain(source);
    expect(openScop).toContain('"\\074/body> \\043"');
    expect((await explain(source, { openScop })).diagnostics).toEqual([]);
  });

  test('is read back by the commands, which overwrite no input', () => {
    const { run, path } = workspace({ 'p.c': PROGRAM });
    const loops = (...flags: string[]) => run('loops', 'p.c', '--target', 'rv64', ...flags);
    expect(loops('--emit-openscop', 'p.scop').status).toBe(0);
    expect(readFileSync(path('p.scop'), 'utf8')).toMatch(/^<OpenScop>/);
    expect(loops('--openscop', 'p.scop').stdout).toContain('applied the scatterings of p.scop');
    expect(loops('--openscop', 'p.scop', '--emit-openscop', 'p.scop').status).toBe(2);
  });
});

describe('import', () => {
  let expected: string;
  beforeAll(async () => (expected = await outputOf(PROGRAM)));

  const TILED = `2\nDOMAIN\n6 6 3 0 0 1\n1 0 1 0 0 -1\n1 0 -1 0 1 -1\n1 0 0 1 0 0\n1 0 0 -1 1 -2\n1 -4 0 1 0 0\n1 4 0 -1 0 3
    SCATTERING\n3 9 3 3 0 1\n0 -1 0 0 0 0 0 0 1\n0 0 -1 0 1 0 0 0 0\n0 0 0 -1 0 1 0 0 0
    1\n<body>\n3\nstrip i j\nS2;\n</body>`;
  const HALVES = `2\n2 6 1 2 0 1\n0 -1 0 0 0 2\n1 0 0 -1 0 2\n2 6 1 2 0 1\n0 -1 0 0 0 1\n1 0 0 1 0 -3`;

  test.each([
    ['distribution', DISTRIBUTED],
    ['fusion with a shift', scopOf(statementOf(affine(WAVE, I)), statementOf(affine([2, 1, 0, 3], I)))],
    [
      'unequal steps',
      scopOf(statementOf(affine([2, 0, 0, 0], [0, -1, 1, 0])), statementOf(affine([3, 0, 0, 0], [0, 2, 0, 0]))),
    ],
    ['ties', scopOf(statementOf(affine(I)), statementOf(affine(I, J)))],
    ['a floor', scopOf(FIRST, statementOf('3 7 2 2 0 1\n0 -1 0 0 0 0 1\n1 0 -3 1 1 0 0\n1 0 3 -1 -1 0 2'))],
    ['an added iterator', scopOf(FIRST, TILED)],
    ['a union', scopOf(FIRST, statementOf(HALVES))],
    ["a Windows editor's bytes", `\ufeff[a banner]\n${DISTRIBUTED}`.replaceAll('\n', '\t\r\n')],
  ])('applies %s', async (_, openScop) => {
    expect((await explain(PROGRAM, { openScop, optimize: '0' })).loops[0].transformed).toBe(true);
    expect(await outputOf(PROGRAM, { openScop })).toBe(expected);
  });

  test.each([
    [
      scopOf(statementOf(affine(ZERO, J, I)), FIRST),
      /^17:1: this scattering is illegal: .*flow dependence from 'a\[i\]\[j\]' to 'a\[i - 1\]\[j \+ 1\]', distance \(1, -1\)$/,
    ],
    [scopOf(statementOf(affine(ONE)), FIRST), /illegal: .*flow dependence from 'a\[i\]\[j\]' to 'a\[i\]\[j\]'/],
    [
      scopOf(FIRST, statementOf('1 6 1 2 0 1\n1 1 -1 0 0 0')),
      /^31:1: this does not fix one time for each execution of S2/,
    ],
    [scopOf(FIRST, statementOf('1 6 1 2 0 1\n0 2 -1 0 0 0')), /^24:1: .*leave out some executions of S2/],
    [scopOf(FIRST, statementOf(HALVES.replace('0 -3', '0 -2'))), /^30:1: .*S2 would run twice/],
    [DISTRIBUTED.replace('1 1 0 0 -1', '1 1 0 0 0'), /^12:1: this is not the domain of S1, where 1 <= i/],
    [DISTRIBUTED.replace('1 1 0 0 -1', '1 1 0 0 -2'), /^11:1: .*leave out some executions of S1/],
    [DISTRIBUTED.replace('\nn\n', '\nm\n'), /^14:1: the nest has no parameter 'm'/],
    [
      DISTRIBUTED.replace('</Open', '<coordinates>\nx.c\n7 1\n7 1\n0\n</coordinates>\n</Open'),
      /no affine nest starts at line 7/,
    ],
    [scopOf(FIRST).replace('>\n2\n', '>\n1\n'), /^1:1: this has 1 statement, but the nest has 2/],
    ['', /^1:1: this is not OpenScop/],
    [DISTRIBUTED.replace('\nC\n', '\nFortran\n'), /^2:1: expected 'C'/],
    [DISTRIBUTED.replace('4 5 2', '4 6 2'), /^12:3: these dimensions need 5 columns, not 6/],
    [DISTRIBUTED.replace('4 5 2', '5 5 2'), /^17:1: expected a whole number in row 5 of 5, not 'SCATTERING'/],
    [DISTRIBUTED.replace('1 1 0 0 -1', '1 1 0 -1'), /^13:1: row 1 of 4 has 4 numbers/],
    [DISTRIBUTED.replace('1 1 0 0 -1', '2 1 0 0 -1'), /^13:1: a row starts with 0/],
    [DISTRIBUTED.replace('1 1 0 0 -1', '1 1.0 0 0 -1'), /^13:3: expected a whole number/],
    [DISTRIBUTED.replace('SCATTERING', 'READ'), /^10:1: statement 1 has no SCATTERING/],
    [DISTRIBUTED.replace('</strings>', ''), /^6:1: this '<strings>' has no '<\/strings>'/],
    [DISTRIBUTED.replace('</OpenScop>', ''), /the file ends before an extension or '<\/OpenScop>'/],
  ])('refuses file %# with a located error', async (openScop, message) => {
    expect(await errorsOf(openScop)).toMatch(message);
  });

  test('a seeded scattering is refused exactly if enumeration shows a reversed dependence, and else computes the same', async () => {
    const dice = new Dice(2);
    const outcomes = new Set<boolean>();
    for (let round = 0; round < 16; round++) {
      const time = (lean: number) => [
        lean + dice.below(3),
        dice.below(3) - 1,
        dice.below(4) === 0 ? 1 : 0,
        dice.below(4),
      ];
      const scatterings = [1, 2].map((lean) => [time(lean), time(-1)]);
      const openScop = scopOf(...scatterings.map((times) => statementOf(affine(...times))));
      const output = await outputOf(PROGRAM, { openScop });
      const isLegal = keepsDependences(scatterings);
      outcomes.add(isLegal);
      if (isLegal) expect(output).toBe(expected);
      else expect(output).toContain('error: this scattering is illegal');
    }
    expect(outcomes.size).toBe(2);
  });

  test('refuses a damaged file or still computes the same', async () => {
    const words = bare((await explain(PROGRAM)).openScop).split(/(?<=\s)/);
    const dice = new Dice(1);
    for (let round = 0; round < 12; round++) {
      const at = dice.below(words.length);
      const openScop = words.with(at, dice.pick(['', '0', '1', '-1', '2', 'x']) + words[at].at(-1)).join('');
      const output = await outputOf(PROGRAM, { openScop });
      if (output !== expected) expect(output).toMatch(/^<openscop>:\d+:\d+: error: /);
    }
  });
});
