// A program that applies each standard vector pattern of a machine, and holds every lane against scalar C.
import { compileUnit } from '../../src/backend/compile';
import type { Machine } from '../../src/backend/machine/machine';
import { goalOf, type OptimizationLevel } from '../../src/backend/options';
import { BasicTypes, DOUBLE, INT } from '../../src/c/meaning/basic-types';
import type { Comparison, Expression, FunctionDefinition, Statement } from '../../src/c/tree';
import { vectorOf, type Type, type VectorType } from '../../src/c/types';
import { readUnit } from '../../src/driver/program';
import { lanesOf, modeSize } from '../../src/rtl/modes';
import { Reporter } from '../../src/source/reporter';

/** Lane `i` of the result, from the arrays `a`, `b` and `c` of `N` lanes of `W` bits. `K` is a constant operand. */
const MEANINGS: Record<string, string> = {
  'add.*3': 'a[i] + b[i]',
  'sub.*3': 'a[i] - b[i]',
  'mul.*3': 'a[i] * b[i]',
  'div.*3': 'a[i] / b[i]',
  'and.*3': 'a[i] & b[i]',
  'ior.*3': 'a[i] | b[i]',
  'xor.*3': 'a[i] ^ b[i]',
  '[su]min.*3': 'a[i] < b[i] ? a[i] : b[i]',
  '[su]max.*3': 'a[i] > b[i] ? a[i] : b[i]',
  'fma.*4': 'a[i] * b[i] + c[i]',
  'neg.*2': '-a[i]',
  'abs.*2': 'a[i] < 0 ? -a[i] : a[i]',
  'one_cmpl.*2': '~a[i]',
  '(float|fix|trunc).*2': 'a[i]',
  'ashl.*3': 'a[i] << K',
  '[al]shr.*3': 'a[i] >> K',
  'vashl.*3': 'a[i] << b[i]',
  'v[al]shr.*3': 'a[i] >> b[i]',
  'vec_duplicate.*': 'a[0]',
  'vec_extract_even.*': '2 * i < N ? a[2 * i] : b[2 * i - N]',
  'vec_extract_odd.*': '2 * i < N ? a[2 * i + 1] : b[2 * i + 1 - N]',
  'vec_extractv.*': 'a[K]',
  'vec_set.*': 'i == K ? b[0] : a[i]',
  'vec_interleave_low.*': '(i % 2 ? b : a)[i / 2]',
  'vec_interleave_high.*': '(i % 2 ? b : a)[(N + i) / 2]',
  'vec_reverse.*': 'a[N - 1 - i]',
  'vec_perm.*': 'c[i] < N ? a[c[i]] : b[c[i] - N]',
  'vec_cmp.*': '-(a[i] OPERATOR b[i])',
  'vcond_mask.*': 'c[i] ? a[i] : b[i]',
  'vec_unpack._lo.*': 'a[i]',
  'vec_unpack._hi.*': 'a[N / 2 + i]',
  'vec_pack_trunc.*': 'i < N ? a[i] : b[i - N]',
  'vec_widen_.mult_lo.*': '(long) a[i] * b[i]',
  'vec_widen_.mult_hi.*': '(long) a[N / 2 + i] * b[N / 2 + i]',
  'reduc_plus.*': '({ __typeof__(+*a) s = 0; for (int j = 0; j < N; j++) s += a[j]; s; })',
  'reduc_.min.*': '({ int m = 0; for (int j = 0; j < N; j++) if (a[j] < a[m]) m = j; a[m]; })',
  'reduc_.max.*': '({ int m = 0; for (int j = 0; j < N; j++) if (a[j] > a[m]) m = j; a[m]; })',
};
const UNSIGNED = /^(umin|umax|v?lshr|floatuns|fixuns|vec_cmpu|vec_unpacku|vec_widen_u|reduc_u)/;
const C_TYPES: Record<string, string> = { QI: 'char', HI: 'short', SI: 'int', DI: 'long', SF: 'float', DF: 'double' };
const COMPARISONS: Comparison[] = ['==', '!=', '<', '<=', '>', '>='];

