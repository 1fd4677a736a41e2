// Comparisons, to branch on or as a value.
import { rtl } from '../../rtl/make';
import { isFloatMode } from '../../rtl/modes';
import type { Rtl } from '../../runtime/rtl';
import { isSignedOrder, swapped } from '../ir/comparisons';
import type { Block } from '../ir/insn';
import { ZERO, constant } from '../ir/values';
import { callLibrary } from './calls';
import type { Emitter } from './emitter';
import { extend, knownExtension, nameOf, widerModes } from './operations';

/** Of floats, the code is one of C's six. */
export interface Condition {
  readonly code: string;
  readonly mode: string;
  readonly left: Rtl;
  readonly right: Rtl;
}

const turned = ({ code, mode, left, right }: Condition): Condition => ({
  code: swapped(code),
  mode,
  left: right,
  right: left,
});

/** Sign extension keeps every order, and zero extension all but the signed ones. */
function widened(emitter: Emitter, { code, mode, left, right }: Condition, to: string): Condition {
  const countKnown = (how: 'sign_extend' | 'zero_extend'): number =>
    [left, right].filter((value) => knownExtension(emitter, how, value, to)).length;
  const how =
    !isSignedOrder(code) && countKnown('zero_extend') > countKnown('sign_extend') ? 'zero_extend' : 'sign_extend';
  return { code, mode: to, left: extend(emitter, how, left, mode, to), right: extend(emitter, how, right, mode, to) };
}

/** Tries the ways to put a condition to the patterns `STEMmode4`. */
function tryForms<Result>(
  emitter: Emitter,
  stem: string,
  given: Condition,
  use: (name: string, condition: Condition) => Result | undefined | false,
): Result | undefined {
  const condition = given.left.code === 'const_int' ? turned(given) : given;
  for (const mode of isFloatMode(given.mode) ? [given.mode] : [given.mode, ...widerModes(emitter, given.mode)]) {
    const name = `${nameOf(stem, mode)}4`;
    if (emitter.machine.codeOf(name) === undefined) continue;
    const result = emitter.attempt(() => {
      const ready = mode === given.mode ? condition : widened(emitter, condition, mode);
      return use(name, ready) || use(name, turned(ready));
    });
    if (result) return result;
  }
  return undefined;
}

/** Gives a register of whatever mode the pattern has. */
const tryStoreFlag = (emitter: Emitter, condition: Condition): Rtl | undefined =>
  tryForms(emitter, 'cstore', condition, (name, { code, left, right }) => {
    const result = emitter.func.newPseudo(emitter.operandMode(name, 0)!);
    return emitter.tryNamed(name, [result, rtl(code, 'VOID'), left, right]) && result;
  });

/** libgcc gives an integer that compares with zero as the operands do with each other. */
function throughLibrary(emitter: Emitter, { code, mode, left, right }: Condition): Condition {
  const values = [left, right].map((value) => ({ value, mode }));
  return { code, mode: 'SI', left: callLibrary(emitter, `${nameOf(`__${code}`, mode)}2`, values, 'SI'), right: ZERO };
}

/** Goes to `target` if the condition holds, and otherwise on. */
export function branch(emitter: Emitter, condition: Condition, target: Block, probability?: number): void {
  const isDone = tryForms(emitter, 'cbranch', condition, (name, { code, left, right }) =>
    emitter.tryNamed(name, [rtl(code, 'VOID'), left, right, target.label], { probability }),
  );
  if (isDone) return;
  if (!isFloatMode(condition.mode))
    throw emitter.lacks(`a pattern 'cbranch${condition.mode.toLowerCase()}4' for '${condition.code}'`);
  const flag = tryStoreFlag(emitter, condition);
  const test = flag ? { code: 'ne', mode: flag.mode, left: flag, right: ZERO } : throughLibrary(emitter, condition);
  branch(emitter, test, target, probability);
}

/** 1 if the condition holds, and otherwise 0. */
export function storeFlag(emitter: Emitter, condition: Condition, mode: string): Rtl {
  const flag = tryStoreFlag(emitter, condition);
  if (flag) {
    emitter.func.extensions.set(flag.fields[0] as number, { code: 'zero_extend', from: 'QI' });
    return extend(emitter, 'zero_extend', flag, flag.mode, mode);
  }
  const [result, done] = [emitter.copy(constant(1), mode), emitter.func.newBlock()];
  branch(emitter, condition, done);
  emitter.move(result, ZERO);
  emitter.place(done);
  return result;
}
