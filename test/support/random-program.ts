// Random C programs that print a hash. They are well defined if signed arithmetic wraps and `char` is unsigned.
import { Dice } from './dice';
import { times } from './times';

const NARROW = ['char', 'signed char', 'unsigned char', 'short', 'unsigned short', '_Bool'];
const WIDE = ['int', 'unsigned', 'long', 'unsigned long'];
const INTEGERS = [...NARROW, ...WIDE, ...WIDE, 'int', 'int'];
const FLOATS = ['float', 'double'];
const ORDERS = ['==', '!=', '<', '<=', '>', '>='];
const LENGTH = 8;

class Writer {
  private readonly dice: Dice;
  private readonly arrayTypes: string[];
  private readonly functions: string[] = [];
  private integers: string[] = [];
  private floats: string[] = [];
  /** Those of the loops around, which nothing else sets. */
  private counters: string[] = [];
  /** Expressions to use again, so that there is something to share. */
  private seen: string[] = [];
  private labels: string[] = [];

  constructor(seed: number) {
    this.dice = new Dice(seed);
    this.arrayTypes = times(2, () => this.dice.pick(INTEGERS));
  }

  program() {
    const { dice } = this;
    const values = () => times(LENGTH, () => this.literal()).join(', ');
    const lines = [
      'int printf(const char *, ...);',
      'unsigned long hash; int fuel = 30; double real = 2.5, zero; volatile int port = 3;',
      'void mix(unsigned long value) { hash = (hash ^ value) * 1099511628211UL + (hash >> 29); }',
      ...times(3, (index) => `${dice.pick(INTEGERS)} g${index} = ${this.literal()};`),
      ...this.arrayTypes.map((type, index) => `${type} a${index}[${LENGTH}] = {${values()}};`),
      `struct { ${times(3, (index) => `${dice.pick(INTEGERS)} m${index};`).join(' ')} } record, *link = &record;`,
      'union { unsigned long whole; unsigned short parts[4]; } both;',
      ...times(3, (index) => this.function(`f${index}`)),
      'int main(void) {',
      ...times(
        6,
        (index) => `mix(f${index % 3}(${times(3, () => this.literal()).join(', ')}, ${this.realLiteral()}));`,
      ),
      `for (int i = 0; i < ${LENGTH}; i++) mix(a0[i]), mix(a1[i]);`,
      'mix(g0); mix(g1); mix(g2); mix(record.m0); mix(record.m1); mix(record.m2); mix(both.whole);',
      'printf("%lx\\n", hash); return 0; }',
    ];
    return `${lines.join('\n')}\n`;
  }

  private function(name: string) {
    const { dice } = this;
    this.integers = times(3 + (dice.oneIn(6) ? 30 : dice.below(5)), (index) => `v${index}`);
    this.floats = ['x0', 'x1'];
    this.seen = [];
    this.labels = [];
    const declared = this.integers.map((variable) => `${dice.pick(INTEGERS)} ${variable}`);
    const body = times(2 + dice.below(7), () => this.statement(3));
    const lines = [
      `${dice.pick(INTEGERS)} ${name}(${declared.slice(0, 3).join(', ')}, double x0) {`,
      ...declared.slice(3).map((declaration) => `${declaration} = ${dice.oneIn(2) ? 'v0 + ' : ''}${this.literal()};`),
      `${dice.pick(FLOATS)} x1 = ${this.realLiteral()}; int i0 = 0, i1 = 0; ${dice.pick(WIDE)} i2 = 0;`,
      `${this.arrayTypes[0]} own[${LENGTH}] = {1, 2, 3}, *p = v1 & 1 ? own : a0;`,
      ...body,
      ...this.integers.filter(() => !dice.oneIn(3)).map((variable) => `mix(${variable});`),
      `return ${this.integer(2)}; }`,
    ];
    this.functions.push(name);
    const text = lines.join('\n');
    return text.replaceAll('GOTO;', () => (this.labels.length > 0 ? `goto ${dice.pick(this.labels)};` : ';'));
  }

