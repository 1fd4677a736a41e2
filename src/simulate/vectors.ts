// Rewrites an operation on vectors as one scalar expression for each lane.
import { bytesOf, constant, integerMode, valueOf } from '../backend/ir/values';
import { PERMUTATIONS, fieldOf, halfOf, interleaved, permuted } from '../backend/vectors/permutations';
import { rtl } from '../rtl/make';
import { isFloatMode, isVectorMode, lanesOf } from '../rtl/modes';
import { elementsOf, operandOf } from '../rtl/query';
import type { Rtl } from '../runtime/rtl';
import { CONDITIONS } from './comparisons';

type Lanes = readonly Rtl[];
/** `mode` is that of a lane of the result, and `match` that of the pattern's name. */
type Meaning = (inputs: Lanes[], mode: string, match: readonly string[], vectors: readonly Rtl[]) => Lanes;

const laneOf = (vector: Rtl, index: Rtl): Rtl =>
  rtl('vec_select', lanesOf(vector.mode)!.element, vector, rtl('parallel', 'VOID', [index]));

const widened = (lane: Rtl, mode: string, sign: string): Rtl =>
  rtl(isFloatMode(mode) ? 'float_extend' : sign === 's' ? 'sign_extend' : 'zero_extend', mode, lane);

const chosen = (test: Rtl, mode: string, yes: Rtl, no: Rtl): Rtl =>
  rtl('if_then_else', mode, rtl('ne', 'VOID', test, constant(0)), yes, no);

/** Neighbours first, as pairwise instructions do. */
const folded = (code: string, lanes: Lanes): Rtl =>
  lanes.length === 1
    ? lanes[0]
    : rtl(code, lanes[0].mode, folded(code, halfOf(lanes, 'lo')), folded(code, halfOf(lanes, 'hi')));

/** What an `unspec` of a pattern's inputs means, by the pattern's standard name. */
const MEANINGS: readonly (readonly [RegExp, Meaning])[] = [
  [/^movmisalign/, ([a]) => a],
  [PERMUTATIONS, (inputs, _, [, which]) => permuted(which, inputs)],
  [/^vec_load_fields(\d)/, ([all, [field]], _, [, count]) => fieldOf(all, Number(valueOf(field)), Number(count))],
  [/^vec_store_fields/, (inputs) => interleaved(inputs)],
  [
    /^vec_perm/,
    ([, , indexes], mode, _, [a, b]) =>
      indexes.map((index) => laneOf(rtl('vec_concat', `V${2 * indexes.length}${mode}`, a, b), index)),
  ],
  [/^vcond_mask_/, ([yes, no, mask], mode) => mask.map((lane, at) => chosen(lane, mode, yes[at], no[at]))],
  [/^vec_unpack([su])_(lo|hi)_/, ([a], mode, [, sign, half]) => halfOf(a, half).map((one) => widened(one, mode, sign))],
  [
    /^vec_pack_trunc_/,
    ([a, b], mode) => [...a, ...b].map((lane) => rtl(isFloatMode(mode) ? 'float_truncate' : 'truncate', mode, lane)),
  ],
  [
    /^vec_widen_([su])mult_(lo|hi)_/,
    ([a, b], mode, [, sign, half]) =>
      halfOf(
        a.map((lane, at) => rtl('mult', mode, widened(lane, mode, sign), widened(b[at], mode, sign))),
        half,
      ),
  ],
  [/^reduc_(plus|[su]min|[su]max|and|ior|xor)_scal_/, ([a], _, [, code]) => [folded(code, a)]],
];

/** The lanes of a vector, taken from its whole value. A scalar is its own one lane. */
function split(value: Rtl): Lanes {
  const length = lanesOf(value.mode)?.count;
  return length === undefined ? [value] : Array.from({ length }, (_, at) => laneOf(value, constant(at)));
}

/** The lanes of an `unspec` of vectors, or its one value. Absent if the name of its insn does not say. */
export function standardMeaningOf(unspec: Rtl, name: string): Lanes | undefined {
  const inputs = elementsOf(unspec);
  const [names, meaning] = MEANINGS.find(([names]) => names.test(name)) ?? [];
  if (!names || !inputs.some(({ mode }) => isVectorMode(mode))) return undefined;
  try {
    return meaning!(inputs.map(split), lanesOf(unspec.mode)?.element ?? unspec.mode, names.exec(name)!, inputs);
  } catch (error) {
    // It has fewer inputs or lanes than its name promises.
    if (error instanceof TypeError) return undefined;
    throw error;
  }
}

/** Of an operation in a vector mode. A comparison gives all ones where it holds. */
export function lanesOfOperation(operation: Rtl, name: string): Lanes | undefined {
  const { code, fields } = operation;
  const { element, count } = lanesOf(operation.mode)!;
  if (code === 'unspec') return standardMeaningOf(operation, name);
  if (code === 'const_vector') return elementsOf(operation);
  if (!fields.every((field) => typeof field === 'object' && 'code' in field)) return undefined;
  const first = operandOf(operation, 0);
  if (code === 'vec_select') return elementsOf(operandOf(operation, 1)).map((index) => laneOf(first, index));
  // A scalar, such as the count of a shift, serves every lane.
  const inputs = fields.map(split);
  return Array.from({ length: count }, (_, at) => {
    const parts = inputs.map((lanes) => lanes[at % lanes.length]);
    if (code === 'vec_duplicate') return parts[0];
    if (code === 'if_then_else') return chosen(parts[0], element, parts[1], parts[2]);
    if (code === 'vec_merge')
      return chosen(rtl('and', 'DI', parts[2], constant(1n << BigInt(at))), element, parts[0], parts[1]);
    if (!CONDITIONS[code]) return rtl(code, element, ...parts);
    const mask = integerMode(bytesOf(element));
    return rtl('neg', mask, rtl(code, mask, ...parts));
  });
}