// The floats are small multiples of a quarter, so that no order of adding and no fusing changes a result.
const PRELUDE = `int printf(const char *, ...);
unsigned long state = 1, buffers[4][2] __attribute__((aligned(16)));
int wrong;
unsigned long next(void) { state = state * 6364136223846793005 + 1442695040888963407; return state ^ state >> 29; }
double real(void) { return (long) (next() % 64) * 0.5 - 15.75; }
`;

interface Case {
  name: string;
  meaning: string;
  /** Of the result, then of the inputs. `VOID` stands for the constant. */
  modes: string[];
  constant?: number;
  comparison?: Comparison;
}

const shapeOf = (mode: string) => lanesOf(mode) ?? { element: mode, count: 1 };
const bitsOf = (mode: string) => 8 * modeSize(shapeOf(mode).element);

function casesOf(machine: Machine, name: string): Case[] {
  const [, meaning] = Object.entries(MEANINGS).find(([names]) => new RegExp(`^${names}$`).test(name)) ?? [];
  if (!meaning) return [];
  const operands = machine.target.insns[machine.codeOf(name)].operands;
  const modes = operands.filter(({ predicate }) => /register|shift|const_int/.test(predicate)).map(({ mode }) => mode);
  const plain = { name, meaning, modes };
  if (name.startsWith('vec_cmp')) return COMPARISONS.map((comparison) => ({ ...plain, comparison }));
  if (name.startsWith('vec_set'))
    return [0, shapeOf(modes[0]).count - 1].map((constant) => ({ ...plain, modes: [modes[0], ...modes], constant }));
  if (name.startsWith('vec_extractv'))
    return [0, shapeOf(modes[1]).count - 1].map((constant) => ({ ...plain, constant }));
  if (!meaning.includes('K')) return [plain];
  const byConstant = [0, bitsOf(modes[0]) - 1].map((constant) => ({
    ...plain,
    modes: modes.with(2, 'VOID'),
    constant,
  }));
  return [...byConstant, { ...plain, meaning: meaning.replace('K', 'b[0]') }];
}

function sourceOf({ name, meaning, modes, constant, comparison }: Case, index: number): string {
  const typeOf = (mode: string) =>
    `${mode.endsWith('F') ? '' : UNSIGNED.test(name) ? 'unsigned ' : 'signed '}${C_TYPES[shapeOf(mode).element]}`;
  function valueOf(mode: string, at: number) {
    if (mode.endsWith('F')) return name.startsWith('fixuns') ? 'real() + 16' : 'real()';
    if (at === 2 && /sh[lr]/.test(name)) return `next() % ${bitsOf(modes[0])}`;
    if (at === 3) return name.startsWith('vec_perm') ? `next() % ${2 * shapeOf(mode).count}` : '-(next() & 1)';
    return 'next()';
  }
  const lines = modes.flatMap((mode, at) => {
    if (mode === 'VOID') return [];
    const array = 'rabc'[at];
    const value = comparison && at === 2 ? `next() % 3 ? ${valueOf(mode, at)} : a[i]` : valueOf(mode, at);
    return `${typeOf(mode)} *${array} = (void *) buffers[${at}];
      for (int i = 0; i < ${at === 0 ? 0 : shapeOf(mode).count}; i++) ${array}[i] = ${value};`;
  });
  const expected = meaning
    .replace(/\bN\b/g, `${shapeOf(modes[1]).count}`)
    .replace('K', `${constant}`)
    .replace('OPERATOR', comparison);
  return `void apply${index}(void *r, void *a, void *b, void *c) {}
    void check${index}(void) {
      ${lines.join('\n')}
      apply${index}(buffers[0], buffers[1], buffers[2], buffers[3]);
      for (int i = 0; i < ${shapeOf(modes[0]).count}; i++)
        if (r[i] != (${typeOf(modes[0])}) (${expected})) wrong = printf("${name} ${constant ?? comparison ?? ''}\\n");
    }`;
}

