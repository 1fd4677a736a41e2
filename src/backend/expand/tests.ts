// Expressions as conditions.
import type { Comparison, Expression } from '../../c/tree';
import { isSigned, sizeOf, type Type } from '../../c/types';
import type { Rtl } from '../../runtime/rtl';
import { branch, storeFlag, type Condition } from '../emit/branches';
import { opposite } from '../ir/comparisons';
import type { Block } from '../ir/insn';
import { ZERO, constant } from '../ir/values';
import type { Context } from './context';
import { choose, inSequence } from './places';
import { operationMode } from './storage';

export const COMPARISON_CODES: Readonly<Record<Comparison, string>> = {
  '==': 'eq',
  '!=': 'ne',
  '<': 'lt',
  '<=': 'le',
  '>': 'gt',
  '>=': 'ge',
};

const isInteger = ({ kind }: Type): boolean => kind === 'integer' || kind === 'pointer';
const isZero = (expression: Expression): boolean => expression.kind === 'integer' && expression.value === 0n;

/** The expression that is really tested, under what only negates it or keeps its truth. */
function unwrap(test: Expression): { core: Expression; isNegated: boolean } {
  let [core, isNegated] = [test, false];
  for (;;) {
    if (core.kind === 'unary' && core.operator === '!') [core, isNegated] = [core.operand, !isNegated];
    else if (core.kind === 'compare' && isZero(core.right) && (core.operator === '==' || core.operator === '!='))
      [core, isNegated] = [core.left, isNegated !== (core.operator === '==')];
    else if (core.kind === 'convert' && keepsTruth(core.operand, core.type)) core = core.operand;
    else return { core, isNegated };
  }
}

const keepsTruth = ({ kind, type }: Expression, to: Type): boolean =>
  isInteger(type) && isInteger(to) && (sizeOf(to) >= sizeOf(type) || kind === 'compare' || kind === 'logical');

function conditionOf(context: Context, test: Expression): Condition {
  const { type, span } = test;
  if (test.kind !== 'compare') {
    const left = context.value(test);
    const right = type.kind === 'float' ? context.value({ kind: 'float', bits: 0n, type, span }) : ZERO;
    return { code: 'ne', mode: operationMode(type), left, right };
  }
  const [left, right] = [context.value(test.left), context.value(test.right)];
  const compared = test.left.type;
  const isUnsignedOrder = isInteger(compared) && !isSigned(compared) && /[<>]/.test(test.operator);
  context.emitter.span = span;
  return {
    code: COMPARISON_CODES[test.operator] + (isUnsignedOrder ? 'u' : ''),
    mode: operationMode(compared),
    left,
    right,
  };
}

export function branchOn(context: Context, test: Expression, yes: Block, no: Block, probability?: number): void {
  const { emitter } = context;
  const { core, isNegated } = unwrap(test);
  if (isNegated) [yes, no, probability] = [no, yes, probability === undefined ? undefined : 1 - probability];
  switch (core.kind) {
    case 'integer':
      return emitter.goto(core.value === 0n ? no : yes);
    case 'expect':
      return branchOn(context, core.operand, yes, no, core.expected === 0n ? 1 - core.probability : core.probability);
    case 'logical': {
      const isAnd = core.operator === '&&';
      const second = emitter.func.newBlock();
      // Each operand is given an equal share in the outcome that needs both.
      const each =
        probability === undefined ? undefined : isAnd ? Math.sqrt(probability) : 1 - Math.sqrt(1 - probability);
      branchOn(context, core.left, isAnd ? second : yes, isAnd ? no : second, each);
      emitter.place(second);
      return branchOn(context, core.right, yes, no, each);
    }
    case 'choice':
      choose(context, core, (arm) => branchOn(context, arm, yes, no, probability));
      return emitter.goto(undefined);
    case 'sequence':
      return inSequence(context, core, () => branchOn(context, core.value!, yes, no, probability));
    default:
      branch(emitter, conditionOf(context, core), yes, probability);
      emitter.goto(no);
  }
}

/** 1 or 0. */
export function truthOf(context: Context, test: Expression): Rtl {
  const { emitter, storage } = context;
  const { core, isNegated } = unwrap(test);
  const isFloat = (core.kind === 'compare' ? core.left : core).type.kind === 'float';
  if (core.kind !== 'logical' && core.kind !== 'integer' && !(isNegated && isFloat)) {
    const condition = conditionOf(context, core);
    const code = isNegated ? opposite(condition.code, false) : condition.code;
    return storeFlag(emitter, { ...condition, code }, storage.modeOf(test.type));
  }
  const result = storage.newTemporary(test.type);
  const [yes, no, done] = [emitter.func.newBlock(), emitter.func.newBlock(), emitter.func.newBlock()];
  branchOn(context, test, yes, no);
  emitter.place(yes);
  storage.write(result, constant(1));
  emitter.goto(done);
  emitter.place(no);
  storage.write(result, ZERO);
  emitter.place(done);
  return result;
}
