// A statement on its own, for a reader who knows what its names stand for.
import type { BasicTypes } from '../meaning/basic-types';
import type { Statement, Unit, Variable } from '../tree';
import { replace } from '../walk';
import { Context } from './context';
import { printExpression } from './expressions';
import { Globals } from './globals';
import { Names } from './names';
import { printStatements } from './statements';
import { TypePrinter } from './types';

/** Prints on one line. The locals in `names` are called so, and the others as in the source. */
export type FragmentPrinter = (code: Statement, names: ReadonlyMap<Variable, string>) => string;

export function fragmentPrinter(unit: Unit, basics: BasicTypes): FragmentPrinter {
  const printing = { basics, types: new TypePrinter(), globals: new Globals(unit) };
  return (code, names) => {
    const context = new Context(printing, { expression: printExpression, statements: printStatements });
    context.names = new Names();
    const renamed = new Map([...names].map(([variable, name]) => [variable, { ...variable, name }]));
    for (const variable of renamed.values()) context.declare(variable);
    const printed = replace(code, (node) => {
      if (node.kind !== 'variable' || node.variable.kind !== 'local') return undefined;
      if (!renamed.has(node.variable)) context.declare(renamed.set(node.variable, node.variable).get(node.variable)!);
      return { ...node, variable: renamed.get(node.variable)! };
    });
    return context.statements([printed]).join('\n').replace(/\n\s*/g, ' ');
  };
}
