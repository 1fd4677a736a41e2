// A function of the typed tree to RTL: its entry, its body and its exit.
import type { FunctionDefinition, Variable } from '../../c/tree';
import { withoutSubreg } from '../../rtl/query';
import type { Rtl } from '../../runtime/rtl';
import { Emitter } from '../emit/emitter';
import { RtlFunction } from '../ir/function';
import { memory } from '../ir/values';
import type { Machine } from '../machine/machine';
import type { Goal } from '../options';
import type { Context } from './context';
import { DynamicStack } from './dynamic-stack';
import { evaluate, valueOf } from './expressions';
import { locationOf } from './places';
import { Statements } from './statements';
import { Storage } from './storage';
import type { Symbols } from './symbols';
import { branchOn } from './tests';

export function expandFunction(
  machine: Machine,
  symbols: Symbols,
  definition: FunctionDefinition,
  goal: Goal,
): RtlFunction {
  const { symbol, type, parameters, span } = definition;
  const func = new RtlFunction(symbols.module, symbol.name, symbol.linkage, span, symbol.alignment);
  func.callsReturnsTwice = definition.callsReturnsTwice;
  machine.begin(func);
  const emitter = new Emitter(machine, func, span);
  const [storage, stack] = [new Storage(emitter, symbols), new DynamicStack(emitter)];
  const context: Context = {
    emitter,
    symbols,
    storage,
    stack,
    goal,
    oldValue: undefined,
    value: (expression) => valueOf(context, expression),
    evaluate: (expression) => evaluate(context, expression),
    branchOn: (test, yes, no, probability) => branchOn(context, test, yes, no, probability),
    statement: (statement) => statements.expand(statement),
  };
  const exit = {
    block: func.newBlock(),
    result: type.result.kind === 'void' ? undefined : storage.newPassed(type.result),
  };
  const statements = new Statements(context, exit, definition.addressedLabels);

  const received = receiveArguments(context, parameters);
  const body = emitter.sequence(() => {
    parameters.forEach((variable, index) =>
      storage.write(locationOf(context, { kind: 'variable', variable, type: variable.type, span }), received[index]),
    );
    emitter.place(func.newBlock());
    statements.expand(definition.body);
    emitter.span = span;
    emitter.place(exit.block);
    emitReturn(emitter, exit.result && withoutSubreg(exit.result));
  });
  storage.initialize();
  stack.initialize();
  emitter.append(body);
  const entry = func.newBlock();
  func.blocks = [entry].concat(emitter.finish(entry));
  return func;
}

/** Frees the argument registers first, before anything else could need them. */
function receiveArguments({ emitter, storage }: Context, parameters: readonly Variable[]): Rtl[] {
  const { machine, func } = emitter;
  const placeNext = machine.convention.placer();
  const locations = parameters.map(({ type, span }) => {
    emitter.span = span;
    const place = placeNext(storage.modeOf(type), true);
    if (place.kind === 'stack')
      return memory(storage.modeOf(type), func.frameAddress('incomingArguments', place.offset));
    const location = storage.newPassed(type);
    const whole = withoutSubreg(location);
    emitter.move(whole, machine.registers.reg(place.register, whole.mode));
    return location;
  });
  return locations.map((location) => storage.read(location));
}

function emitReturn(emitter: Emitter, result: Rtl | undefined): void {
  const { registers, convention } = emitter.machine;
  const uses = result ? [registers.reg(convention.resultRegister(result.mode), result.mode)] : [];
  if (result) emitter.move(uses[0], result);
  emitter.named('simple_return', [], { uses });
}
