// Disjoint ranges of positions with their owners, as a B-tree of two levels.
import { countUpTo, type Ranges } from '../ir/liveness';

const LEAF_SIZE = 128;

interface Leaf<Owner> {
  readonly starts: number[];
  readonly ends: number[];
  readonly owners: Owner[];
}

export class Intervals<Owner> {
  private readonly leaves: Leaf<Owner>[] = [{ starts: [], ends: [], owners: [] }];
  /** Where each leaf but the first starts. None of those is empty. */
  private readonly bounds: number[] = [];

  /** The ranges need not be in order, here or below. */
  add(ranges: Ranges, owner: Owner): void {
    for (let index = 0; index < ranges.length; index += 2) {
      const at = countUpTo(this.bounds, ranges[index]);
      const { starts, ends, owners } = this.leaves[at];
      const place = countUpTo(starts, ranges[index]);
      insert(starts, place, ranges[index]);
      insert(ends, place, ranges[index + 1]);
      insert(owners, place, owner);
      if (starts.length < LEAF_SIZE) continue;
      const half = LEAF_SIZE / 2;
      insert(this.bounds, at, starts[half]);
      insert(this.leaves, at + 1, {
        starts: starts.splice(half),
        ends: ends.splice(half),
        owners: owners.splice(half),
      });
    }
  }

  remove(ranges: Ranges): void {
    for (let index = 0; index < ranges.length; index += 2) {
      const at = countUpTo(this.bounds, ranges[index]);
      const { starts, ends, owners } = this.leaves[at];
      const place = countUpTo(starts, ranges[index]) - 1;
      for (const list of [starts, ends, owners]) list.splice(place, 1);
      if (at === 0) continue;
      if (starts.length > 0) this.bounds[at - 1] = starts[0];
      else {
        this.bounds.splice(at - 1, 1);
        this.leaves.splice(at, 1);
      }
    }
  }

  /** Whether the owner of some overlapping range passes the test, which may see an owner many times. */
  overlaps(ranges: Ranges, test?: (owner: Owner) => boolean): boolean {
    for (let index = 0; index < ranges.length; index += 2) {
      const end = ranges[index + 1];
      for (let at = countUpTo(this.bounds, ranges[index]); ; at++) {
        const { starts, ends, owners } = this.leaves[at];
        for (let place = countUpTo(ends, ranges[index]); place < starts.length && starts[place] < end; place++)
          if (!test || test(owners[place])) return true;
        if (at === this.bounds.length || this.bounds[at] >= end) break;
      }
    }
    return false;
  }
}

function insert<Item>(list: Item[], place: number, item: Item): void {
  if (place === list.length) list.push(item);
  else list.splice(place, 0, item);
}
