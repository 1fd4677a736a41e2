import { StateSet } from '../../common/state-set';
import type { Exploration } from './explore';
import { hasBit, maskOf } from './layout';

interface QueryLabels {
  /** For each state, a member of `reserved`. */
  readonly labels: Int32Array;
  /** A flag for each query unit. */
  readonly reserved: StateSet;
}

/** Numbers the sets of query units that states have in their first cycle. A subset has a unit if any member does. */
export function labelByQueryUnits(
  { coded, code: { words, queryBits } }: Exploration,
  states: number,
  members: StateSet | undefined,
): QueryLabels {
  const labels = new Int32Array(states);
  const held = new StateSet();
  held.add(new Int32Array(words), words);
  const bits = queryBits.filter((bit) => bit >= 0);
  if (bits.length > 0) labelEach(labels, coded.words, maskOf(bits, words), members, held);

  const reserved = new StateSet();
  for (let label = 0; label < held.size; label++) {
    const flags = Int32Array.from(queryBits, (bit) => Number(bit >= 0 && hasBit(held.get(label), bit)));
    reserved.add(flags, flags.length);
  }
  return { labels, reserved };
}

function labelEach(
  labels: Int32Array,
  coded: Int32Array,
  mask: Int32Array,
  members: StateSet | undefined,
  held: StateSet,
): void {
  const words = mask.length;
  const key = new Int32Array(words);
  for (let state = 0; state < labels.length; state++) {
    const start = members ? members.starts[state] : state;
    const end = members ? members.starts[state + 1] : state + 1;
    for (let word = 0; word < words; word++) {
      let union = 0;
      for (let at = start; at < end; at++) union |= coded[(members ? members.words[at] : at) * words + word];
      key[word] = union & mask[word];
    }
    labels[state] = held.add(key, words);
  }
}
