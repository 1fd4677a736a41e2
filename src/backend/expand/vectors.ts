// The values of the nodes that the vectorizer makes.
import type { Comparison, Expression, Pattern } from '../../c/tree';
import { sizeOf } from '../../c/types';
import type { Rtl } from '../../runtime/rtl';
import { nameOf } from '../emit/operations';
import { tryApplying } from '../emit/vectors';
import { bytesOf, constant, integerMode, lowPart, memory, withContent } from '../ir/values';
import type { Context } from './context';
import { COMPARISON_CODES } from './tests';

export const comparisonCodeOf = (pattern: string, comparison: Comparison): string =>
  COMPARISON_CODES[comparison] + (pattern.startsWith('vec_cmpu') && /[<>]/.test(comparison) ? 'u' : '');

export function patternValue(context: Context, { name, operands, comparison, type, span }: Pattern & Expression): Rtl {
  const { emitter, storage } = context;
  const inputs = operands.map((operand) => ({ value: context.value(operand), mode: storage.modeOf(operand.type) }));
  const code = comparison && comparisonCodeOf(name, comparison);
  emitter.span = span;
  const result = tryApplying(emitter, name, storage.modeOf(type), inputs, code);
  if (!result) throw emitter.lacks(`a pattern '${name}' that takes these operands`);
  return result;
}

/** A float or a vector in the constant pool, from the bits of its lanes. */
export function pooled({ emitter, storage }: Context, lanes: readonly bigint[], mode: string): Rtl {
  const size = bytesOf(mode);
  const laneSize = size / lanes.length;
  const bytes = Uint8Array.from({ length: size }, (_, index) =>
    Number(BigInt.asUintN(8, lanes[Math.floor(index / laneSize)] >> BigInt(8 * (index % laneSize)))),
  );
  const content = { size, alignment: size, items: [{ kind: 'bytes' as const, offset: 0, bytes }] };
  const address = emitter.func.module.constantData(`${mode} ${lanes.join()}`, content);
  return storage.read(withContent(memory(mode, address, { isReadOnly: true }), bytes));
}

/** Equal lanes are copies of one integer, which saves the load. */
export function vectorConstant(context: Context, elements: readonly Expression[], mode: string): Rtl {
  const { emitter } = context;
  const lanes = elements.map((lane) => (lane.kind === 'float' ? lane.bits : lane.kind === 'integer' ? lane.value : 0n));
  const laneSize = sizeOf(elements[0].type);
  const isCheap = laneSize <= emitter.machine.wordSize && (elements[0].kind === 'integer' || lanes[0] === 0n);
  if (!isCheap || lanes.some((lane) => lane !== lanes[0])) return pooled(context, lanes, mode);
  const element = integerMode(laneSize);
  const integers = `V${lanes.length}${element}`;
  const input = { value: constant(lanes[0], element), mode: element };
  const copies = tryApplying(emitter, nameOf('vec_duplicate', integers), integers, [input]);
  return copies ? lowPart(copies, mode) : pooled(context, lanes, mode);
}
