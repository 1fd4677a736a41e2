// In a huge switch, arms that differ only in their integers share one body. Each arm then only picks constants, which a
// lookup does, and the later passes see a few blocks instead of thousands.
import { block, evaluate, local, reference } from '../../c/meaning/nodes';
import type { Expression, Label, Statement, Switch } from '../../c/tree';
import { isScalar, type Type } from '../../c/types';
import { partsOf, replace, type Node } from '../../c/walk';

/** Fewer keep their own code, in which a constant can be an immediate. */
const LEAST_ARMS = 1024;

type Integer = Expression & { readonly kind: 'integer' };

/** The statements from one label up to the next. */
interface Arm {
  readonly start: number;
  readonly end: number;
  /** In the order of a walk. */
  readonly integers: readonly Integer[];
}

/** Those that declare nothing, hold no label, and mean the same with a variable for a constant. */
const SHAREABLE = new Set<Node['kind']>([
  ...(['block', 'expression', 'if', 'goto', 'break', 'continue', 'return'] as const),
  ...(['variable', 'dereference', 'member', 'integer', 'float', 'address', 'convert', 'unary', 'arithmetic'] as const),
  ...(['compare', 'logical', 'offset', 'choice', 'assign', 'old value', 'call'] as const),
]);
/** An arm without any of these is a lookup as it stands. */
const COMPUTING = new Set<Node['kind']>(['arithmetic', 'compare', 'offset', 'call']);

function leaves(statement: Statement | undefined): boolean {
  if (statement?.kind === 'block') return leaves(statement.statements.at(-1));
  return ['goto', 'break', 'continue', 'return'].includes(statement?.kind ?? '');
}

/** Equal for code that is the same but for the values of its integers. */
class Shapes {
  private readonly numbers = new Map<object, number>();

  of(statements: readonly Statement[], integers: Integer[]): string | undefined {
    const words: string[] = [];
    let computes = false;
    const add = (node: Node): boolean => {
      if (!SHAREABLE.has(node.kind)) return false;
      if (node.kind === 'integer') integers.push(node);
      computes ||= COMPUTING.has(node.kind);
      const parts = partsOf(node);
      words.push(`${node.kind} ${parts.length} ${this.detailOf(node)} ${'type' in node ? this.typeOf(node.type) : ''}`);
      return parts.every(add);
    };
    return statements.every(add) && computes ? words.join() : undefined;
  }

  private detailOf(node: Node): string | number | bigint | boolean {
    if ('operator' in node) return node.operator;
    if (node.kind === 'variable') return this.numberOf(node.variable);
    if (node.kind === 'goto') return this.numberOf(node.label);
    if (node.kind === 'member') return node.offset;
    if (node.kind === 'float') return node.bits;
    if (node.kind === 'assign') return node.yieldsOld;
    return node.kind === 'call' && node.namedCount;
  }

  /** Scalar types are made anew at each use. What a pointer points to matters only in a call. */
  private typeOf(type: Type): string | number {
    if (!isScalar(type)) return this.numberOf(type);
    const common = `${type.kind} ${type.size} ${type.alignment} ${type.isVolatile} ${type.isConst}`;
    if (type.kind === 'integer') return `${common} ${type.name} ${type.precision}`;
    return type.kind === 'pointer' && type.target.kind === 'function'
      ? `${common} ${this.numberOf(type.target)}`
      : common;
  }

  private numberOf(thing: object): number {
    if (!this.numbers.has(thing)) this.numbers.set(thing, this.numbers.size);
    return this.numbers.get(thing)!;
  }
}

function findFamilies(statements: readonly Statement[]): Arm[][] {
  const shapes = new Shapes();
  const families = new Map<string, Arm[]>();
  for (let start = 0, end = 0; start < statements.length; start = ++end) {
    while (end < statements.length && statements[end].kind !== 'label') end++;
    const integers: Integer[] = [];
    const shape = end > start && leaves(statements[end - 1]) && shapes.of(statements.slice(start, end), integers);
    if (!shape) continue;
    if (!families.has(shape)) families.set(shape, []);
    families.get(shape)!.push({ start, end, integers });
  }
  return [...families.values()].filter(({ length }) => length >= LEAST_ARMS);
}

/** Puts each arm's new code in the place of its first statement. The first arm holds the body. */
function share(family: readonly Arm[], statements: (Statement | undefined)[]): void {
  const [first] = family;
  const holders = first.integers.map(({ value, type, span }, at) =>
    family.some(({ integers }) => integers[at].value !== value)
      ? reference(local('', { ...type, isConst: false, isVolatile: false }, span), span)
      : undefined,
  );
  let next = 0;
  const body = statements
    .slice(first.start, first.end)
    .map((statement) => replace(statement!, (node) => (node.kind === 'integer' ? holders[next++] : undefined)));
  const label: Label = { name: '', isAddressTaken: false };
  for (const { start, end, integers } of family) {
    const { span } = statements[start]!;
    const picks = holders.flatMap((place, at) =>
      place ? evaluate({ kind: 'assign', place, value: integers[at], yieldsOld: false, type: place.type, span }) : [],
    );
    const rest: Statement[] =
      start === first.start ? [{ kind: 'label', label, span }, ...body] : [{ kind: 'goto', label, span }];
    statements.fill(undefined, start, end);
    statements[start] = block([...picks, ...rest], span);
  }
}

export function withSharedArms({ cases, body }: Switch): Statement {
  if (cases.length < LEAST_ARMS || body.kind !== 'block') return body;
  const statements: (Statement | undefined)[] = [...body.statements];
  for (const family of findFamilies(body.statements)) share(family, statements);
  return { ...body, statements: statements.filter((statement) => statement !== undefined) };
}