  private literal() {
    const value = this.dice.integer();
    if (value > -(2n ** 31n) && value < 2n ** 31n) return `(${value}${this.dice.pick(['', '', '', 'U', 'L'])})`;
    const digits = `0x${BigInt.asUintN(64, value).toString(16)}UL`;
    return this.dice.oneIn(2) ? digits : `(${this.dice.pick(WIDE)})${digits}`;
  }

  private realLiteral() {
    return this.dice.pick(['0.0', '-0.0', '1.0', '1.5f', '-3.25', '1e10', '0.1', '(zero / zero)']);
  }

  private place(depth: number): string {
    const { dice } = this;
    if (!dice.oneIn(3)) return dice.pick(this.integers);
    const index = () =>
      depth > 0 && !dice.oneIn(3) ? `(${this.integer(depth - 1)}) & ${LENGTH - 1}` : dice.below(LENGTH);
    return dice.pick([
      () => `g${dice.below(3)}`,
      () => `${dice.pick(['a0', 'a1', 'own', 'p'])}[${index()}]`,
      () => `${dice.pick(['a0', 'a1', 'p'])}[${this.counters.length > 0 ? `${dice.pick(this.counters)} & 7` : 0}]`,
      () => `${dice.pick(['record.', 'link->'])}m${dice.below(3)}`,
      () => dice.pick(['both.whole', `both.parts[${dice.below(4)}]`, 'port']),
    ])();
  }

  private integer(depth: number): string {
    const { dice } = this;
    if (this.seen.length > 0 && dice.oneIn(12)) return dice.pick(this.seen);
    if (depth <= 0 || dice.oneIn(6))
      return dice.oneIn(5)
        ? this.literal()
        : this.counters.length > 0 && dice.oneIn(4)
          ? dice.pick(this.counters)
          : this.place(depth);
    const part = () => this.integer(depth - 1);
    const second = () => (dice.oneIn(2) ? this.literal() : part());
    const divisor = () =>
      dice.pick([
        `((${part()} & 63) + 1)`,
        `${2 + dice.below(20)}`,
        `-${2 + dice.below(9)}`,
        `${2 ** dice.below(33)}`,
        '1000003U',
      ]);
    const text = dice.pick([
      () => `${part()} ${dice.pick(['+', '-', '*'])} ${second()}`,
      () => `${second()} ${dice.pick(['+', '-'])} ${part()}`,
      () => `${part()} ${dice.pick(['&', '|', '^'])} ${second()}`,
      () => `${part()} ${dice.pick(['<<', '>>'])} ${dice.oneIn(4) ? `(${part()} & 31)` : dice.below(32)}`,
      () => `${part()} ${dice.pick(['/', '%'])} ${divisor()}`,
      () => `${dice.pick(['-', '~', '!'])} ${part()}`,
      () => `(${dice.pick(INTEGERS)})${part()}`,
      () => `(${dice.pick(INTEGERS)})${part()}`,
      () => this.test(depth),
      () =>
        dice.oneIn(3) ? this.truncated(dice.pick(this.floats)) : `${this.test(depth - 1)} ? ${part()} : ${second()}`,
    ])();
    if (text.length < 60) this.seen.push(`(${text})`);
    return `(${text})`;
  }

  private truncated(real: string) {
    return `${real} > -1e6 && ${real} < 1e6 ? (int)(${real} * 64) : 1`;
  }

  private real(depth: number): string {
    const { dice } = this;
    if (depth <= 0 || dice.oneIn(3)) return dice.pick([...this.floats, 'real', this.realLiteral()]);
    if (dice.oneIn(3))
      return `(${dice.pick(FLOATS)})${dice.oneIn(2) ? this.integer(depth - 1) : `-(${this.real(depth - 1)})`}`;
    return `(${this.real(depth - 1)} ${dice.pick(['+', '-', '*', '/'])} ${this.real(depth - 1)})`;
  }

