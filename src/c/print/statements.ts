// Statements. Each gives its lines; one "line" may hold a whole nested statement.
import type { Asm, AsmOperand, Expression, Loop, Statement, Switch } from '../tree';
import { isScalar, type IntegerType } from '../types';
import { assignedValue } from './assignments';
import type { Context } from './context';
import { printDeclaration } from './declarations';
import { printEffect } from './expressions';
import { quoted } from './globals';
import { integerLiteral } from './literals';
import { LEVEL, braced, indented, within } from './text';

/** A block that only starts a loop: `for (first; …)`. */
function asFor(statement: Statement): { first: Statement; loop: Loop } | undefined {
  if (statement.kind !== 'block' || statement.statements.length !== 2) return undefined;
  const [first, loop] = statement.statements;
  const isClause = first.kind === 'expression' || (first.kind === 'declare' && isScalar(first.variable.type));
  return isClause && loop.kind === 'loop' && loop.testsFirst && loop.step ? { first, loop } : undefined;
}

/** A block that ends another needs no braces of its own, since no name hides another. */
export function contentsOf(statement: Statement): readonly Statement[] {
  if (statement.kind !== 'block' || asFor(statement)) return [statement];
  const last = statement.statements.at(-1);
  return last ? [...statement.statements.slice(0, -1), ...contentsOf(last)] : [];
}

const printScope = (context: Context, statement: Statement): string[] =>
  context.inScope(() => printStatements(context, contentsOf(statement)));

/** After the head of a statement. Without braces only where no `else` can be misread. */
function printBody(context: Context, body: Statement, isBeforeElse = false): string {
  const lines = printScope(context, body);
  const [only] = contentsOf(body);
  const isBare = lines.length === 1 && contentsOf(body).length === 1 && !isBeforeElse;
  const isSimple = isBare && !['declare', 'label', 'if'].includes(only.kind) && !lines[0].includes('{');
  return isSimple ? `\n${indented(lines[0])}` : ` ${braced(lines)}`;
}

function printLoop(context: Context, { test, testsFirst, step, body }: Loop, first?: string): string {
  const condition = test && context.expression(test);
  const next = step ? ` ${printEffect(context, step).text}` : '';
  if (!testsFirst && condition && !step) return `do ${braced(printScope(context, body))} while (${condition.text});`;
  if (!testsFirst && condition) {
    const flag = context.names.fresh('is_first');
    const again = within(LEVEL.prefix, condition);
    return `for (int ${flag} = 1; ${flag} || ${again}; ${flag} = 0,${next})${printBody(context, body)}`;
  }
  const clauses = `${first ?? ';'}${condition ? ` ${condition.text}` : ''};${next}`;
  return (condition && !step ? `while (${condition.text})` : `for (${clauses})`) + printBody(context, body);
}

function printIf(context: Context, { test, yes, no }: Statement & { kind: 'if' }): string {
  const head = `if (${context.expression(test).text})${printBody(context, yes, no !== undefined)}`;
  if (!no) return head;
  const [chained, ...others] = contentsOf(no);
  return `${head} else ${chained?.kind === 'if' && !others.length ? printIf(context, chained) : braced(printScope(context, no))}`;
}

function printSwitch(context: Context, { index, cases, defaultLabel, body }: Switch): string {
  const value = (bound: bigint): string => integerLiteral(bound, index.type as IntegerType).text;
  const marks = cases.map(({ low, high, label }) => ({
    label,
    text: `case ${value(low)}${low === high ? '' : ` ... ${value(high)}`}:`,
  }));
  if (defaultLabel) marks.push({ label: defaultLabel, text: 'default:' });
  for (const { label } of marks) context.cases.set(label, []);
  for (const { label, text } of marks) context.cases.get(label)!.push(text);
  return `switch (${context.expression(index).text}) ${braced(printScope(context, body))}`;
}

function printAsm(context: Context, { template, isBasic, isVolatile, outputs, inputs, clobbers, labels }: Asm): string {
  if (isBasic) return `__asm__(${quoted(template.text)});`;
  const operand = ({ name, constraint, value }: AsmOperand): string =>
    `${name ? `[${name.text}] ` : ''}${quoted(constraint.text)}(${operandText(context, value)})`;
  const sections = [outputs.map(operand), inputs.map(operand), clobbers.map(({ text }) => quoted(text))];
  if (labels.length) sections.push(labels.map(({ label }) => context.nameOfLabel(label)));
  const qualifiers = `${isVolatile ? ' volatile' : ''}${labels.length ? ' goto' : ''}`;
  return `__asm__${qualifiers}(${[quoted(template.text), ...sections.map((items) => items.join(', '))].join(' : ')});`;
}

/** An asm sees the very type of its operand, unpromoted. */
function operandText(context: Context, value: Expression): string {
  const text = context.expression(value);
  const isExact = !isScalar(value.type) || ['variable', 'dereference', 'member'].includes(value.kind);
  return isExact ? text.text : `(${context.spell(value.type)})${within(LEVEL.prefix, text)}`;
}

function printStatement(context: Context, statement: Statement): string[] {
  switch (statement.kind) {
    case 'block': {
      const counted = asFor(statement);
      if (counted)
        return [context.inScope(() => printLoop(context, counted.loop, printStatement(context, counted.first)[0]))];
      const declares = statement.statements.some(({ kind }) => kind === 'declare');
      return declares ? [braced(printScope(context, statement))] : printStatements(context, statement.statements);
    }
    case 'expression':
      return [`${printEffect(context, statement.expression).text};`];
    case 'declare':
      return printDeclaration(context, statement);
    case 'if':
      return [printIf(context, statement)];
    case 'loop':
      return [printLoop(context, statement)];
    case 'switch':
      return [printSwitch(context, statement)];
    case 'label': {
      const { label } = statement;
      const cases = context.cases.get(label) ?? [];
      return [...cases, ...(cases.length && !label.name ? [] : [`${context.nameOfLabel(label)}:`])];
    }
    case 'goto':
      return [`goto ${context.nameOfLabel(statement.label)};`];
    case 'computed goto':
      return [`goto *${within(LEVEL.prefix, context.expression(statement.address))};`];
    case 'break':
    case 'continue':
      return [`${statement.kind};`];
    case 'return':
      return [statement.value ? `return ${assignedValue(context, statement.value).text};` : 'return;'];
    case 'asm':
      return [printAsm(context, statement)];
  }
}

export function printStatements(context: Context, statements: readonly Statement[]): string[] {
  const lines: string[] = [];
  // Before C23, a label needs a statement after it.
  const endLabel = (): unknown => lines.at(-1)?.endsWith(':') && lines.push(';');
  for (const statement of statements) {
    if (statement.kind === 'declare') endLabel();
    for (const line of printStatement(context, statement)) lines.push(line);
  }
  endLabel();
  return lines;
}