/** Writes the trees that only the vectorizer makes, for the body of a function whose parameters are pointers. */
export class VectorTrees {
  private readonly types: BasicTypes;

  constructor(
    machine: Machine,
    private readonly definition: FunctionDefinition,
  ) {
    this.types = new BasicTypes({ ...machine.hooks.c, pointerSize: machine.wordSize });
  }

  typeOf(mode: string): Type {
    const { element, count } = shapeOf(mode);
    const scalar = { ...(element.endsWith('F') ? DOUBLE : INT), size: modeSize(element) };
    return count === 1 ? scalar : vectorOf(scalar as VectorType['element'], count);
  }

  /** What a parameter points to, or what lies so many bytes further on. */
  at(parameter: number, type: Type, offset = 0): Expression {
    const { span, parameters } = this.definition;
    const variable = parameters[parameter];
    const [index, scale] = [offset, 1].map((value) => this.integer(value, this.types.difference));
    const start: Expression = { kind: 'variable', variable, type: variable.type, span };
    const pointer: Expression = { kind: 'offset', pointer: start, index, scale, type: variable.type, span };
    return { kind: 'dereference', pointer, type, span };
  }

  integer(value: number, type: Type = INT): Expression {
    return { kind: 'integer', value: BigInt(value), type, span: this.definition.span };
  }

  apply(name: string, type: Type, operands: Expression[], comparison?: Comparison): Expression {
    return { kind: 'pattern', name, operands, comparison, type, span: this.definition.span };
  }

  assign(place: Expression, value: Expression): Statement {
    const { span, type } = place;
    return { kind: 'expression', expression: { kind: 'assign', place, value, type, span } as Expression, span };
  }
}

/** Compiles C, giving some functions other bodies. */
export function compileWithBodies(
  machine: Machine,
  content: string,
  level: OptimizationLevel,
  bodyOf: (definition: FunctionDefinition, trees: VectorTrees) => Statement | undefined,
) {
  const reporter = new Reporter();
  const unit = readUnit({ path: 'vectors.c', content }, machine, {}, reporter);
  const functions = unit.functions.map((one) => ({
    ...one,
    body: bodyOf(one, new VectorTrees(machine, one)) ?? one.body,
  }));
  const { program } = compileUnit(machine, { ...unit, functions }, { goal: goalOf(level) }, reporter);
  if (reporter.errorCount > 0)
    throw new Error(
      reporter
        .finish()
        .map(({ message }) => message)
        .join('\n'),
    );
  return program;
}

/** The program prints the name of each pattern that is wrong. `modes` picks patterns by their names. */
export function patternProgram(machine: Machine, level: OptimizationLevel, modes = /v\d+[qhsd][if]/) {
  const names = machine.target.insns.map(({ name }) => name).filter((name) => modes.test(name));
  const cases = names.filter((name) => machine.codeOf(name) !== undefined).flatMap((name) => casesOf(machine, name));
  const calls = cases.map((_, index) => `check${index}();`).join('');
  const main = `int main(void) { for (int round = 0; round < 4; round++) { ${calls} } return wrong != 0; }`;
  const source = [PRELUDE, ...cases.map(sourceOf), main].join('\n');
  const program = compileWithBodies(machine, source, level, ({ symbol }, trees) => {
    if (!symbol.name.startsWith('apply')) return undefined;
    const { name, modes, constant, comparison } = cases[Number(symbol.name.slice('apply'.length))];
    const [result, ...inputs] = modes.map((mode, at) =>
      mode === 'VOID' ? trees.integer(constant) : trees.at(at, trees.typeOf(mode)),
    );
    return trees.assign(result, trees.apply(name, result.type, inputs, comparison));
  });
  return { program, names: new Set(cases.map(({ name }) => name)) };
}