  private test(depth: number): string {
    const { dice } = this;
    if (depth > 0 && dice.oneIn(5))
      return `(${this.test(depth - 1)} ${dice.pick(['&&', '||'])} ${this.test(depth - 1)})`;
    if (dice.oneIn(7)) return `${dice.pick(['', '!'])}(${this.real(1)} ${dice.pick(ORDERS)} ${this.real(1)})`;
    if (dice.oneIn(6)) return `!(${this.integer(depth - 1)} & ${2 ** dice.below(34)})`;
    return `(${this.integer(depth - 1)} ${dice.pick(ORDERS)} ${dice.oneIn(2) ? dice.below(4) : this.integer(depth - 1)})`;
  }

  private block(depth: number): string {
    return `{\n${times(1 + this.dice.below(3), () => this.statement(depth - 1)).join('\n')}\n}`;
  }

  /** A `goto` may enter it with any count that an earlier loop left, and it still ends. */
  private loop(depth: number) {
    const { dice } = this;
    const counter = `i${this.counters.length}`;
    const [bound, variable] = [dice.oneIn(2) ? dice.below(5) : `(${this.integer(1)} & 3)`, dice.pick(this.integers)];
    this.counters.push(counter);
    const body = this.block(depth);
    this.counters.pop();
    return dice.pick([
      `for (${counter} = 0; ${counter} < ${bound}; ${counter}++) ${body}`,
      `for (${counter} = 0; ${counter} < ${bound}; ${counter}++) { ${variable} += a1[${counter}]; ${body} }`,
      `for (${counter} = ${bound}; ${counter} > 0 && ${counter} < 9; ${counter}--) ${body}`,
      `${counter} = 0; while (${counter}++ < ${bound}) ${body}`,
      `${counter} = 0; do ${body} while (++${counter} < ${bound});`,
    ]);
  }

  private statement(depth: number): string {
    const { dice } = this;
    const variable = () => dice.pick(this.integers);
    const simple = [
      () => `${this.place(1)} = ${this.integer(3)};`,
      () => `${variable()} = ${dice.oneIn(2) ? dice.below(3) : this.integer(1)};`,
      () => `${this.place(1)} ${dice.pick(['+', '-', '^', '|', '&', '*'])}= ${this.integer(2)};`,
      () => `${dice.pick(['g0', 'p[1]', 'a1[2]'])} = ${variable()}${dice.pick(['++', '--'])};`,
      () => `${dice.pick([...this.floats, 'real'])} = ${this.real(2)};`,
      () => `mix(${this.integer(3)});`,
      () => `{ long old = ${variable()}; ${variable()} = ${variable()}; ${variable()} = old; }`,
      () => {
        const ways = [
          `if (fuel-- > 0) GOTO;`,
          `return ${this.integer(1)};`,
          ...(this.counters.length > 0 ? ['break;', 'continue;'] : []),
        ];
        return `if (${this.test(1)}) { ${dice.pick(ways)} }`;
      },
      () => {
        if (this.functions.length === 0 || dice.oneIn(2))
          return `${this.labels[this.labels.push(`l${this.labels.length}`) - 1]}:;`;
        return `if (fuel-- > 0) ${variable()} = ${dice.pick(this.functions)}(${times(3, () => this.integer(1)).join(', ')}, x1);`;
      },
    ];
    if (depth <= 0 || !dice.oneIn(3)) return dice.pick(simple)();
    const arm = (label: string) => `${label}: ${this.statement(depth - 1)}${dice.oneIn(4) ? '' : ' break;'}`;
    return dice.pick([
      () => `if (${this.test(2)}) ${this.block(depth)}`,
      () => `if (${this.test(2)}) ${this.block(depth)} else ${this.block(depth)}`,
      () => this.loop(depth),
      () => this.loop(depth),
      () => {
        const arms = times(1 + dice.below(7), (value) => arm(`case ${value}`));
        return `switch (${dice.oneIn(3) ? variable() : `${this.integer(1)} & 7`}) {\n${arms.join('\n')}\n${dice.oneIn(2) ? arm('default') : ''} }`;
      },
    ])();
  }
}

export const randomProgram = (seed: number) => new Writer(seed).program();
