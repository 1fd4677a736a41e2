// Seeded loops whose counters wrap, whose pointers overlap and whose bounds are overwritten. Each prints all that it leaves.
import type { Dice } from '../../support/dice';
import { times } from '../../support/times';

const TYPES = ['int', 'int', 'int', 'unsigned', 'long', 'unsigned long', 'signed char', 'unsigned char', 'short'];

/** Every head ends, with arguments from 0 to 9, within 300 iterations. */
function headOf(dice: Dice, i: string, outer: string | undefined): [string, string] {
  const limit = dice.pick([
    'n',
    'm',
    'n + 2',
    '7',
    'n / 2',
    'n * m % 9',
    'bound',
    's->count',
    '(n < m ? n : m)',
    ...(outer ? [`${outer} % 4`] : []),
  ]);
  const steady = dice.pick(['n', 'm', '6']);
  return dice.pick<[string, string]>([
    [`for (${i} = 0; ${i} < ${limit}; ${i}++) {`, '}'],
    [`for (${i} = 0; ${i} < ${limit}; ${i}++) {`, '}'],
    [`for (${i} = m; ${i} <= ${limit}; ${i} += ${1 + dice.below(3)}) {`, '}'],
    [`for (${i} = ${limit}; ${i} > 0; --${i}) {`, '}'],
    [`for (${i} = 0; ${i} != ${steady}; ${i}++) {`, '}'],
    [`for (${i} = 0; ${i} != 2 * ${steady}; ${i} += 2) {`, '}'],
    [`for (${i} = ${limit}; ${i}--; ) {`, '}'],
    [`for (${i} = 0; ${i}++ < ${limit}; ) {`, '}'],
    [`for (${i} = 1; ${i} < n && 2 * ${i} < m + 5; ${i}++) {`, '}'],
    [`for (${i} = 250 + n; (unsigned char)${i} != 4; ${i}++) {`, '}'],
    [`${i} = 0; do {`, `} while (++${i} < ${limit});`],
    [`${i} = n; do {`, `${i}++; } while (${i} < m);`],
    ...(outer
      ? ([
          [`for (${i} = ${outer}; ${i} < m && ${i} >= 0; ${i}++) {`, '}'],
          [`for (${i} = 0; ${i} < (${outer} < 4 ? ${outer} : 4) && ${i} < 9; ${i}++) {`, '}'],
          [`for (${i} = (int)${outer} > 3 ? (int)${outer} : 3; ${i} < 8 && ${i} > 0; ${i}++) {`, '}'],
          [`for (${i} = 0; ${i} < (unsigned char)${outer} >> 5; ${i}++) {`, '}'],
          [`for (${i} = 0; ${i} < (int)${outer} - n; ${i} += 2) { if (${i} > 9) break;`, '}'],
        ] as [string, string][])
      : ([
          [`for (${i} = 0, r = q + n; q < r; q++) {`, '}'],
          [`for (${i} = 0, r = p + m; q != r && ${i} < 9; q++, ${i}++) {`, '}'],
        ] as [string, string][])),
  ]);
}

function statementOf(dice: Dice, counters: string[]): string {
  const counter = () => dice.pick(counters);
  const index = () =>
    dice.pick([
      `(short)${counter()}`,
      `(unsigned char)(${counter()} + 250)`,
      `${counter()} & 7`,
      'n',
      '3',
      '(signed char)x',
      `(short)${counter()} * m + (short)${counter()}`,
    ]);
  const place = () =>
    dice.pick([`p[${index()}]`, `a[5000 + (${index()})]`, `s->data[${index()}]`, '*w', 'w[1]', '*q', 'total']);
  const value = () => dice.pick([place(), place(), counter(), 'x', 'y', `${counter()} * 1000000007`, 'w - p']);
  return dice.pick([
    () => `${place()} = ${value()} + ${value()};`,
    () => `${place()} += ${value()};`,
    () => `*w++ = ${dice.pick([counter(), 'x', '*q', 'q[2]'])};`,
    () => `x += ${dice.pick(['1', '100', 'n', '-3', 'bound', counter()])};`,
    () => `y = ${value()};`,
    () => `y += ${value()};`,
    () => `x = ${counter()} * ${dice.pick(['2', 'm', '0x40000001'])};`,
    () => `{ long z = ${counter()} + 0x7ffffffd; y ^= z >> 8; }`,
    () =>
      `if (${dice.pick([`${counter()} > m`, `${value()} & 1`, `${counter()} == 2`])}) ${statementOf(dice, counters)}`,
    () => (dice.oneIn(3) ? `${dice.pick(['bound', 's->count', '*alias'])} = ${counter()} & 3;` : 'w--;'),
  ])();
}

function loopOf(dice: Dice, counters: string[]): string {
  const name = 'ij'[counters.length];
  const inner = [...counters, name];
  const [head, tail] = headOf(dice, name, counters.at(-1));
  const item = () =>
    inner.length < 2 && dice.oneIn(2)
      ? `${dice.pick(['', '', '', 'if (i > 1) ', 'if (n != m) ', 'if (n > 3) '])}{ ${loopOf(dice, inner)} }`
      : statementOf(dice, inner);
  const skip = head.startsWith('for') && dice.oneIn(8) ? `if (${name} == m) continue;` : '';
  return [head, skip, ...times(1 + dice.below(3), item), tail].join('\n');
}

export function awkwardLoops(dice: Dice, count: number): string {
  const type = () => dice.pick(TYPES);
  const functions = times(count, (index) => {
    const kept = ['i', 'j', 'x', 'y', '(w - p)', '(q - p)'].filter(() => dice.oneIn(2));
    return `long f${index}(${type()} n, ${type()} m, int *p, int *q, struct s *s, int *alias) {
      ${type()} i = 0; ${type()} j = 0; ${type()} x = m; ${type()} y = 1; int *w = p + 2, *r;
      ${loopOf(dice, [])}
      return ${['0L', ...kept.map((name, position) => `(long)${name} * ${31 ** position}`)].join(' + ')};
    }`;
  });
  const call = (index: number) => {
    const [n, m, apart] = [dice.below(10), dice.below(10), dice.pick([0, 1, 3, 40])];
    const alias = dice.pick(['&bound', '&s.count', '&total']);
    return `bound = s.count = 5; report(${index}, f${index}(${n}, ${m}, a + 5000, a + 5000 + ${apart}, &s, ${alias}));`;
  };
  return `int printf(const char *, ...);
    int a[20000], bound, total;
    struct s { int count, *data; } s = {0, a + 5003};
    ${functions.join('\n')}
    void report(int index, long result) {
      unsigned hash = total + 7 * bound + 77 * s.count;
      for (volatile int at = 4990; at < 5060; at++) hash = hash * 31 + a[at];
      printf("f%d %ld %u\\n", index, result, hash);
    }
    int main(void) {
      for (volatile int at = 4990; at < 5060; at++) a[at] = at * at;
      ${functions.flatMap((_, index) => [call(index), call(index), call(index)]).join('\n')}
    }`;
}
