// The dispatch of exception handling by setjmp and longjmp: its index is dense from zero, and has no default.
import { Emitter } from '../emit/emitter';
import { branch } from '../emit/branches';
import { binary } from '../emit/operations';
import type { PendingSwitch } from '../ir/function';
import type { Block } from '../ir/insn';
import { ZERO, constant } from '../ir/values';
import { SwitchChecker } from './checker/check';
import { costsOf } from './costs';
import { IndexRegister } from './emit/index-register';
import { emitTable } from './emit/table';
import { lowerSwitches } from './lower';

function emitDecrementChain(emitter: Emitter, index: IndexRegister, targets: readonly Block[]): void {
  const { mode } = index;
  let left = index.offsetIn({ low: 0n, high: BigInt(targets.length - 1) });
  targets.slice(0, -1).forEach((target, place) => {
    if (place > 0) left = binary(emitter, 'minus', mode, left, constant(1));
    branch(emitter, { code: 'eq', mode, left, right: ZERO }, target, 1 / (targets.length - place));
  });
  emitter.goto(targets.at(-1));
}

/** Ends `block` by going to target number `index`, an `int` that must be in range. `func.switches` is empty. */
export function lowerDispatch(
  emitter: Emitter,
  block: Block,
  index: PendingSwitch['index'],
  targets: readonly Block[],
): void {
  const { machine, func, span } = emitter;
  const cases = targets.map((target, place) => ({ low: BigInt(place), high: BigInt(place), target }));
  const range = [0n, BigInt(targets.length - 1)] as const;
  const pending = { block, index, mode: 'SI', isSigned: true, range, cases, otherwise: undefined, ordinal: 0, span };
  func.switches = [pending];
  const isSmall = targets.length < machine.hooks.switches.tableThreshold;
  if (!isSmall && costsOf(machine, 'SI', true).table === undefined) {
    lowerSwitches(machine, func, { goal: { optimizes: false, prefersSize: false } });
    return;
  }
  const checker = new SwitchChecker(machine, func);
  const register = new IndexRegister(emitter, pending);
  if (isSmall) emitDecrementChain(emitter, register, targets);
  else emitTable(emitter, targets, register.offsetIn({ low: range[0], high: range[1] }));
  const added = emitter.finish(block);
  checker.check(pending, added);
  func.blocks = func.blocks.flatMap((one) => (one === block ? [one, ...added] : one));
  func.switches = [];
}
