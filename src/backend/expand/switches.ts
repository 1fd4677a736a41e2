// The index and the cases of a switch, left for `switch/` to write the dispatch.
import type { Expression, Switch } from '../../c/tree';
import { rangeOf, type IntegerType } from '../../c/types';
import type { Span } from '../../source/file';
import type { PendingSwitch } from '../ir/function';
import type { Block } from '../ir/insn';
import type { Context } from './context';

const INT: IntegerType = { kind: 'integer', name: 'int', size: 4, isSigned: true };

function fits(inner: IntegerType, outer: IntegerType): boolean {
  const [[least, greatest], [low, high]] = [rangeOf(inner), rangeOf(outer)];
  return low <= least && greatest <= high;
}

/** Under the conversions and hints that keep its value. */
function narrowest(index: Expression): { core: Expression; expected: PendingSwitch['expected'] } {
  let core = index;
  let expected: PendingSwitch['expected'];
  for (; core.kind === 'expect' || core.kind === 'convert'; core = core.operand) {
    const { type } = core.operand;
    if (core.kind === 'expect') expected = { value: core.expected, probability: core.probability };
    else if (type.kind !== 'integer' || !fits(type, core.type as IntegerType)) break;
  }
  return { core, expected };
}

/** `exit` is where a value without a case goes if there is no default. */
export function beginSwitch(context: Context, statement: Switch & { span: Span }, exit: Block): void {
  const { emitter, symbols, storage } = context;
  const { func } = emitter;
  const { span, defaultLabel } = statement;
  const { core, expected } = narrowest(statement.index);
  const range = rangeOf(core.type as IntegerType);
  const type = fits(core.type as IntegerType, INT) ? INT : (core.type as IntegerType);
  const index = context.value({ kind: 'convert', operand: core, type, span });
  const block = func.newBlock();
  emitter.place(block);
  emitter.goto(undefined);
  const [least, greatest] = range;
  const cases = statement.cases
    .filter(({ low, high }) => high >= least && low <= greatest)
    .map(({ low, high, label }) => ({
      low: low < least ? least : low,
      high: high > greatest ? greatest : high,
      target: symbols.blockOf(label),
    }));
  const otherwise = defaultLabel ? symbols.blockOf(defaultLabel) : exit;
  const [mode, ordinal] = [storage.modeOf(type), func.switches.length];
  func.switches.push({ block, index, mode, isSigned: type.isSigned, range, cases, otherwise, expected, ordinal, span });
}
