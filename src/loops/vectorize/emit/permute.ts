// Between the order of memory, where the slots of a group alternate, and one run of vectors for each slot.
import type { Expression } from '../../../c/tree';
import type { VectorType } from '../../../c/types';
import type { VectorCode, Vectors } from './vector-code';

const isPowerOfTwo = (count: number): boolean => (count & (count - 1)) === 0;

const shuffle = (code: VectorCode, stem: string, operands: Vectors): Expression =>
  code.body.apply(`${stem}${code.modeOf(operands[0].type)}`, operands, operands[0].type);

export const reverse = (code: VectorCode, vectors: Vectors): Vectors =>
  vectors.map((vector) => (code.isSplat(vector) ? vector : shuffle(code, 'vec_reverse', [vector]))).reverse();

/** One vector of any lanes of `vectors`, counted through them all. Each `vec_perm` brings in one more of them. */
function gather(code: VectorCode, vectors: Vectors, sourceOf: (lane: number) => number): Expression {
  const type = vectors[0].type as VectorType;
  const [bytes, { size }] = [code.integers(1), type.element];
  const sources = Array.from(
    { length: code.size },
    (_, byte) => sourceOf(Math.floor(byte / size)) * size + (byte % size),
  );
  const vectorOf = (source: number): number => Math.floor(source / code.size);
  const [first, ...rest] = new Set(sources.map(vectorOf));
  let result = code.view(vectors[first], bytes);
  for (const [round, next] of (rest.length > 0 ? rest : [first]).entries()) {
    const indexes = code.constant(bytes, (byte) => {
      const within = sources[byte] % code.size;
      return vectorOf(sources[byte]) === next ? code.size + within : round === 0 ? within : byte;
    });
    result = shuffle(code, 'vec_perm', [result, code.view(vectors[next], bytes), indexes]);
  }
  return code.view(result, type);
}

/** Gives the vectors of a slot when asked, so that those of a gap are never made. */
export function deinterleave(code: VectorCode, vectors: Vectors, slotCount: number): (slot: number) => Vectors {
  if (slotCount === 1) return () => vectors;
  const type = vectors[0].type as VectorType;
  if (!isPowerOfTwo(slotCount))
    return (slot) =>
      code.each(type, (index) => gather(code, vectors, (lane) => (index * type.count + lane) * slotCount + slot));
  const halves: ((slot: number) => Vectors)[] = [];
  return (slot) => {
    const stem = slot % 2 ? 'vec_extract_odd' : 'vec_extract_even';
    const half = (): Vectors =>
      Array.from({ length: vectors.length / 2 }, (_, pair) =>
        shuffle(code, stem, vectors.slice(pair * 2, pair * 2 + 2)),
      );
    return (halves[slot % 2] ??= deinterleave(code, half(), slotCount / 2))(slot >> 1);
  };
}

export function interleave(code: VectorCode, slots: readonly Vectors[]): Vectors {
  if (slots.length === 1) return slots[0];
  if (!isPowerOfTwo(slots.length)) {
    const all = slots.flat();
    const { count } = all[0].type as VectorType;
    const sourceOf = (element: number): number =>
      (element % slots.length) * code.factor + Math.floor(element / slots.length);
    return all.map((_, index) => gather(code, all, (lane) => sourceOf(index * count + lane)));
  }
  const [even, odd] = [0, 1].map((parity) =>
    interleave(
      code,
      slots.filter((_, slot) => slot % 2 === parity),
    ),
  );
  return even.flatMap((vector, index) =>
    ['low', 'high'].map((half) => shuffle(code, `vec_interleave_${half}`, [vector, odd[index]])),
  );
}
