// Seeded programs of single loops over arrays of every element type. Each loop prints a checksum.
import { Dice } from './dice';
import { times } from './times';

const INTEGERS = [
  'signed char',
  'unsigned char',
  'short',
  'unsigned short',
  'int',
  'unsigned',
  'long',
  'unsigned long',
];
const FLOATS = ['float', 'double'];
const [LENGTH, MIDDLE, MAX_TRIPS] = [528, 264, 45];

/** Writes one function. Floats stay small whole numbers or halves, so no order of a sum and no conversion is in doubt. */
class Kernel {
  /** Of the elements of its three arrays, which the pointers `p0`, `p1` and `p2` usually point into. */
  readonly types: string[];
  private readonly strides: number[];
  private readonly temporaries: string[] = [];
  private readonly scalars: string[] = [];
  private readonly declarations = ['int t = 0;'];
  private readonly cells = new Set<string>();

  constructor(
    private readonly dice: Dice,
    private readonly name: string,
  ) {
    const palette = [0, 1].map(() => dice.pick(dice.oneIn(4) ? FLOATS : INTEGERS));
    this.types = [0, 1, 2].map(() => (dice.oneIn(3) ? palette[1] : palette[0]));
    this.strides = this.types.map(() => (dice.oneIn(3) ? dice.pick([-1, -1, 2, 2, -2, 3, 4, -3, 5]) : 1));
  }

  text(): string {
    const { dice, name, types } = this;
    const body = times(1 + dice.below(3), () => this.statement()).join('\n    ');
    // What is read only under a condition mostly keeps a loop scalar.
    const last = this.scalar(FLOATS.includes(types[1]) ? 'int' : types[1], 0);
    const reads = dice.oneIn(6) ? '' : [...this.cells].map((cell) => `${last} = (int) ${cell};`).join(' ');
    const counter = dice.pick(['int', 'int', 'int', 'long', 'unsigned', 'short', 'unsigned char', 'unsigned long']);
    const bound = dice.oneIn(4) ? String(dice.pick([16, 32, 33, 41])) : 'n';
    const head = dice.oneIn(6)
      ? `int i = ${bound} - 1; i >= 0; i--`
      : `${counter} i = ${dice.pick([0, 0, 1, 3])}; i < ${bound}; i++`;
    return `${types.map((type, index) => `${type} ${name}_${index}[${LENGTH}];`).join('\n')}
unsigned long ${name}(${types.map((type, index) => `${type} *p${index}`).join(', ')}, int n, int k, short h) {
  ${this.declarations.join(' ')}
  for (${head}) {
    ${reads}
    ${body}
  }
  return ${[0, ...this.scalars].reduce((sum, scalar) => `(${sum}) * 31ul + (long) ${scalar}`)};
}`;
  }

  private cell(
    array: number,
    slot = this.dice.oneIn(2) ? 0 : this.dice.pick([1, -1, 2, 3, 4, -4, 8, -17, 'k']),
  ): string {
    const subscript = `${this.dice.oneIn(25) ? this.dice.pick([0, 'k']) : this.strides[array]} * (int) i + ${slot}`;
    const cell = this.dice.oneIn(5) ? `${this.name}_${array}[${MIDDLE} + ${subscript}]` : `p${array}[${subscript}]`;
    this.cells.add(cell);
    return cell;
  }

  private source(): number {
    return this.dice.oneIn(8) ? 0 : 1 + this.dice.below(2);
  }

  private leaf(): string {
    const { dice } = this;
    if (dice.oneIn(3))
      return dice.pick(['i', 'k', 'h', String(dice.below(300) - 40), ...this.temporaries, ...this.temporaries]);
    const array = this.source();
    return FLOATS.includes(this.types[array]) ? `(int) ${this.cell(array)}` : this.cell(array);
  }

  private test(depth: number): string {
    const { dice } = this;
    if (dice.oneIn(6)) return `(${this.test(0)} ${dice.pick(['&&', '||'])} !${this.test(0)})`;
    const left = dice.oneIn(2) ? this.cell(this.source(), 0) : this.integer(depth);
    return `(${left} ${dice.pick(['<', '<=', '>', '>=', '==', '!='])} ${this.integer(0)})`;
  }

  private integer(depth: number): string {
    const { dice } = this;
    if (depth === 0) return this.leaf();
    const next = (): string => this.integer(dice.below(depth));
    const [a, b] = [next(), next()];
    return dice.pick([
      ...['+', '-', '*', '&', '|', '^', '+'].map((operator) => () => `(${a} ${operator} ${b})`),
      () => `(${a} ${dice.pick(['<<', '>>', '>>'])} ${dice.oneIn(4) ? `(${b} & 15)` : dice.below(20)})`,
      () => `(${a} ${dice.pick(['/', '%'])} ${dice.pick([2, 3, 7, 8, 10, -4, 255])})`,
      () => `(${dice.pick(INTEGERS)}) ${a}`,
      () => `${dice.pick(['-', '~', '!'])}(${a})`,
      () => `(${a} ${dice.pick(['<', '>='])} ${b} ? ${a} : ${b})`,
      () => `__builtin_abs(${a})`,
      () => `(${this.test(depth - 1)} ? ${a} : ${b})`,
      () => this.test(depth - 1),
    ])();
  }

