// A loop as a function for a team of threads, and the code that calls it.
//
// The iterations are cut into as many parts as threads were asked for, and each thread takes every so-manyth part.
// So a team that is smaller than that does the same work, and gives a floating-point sum the same bits.
import { VOID } from '../../c/meaning/basic-types';
import { arithmetic, compare, convert } from '../../c/meaning/fold';
import { block, declareWith, local } from '../../c/meaning/nodes';
import type { Arithmetic, Expression, FunctionDefinition, Statement } from '../../c/tree';
import type { Builder } from '../code/builder';
import { settled } from '../code/replace-nest';
import { registerOf } from '../flow/variables';
import type { Nest } from '../model/nest';
import { noteRange } from '../model/quantity';
import { findInputs } from './inputs';
import { functionSymbol, runTeam, teamSize, threadNumber, workerType } from './libgomp';
import type { ThreadPlan } from './plan';
import { outputOf } from './results';
import { SharedRecord, type Slot } from './shared';

interface Outlining {
  readonly name: string;
  readonly threads: number;
  /** The ends of the root's iterator, in the caller. */
  readonly first: Expression;
  readonly last: Expression;
}

interface Outlined {
  readonly worker: FunctionDefinition;
  readonly call: readonly Statement[];
}

/** The ends of one part. The first `count % parts` parts have one iteration more than the others. */
function limitsOfPart(whole: Outlining, part: Expression, builder: Builder, statements: Statement[]): Expression[] {
  const { span, indexType } = builder;
  const operate = (left: Expression, operator: Arithmetic, right: Expression): Expression =>
    '+-'.includes(operator) && right.kind === 'integer' && right.value === 0n
      ? left
      : arithmetic(operator, left, right, span);
  const [one, parts] = [1, whole.threads].map((value) => builder.constant(value));
  const count = builder.keep('count', operate(operate(whole.last, '-', whole.first), '+', one), statements);
  const share = builder.keep('share', operate(count, '/', parts), statements);
  const extra = builder.keep('extra', operate(count, '%', parts), statements);
  const isEven = extra.kind === 'integer' && extra.value === 0n;
  const before = operate(
    operate(part, '*', share),
    '+',
    isEven ? extra : builder.extreme('min', [part, extra], statements),
  );
  const first = builder.keep('first', operate(before, '+', whole.first), statements);
  const isShorter = isEven ? one : convert(compare('>=', part, extra, span), indexType);
  return [first, builder.keep('last', operate(operate(first, '+', share), '-', isShorter), statements)];
}

/** `for (part = start; part < count; part += step)`, at a place of its own so that no remark takes it for the source's loop. */
function overParts(
  start: Expression,
  count: number,
  step: Expression,
  builder: Builder,
  body: (part: Expression) => Statement[],
): Statement {
  const span = { ...builder.span };
  const variable = local('part', builder.indexType, span);
  const part = builder.read(variable);
  const test = compare('<', part, builder.constant(count), span);
  const next = builder.assignment(variable, arithmetic('+', part, step, span));
  const loop: Statement = { kind: 'loop', test, testsFirst: true, step: next, body: block(body(part), span), span };
  return block([declareWith(variable, start), loop], span);
}

export function outline(nest: Nest, plan: ThreadPlan, whole: Outlining, builder: Builder): Outlined {
  const { types, span, indexType } = builder;
  const { root } = nest;
  const body = block(
    root.body.map((item) => builder.item(item)),
    span,
  );
  const { inputs, code } = findInputs(nest, body, builder);
  const outputs = plan.results.map((result) => outputOf(result, whole.threads, builder));
  const [first, last] = ['first', 'last'].map((name): Slot => ({ name, type: indexType }));
  const slots = [first, last, ...inputs.map(({ slot }) => slot), ...outputs.flatMap((output) => output.slots)];
  const record = new SharedRecord(slots, builder);

  function buildWorker(): FunctionDefinition {
    const data = local('data', types.pointerTo(VOID), span);
    const pointer = local('shared', types.pointerTo(record.type), span);
    const shared = record.at(builder.read(pointer));
    const statements = [
      declareWith(pointer, convert(builder.read(data), pointer.type)),
      ...inputs.map((input) => input.receive(shared.load(input.slot))),
    ];
    const known = (end: Expression, slot: Slot): Expression => (end.kind === 'integer' ? end : shared.load(slot));
    const own = { ...whole, first: known(whole.first, first), last: known(whole.last, last) };
    const team = builder.keep('team', convert(teamSize(types, span), indexType), statements);
    const parts = overParts(convert(threadNumber(types, span), indexType), whole.threads, team, builder, (part) => {
      const before = outputs.flatMap((output) => output.start?.(shared) ?? []);
      const [from, to] = limitsOfPart(own, part, builder, before);
      for (const end of [from, to]) noteRange(registerOf(end)!, root.iterator);
      const adapted = outputs.reduce((sofar, output) => output.adapt?.(sofar) ?? sofar, code);
      const loop = builder.counted(root.iterator.variable, from, to, [adapted]);
      return [...before, loop, ...outputs.flatMap((output) => output.leave(shared, part))];
    });
    const type = workerType(types);
    const symbol = functionSymbol(whole.name, type, true, span);
    const all = block([...statements, parts], span);
    return { symbol, type, parameters: [data], body: all, addressedLabels: [], callsReturnsTwice: false, span };
  }

  const worker = buildWorker();
  const variable = record.newVariable();
  const shared = record.in(variable);
  const place = { kind: 'variable', variable, type: record.type, span } as const;
  const [zero, one] = [0, 1].map((value) => builder.constant(value));
  const combine = (part: Expression): Statement[] => outputs.map((output) => output.take(shared, part));
  const call: Statement[] = [
    { kind: 'declare', variable, span },
    shared.store(first, whole.first),
    shared.store(last, whole.last),
    ...inputs.map(({ slot, value }) => shared.store(slot, value)),
    ...outputs.flatMap((output) => output.send?.(shared) ?? []),
    runTeam(worker.symbol, { kind: 'address', place, type: types.pointerTo(record.type), span }, whole.threads, types),
    ...(outputs.length > 0 ? [settled(overParts(zero, whole.threads, one, builder, combine))] : []),
  ];
  return { worker, call };
}
