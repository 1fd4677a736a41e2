// Random programs whose loops are independent or just fail to be. Each prints a hash of all that it computed.
import { Dice } from '../../support/dice';
import { times } from '../../support/times';

const TYPES = ['int', 'unsigned', 'long', 'short', 'unsigned char', 'signed char'];
const SIZE = 1000;

function headerOf(dice: Dice) {
  const step = dice.pick([1, 1, 1, 2]);
  const [low, high] = [dice.pick(['4', 'low']), dice.pick(['n', 'n', 'n + 1', `${step * 220}`, 'limit'])];
  return dice.oneIn(4)
    ? `for (i = ${high}; i ${dice.pick(['>', '>='])} ${low}; i -= ${step})`
    : `for (i = ${low}; i ${dice.pick(['<', '<='])} ${high}; i += ${step})`;
}

function statementOf(dice: Dice): string {
  const index = () => (dice.oneIn(7) ? dice.pick(['i + 1', 'i - 2', '2 * i', '500 - i', '3', 'b[i] & 63']) : 'i');
  const element = () => `${dice.pick(['a', 'a', 'p', 'own', 'q'])}[${index()}]`;
  const read = () => (dice.oneIn(2) ? `b[${index()}]` : dice.pick([element(), 'i', 'low', 'pair.y', 'rows[i][1]']));
  const value = () => (dice.oneIn(2) ? read() : `(${read()} ${dice.pick(['+', '-', '*', '^'])} ${read()})`);
  const order = dice.pick(['<', '>', '<=', '>=']);
  const [some, scalar] = [value(), dice.pick(['x', 'y', 'x', 'y', 'total'])];
  return dice.pick([
    () => `${element()} ${dice.pick(['=', '+='])} ${some};`,
    () => `${element()} = ${some};`,
    () => `${scalar} ${dice.pick(['+=', '+=', '-=', '^=', '|=', '&='])} ${some};`,
    () => `${scalar} *= ${some} | 1;`,
    () => `if (${some} ${order} ${scalar}) ${scalar} = ${some};`,
    () => `${scalar} = ${scalar} ${order} ${some} ? ${scalar} : ${some};`,
    () => `t = ${some}; ${element()} = t + 1;`,
    () => `if (b[i] % ${dice.pick([2, 50, 400])} == 1) t = ${some};`,
    () => `if (${dice.pick(['b[i] & 2', 'i > 150', 'i < low + 9'])}) { ${statementOf(dice)} }`,
    () => `*cursor++ = ${some};`,
    () =>
      `for (j = 0; j < ${dice.pick(['width', '3', 'low - 4'])}; j++) ${dice.pick(['rows[i][j] +=', 'rows[i - 1][j] =', 'x +=', 't ='])} ${some} + j;`,
  ])();
}

function kernelOf(dice: Dice, name: string) {
  const body = times(1 + dice.below(3), () => statementOf(dice));
  return `static void ${name}(Element *p, Element *q, int low, int n, int width) {
  ${dice.pick(['int', 'long', 'unsigned', 'short'])} i;
  int j = 0, rows[450][width];
  ${dice.pick(TYPES)} x = ${dice.below(99)}; ${dice.pick(TYPES)} y = -1; ${dice.pick(TYPES)} t = 5;
  Element own[${SIZE}], *cursor = trail;
  struct { int x, y; } pair = {1, n};
  memcpy(own, b, sizeof own); memcpy(rows, b, 450 * 3 * sizeof(int));
  ${dice.oneIn(5) ? dice.pick(['q = p + 1;', 'q = own;', 'p = a + low;']) : ''}
  ${headerOf(dice)} { ${body.join(' ')} }
  mix(x); mix(y); mix(t); mix(i); mix(j); mix(total); mix(cursor - trail);
  digest(own, sizeof own); digest(rows, 450 * 3 * sizeof(int));
}`;
}

export function randomLoops(seed: number, kernelCount = 3) {
  const dice = new Dice(seed);
  const names = times(kernelCount, (index) => `kernel${index}`);
  const callOf = (name: string) => {
    const [p, q] = [dice.pick(['c', 'c', 'c', 'a + 1']), dice.pick(['d', 'd', 'd', 'c', 'c + 150'])];
    return `${name}(${p}, ${q}, ${4 + dice.below(3)}, ${dice.pick([2, 203, 204, 311, 440, 440])}, 3);`;
  };
  return `int printf(const char *, ...); void *memcpy(void *, const void *, unsigned long);
typedef ${dice.pick(TYPES)} Element;
Element a[${SIZE + 8}], c[${SIZE + 152}], d[${SIZE}], trail[${1.4 * SIZE}];
${dice.pick(['int', 'long', 'unsigned'])} b[${2 * SIZE}];
int limit = 333;
${dice.pick(TYPES)} total = 3;
unsigned long hash;
static void mix(long value) { hash = hash * 1000003 + value; }
static void digest(void *start, unsigned long size) {
  unsigned long sum = hash;
  for (unsigned long *at = start; size >= 8; size -= 8) sum = sum * 31 + *at++;
  hash = sum;
}
${names.map((name) => kernelOf(dice, name)).join('\n')}
int main(void) {
  unsigned state = ${seed};
  for (int i = 0; i < ${SIZE}; i++) b[i] = (int)(state = state * 1664525 + 1013904223) >> 12, a[i] = c[i] = d[i] = state >> 20;
  ${names.map((name) => `${callOf(name)} printf("%lx ", hash);`).join('\n  ')}
  digest(a, sizeof a); digest(c, sizeof c); digest(d, sizeof d); digest(trail, sizeof trail);
  printf("%lx\\n", hash);
}
`;
}