  private value(type: string): string {
    const { dice } = this;
    if (!FLOATS.includes(type)) return this.integer(dice.below(4));
    const small = (): string => {
      const array = 1 + dice.below(2);
      return `(${type}) (${dice.pick(INTEGERS.slice(0, 2))}) ${this.integer(dice.below(2))} - (int) ${this.cell(array)} % 4`;
    };
    const choices = [
      small(),
      `(${small()}) * 0.5`,
      `-(${small()}) / 2`,
      `__builtin_fabs(${small()})`,
      `${this.test(0)} ? ${small()} : 2`,
    ];
    return dice.pick(choices);
  }

  private scalar(type: string, first: number): string {
    const name = `s${this.scalars.length}`;
    this.scalars.push(name);
    this.declarations.push(`${type} ${name} = ${first};`);
    return name;
  }

  private reduction(): string {
    const { dice } = this;
    const type = dice.pick([...this.types, 'int']);
    const [sum, value] = [this.scalar(type, dice.below(9)), this.value(type)];
    if (dice.oneIn(3)) return `{ ${type} v = ${value}; if (v ${dice.pick(['<', '>'])} ${sum}) ${sum} = v; }`;
    const operator = dice.pick(FLOATS.includes(type) ? ['+', '-'] : ['+', '+', '-', '*', '&', '|', '^']);
    return `${dice.oneIn(4) ? `if ${this.test(1)} ` : ''}${sum} ${operator}= ${value};`;
  }

  private statement(): string {
    const { dice } = this;
    const array = dice.oneIn(6) ? 1 : 0;
    const type = this.types[array];
    const [place, value] = [this.cell(array), () => this.value(type)];
    switch (dice.below(11)) {
      case 9: {
        const kept = dice.pick(this.types);
        return `if ${this.test(1)} ${this.scalar(kept, 7)} = ${this.value(kept)};`;
      }
      case 10:
        return `for (int t = 0; t < 3; t++) ${place} = (int) ${place} % 64 + t * (int) ${this.cell(1, 't')} % 9;`;
      case 0:
      case 1:
        return this.reduction();
      case 2: {
        const assigned = this.integer(2);
        this.temporaries.push(this.scalar(dice.pick(INTEGERS), 5));
        return `${this.temporaries.at(-1)} = ${assigned};`;
      }
      case 3:
        return `if ${this.test(1)} ${place} = ${value()};${dice.oneIn(6) ? '' : ` else ${place} = ${value()};`}`;
      case 4:
        return Array.from(
          { length: Math.abs(this.strides[array]) },
          (_, slot) => `${this.cell(array, slot)} = ${value()};`,
        ).join(' ');
      default:
        return `${place} ${FLOATS.includes(type) ? '=' : dice.pick(['=', '=', '+=', '^='])} ${value()};`;
    }
  }
}

function callsOf(dice: Dice, name: string, types: readonly string[]): string {
  const fill = (type: string, index: number): string =>
    `fill(${name}_${index}, ${LENGTH} * sizeof(${type}), ${FLOATS.includes(type) ? `sizeof(${type})` : 0});`;
  const call = (): string => {
    const shared = (index: number): number => (dice.oneIn(4) ? types.indexOf(types[index]) : index);
    const pointers = types.map(
      (_, index) => `${name}_${shared(index)} + ${MIDDLE + (dice.oneIn(2) ? 0 : dice.below(12) - 6)}`,
    );
    const numbers = [
      dice.oneIn(5) ? dice.below(6) : MAX_TRIPS - dice.below(16),
      dice.below(11) - 5,
      dice.below(400) - 200,
    ];
    return `h = h * 31 + ${name}(${[...pointers, ...numbers].join(', ')});`;
  };
  const sum = (_: string, index: number): string => `h = hash(h, ${name}_${index}, sizeof ${name}_${index});`;
  return `  ${types.map(fill).join(' ')}\n  ${[call(), call(), call()].join('\n  ')}\n  ${types.map(sum).join(' ')}
  printf("${name} %lx\\n", h); h = 0;`;
}

/** Its functions are `f0`, `f1`, …, and each has one line of output. */
export function randomVectorLoops(seed: number, count: number): string {
  const dice = new Dice(seed);
  const kernels = times(count, (index) => new Kernel(dice, `f${index}`));
  return `int printf(const char *, ...);
unsigned long state = ${seed};
unsigned long next(void) { state = state * 6364136223846793005ul + 1442695040888963407ul; return state ^ state >> 29; }
void fill(void *to, int size, int floatSize) {
  for (int at = 0; at < size / (floatSize ? floatSize : 8); at++) {
    unsigned long bits = next();
    if (floatSize == 4) ((float *) to)[at] = (signed char) bits;
    else if (floatSize == 8) ((double *) to)[at] = (signed char) bits;
    else ((unsigned long *) to)[at] = bits & 3 ? bits : bits & 0x300000003;
  }
}
unsigned long hash(unsigned long h, void *of, int size) {
  for (int at = 0; at < size / 8; at++) h = (h ^ h >> 31) * 1000003 + ((unsigned long *) of)[at];
  return h;
}
${kernels.map((kernel) => kernel.text()).join('\n')}
int main(void) {
  unsigned long h = 0;
${kernels.map(({ types }, index) => callsOf(dice, `f${index}`, types)).join('\n')}
  return 0;
}
`;
}
