// The head and the body of one function.
import { isPure } from '../meaning/nodes';
import type { FunctionDefinition, Statement, Variable } from '../tree';
import { lengthsIn, type FunctionType, type Type } from '../types';
import { Context } from './context';
import type { UnitPrinting } from './data';
import { printExpression } from './expressions';
import { hoistedLocals, withoutUnusedLocals } from './scopes';
import { contentsOf, printStatements } from './statements';
import { braced } from './text';
import { erased, writable } from './types';

const flattened = (statement: Statement): readonly Statement[] =>
  statement.kind === 'block' ? statement.statements.flatMap(flattened) : [statement];

/** The lengths of arrays that the body, before all else, copies from a parameter. */
function lengthsFromParameters({ body, parameters }: FunctionDefinition): Map<Variable, Variable> {
  const sources = new Map<Variable, Variable>();
  for (const statement of flattened(body)) {
    const value = statement.kind === 'declare' && statement.stores?.length === 1 && statement.stores[0].value;
    if (!value || !isPure(value)) break;
    const source = value.kind === 'convert' ? value.operand : value;
    const parameter = parameters.find((one) => source.kind === 'variable' && source.variable === one);
    if (parameter) sources.set(statement.variable, parameter);
  }
  return sources;
}

export class FunctionPrinter {
  readonly context: Context;
  /** That which the head gives it. */
  readonly type: FunctionType;
  readonly head: string;

  constructor(
    readonly definition: FunctionDefinition,
    unit: UnitPrinting,
  ) {
    const { symbol, parameters } = definition;
    const context = (this.context = new Context(unit, { expression: printExpression, statements: printStatements }));
    const sources = lengthsFromParameters(definition);
    const types = parameters.map(({ type }, index): Type => {
      const isInSight = (length: Variable): boolean => parameters.slice(0, index).includes(sources.get(length)!);
      return writable(lengthsIn(type).every(isInSight) ? type : erased(type));
    });
    const list = parameters.map((parameter, index) =>
      context.declare(parameter, types[index], (length) => context.nameOfLocal(sources.get(length)!)),
    );
    const { result, isVariadic } = definition.type;
    this.type = { kind: 'function', result, parameters: types, isVariadic };
    const declarator = `${unit.globals.of(symbol).name}(${[...list, ...(isVariadic ? ['...'] : [])].join(', ') || 'void'})`;
    this.head = unit.types.declaration(erased(result), declarator);
  }

  /** `statics` are the definitions that name its labels. */
  print(statics: readonly string[]): string {
    const { context, definition } = this;
    const { parameters, symbol } = definition;
    const body = withoutUnusedLocals(withoutSecondReturn(definition.body));
    const hoisted = [...hoistedLocals({ ...definition, body })];
    for (const variable of [...parameters, ...hoisted]) context.declaredAtTop.add(variable);
    const locals = hoisted.map(
      (variable) => `${context.declare(variable, { ...writable(erased(variable.type)), isRestrict: false })};`,
    );
    const lines = [...statics, ...locals, ...context.statements(contentsOf(body))];
    return `${symbol.linkage === 'internal' ? 'static ' : ''}${this.head}\n${braced(lines)}`;
  }
}

/** The tree ends `main` with one, whatever comes before. */
function withoutSecondReturn(body: Statement): Statement {
  if (body.kind !== 'block' || body.statements.at(-1)?.kind !== 'return') return body;
  const rest = { ...body, statements: body.statements.slice(0, -1) };
  return flattened(rest).at(-1)?.kind === 'return' ? rest : body;
}
