// The subset construction (Rabin and Scott).
import { StateSet, withRoom } from '../../common/state-set';
import { WATCH_INTERVAL, type ArcLists, type Watch } from './graph';

interface Determinized {
  readonly graph: ArcLists;
  /** For each state, the nondeterministic states that it stands for, ascending. */
  readonly members: StateSet;
}

export function determinize(ndfa: ArcLists, watch: Watch): Determinized {
  const builder = new SubsetBuilder(ndfa);
  const { members } = builder;
  for (let state = 0; state < members.size;) {
    state = builder.visitSome(state, WATCH_INTERVAL);
    if (state < members.size) watch(members.size, builder.starts[state] + members.starts[members.size]);
  }
  const { insns, columns } = ndfa;
  return { graph: { states: members.size, insns, columns, starts: builder.starts, arcs: builder.arcs }, members };
}

class SubsetBuilder {
  readonly members = new StateSet();
  starts: Int32Array = new Int32Array(2);
  arcs: Int32Array;
  /** Most sets have one member, and this finds them without hashing: the state plus one. */
  private readonly singletons: Int32Array;
  /** For each member of the state being visited, its first arc that has not been followed. */
  private readonly cursors: Int32Array;
  private readonly gathered: Int32Array;
  /** The last arc that each member was gathered for, plus one. */
  private readonly stamps: Int32Array;

  constructor(private readonly ndfa: ArcLists) {
    this.arcs = new Int32Array(2 * ndfa.starts[ndfa.states]);
    this.singletons = new Int32Array(ndfa.states);
    this.cursors = new Int32Array(ndfa.states);
    this.gathered = new Int32Array(ndfa.states);
    this.stamps = new Int32Array(ndfa.states);
    this.gatheredState(1);
  }

  /** Stops once it has visited or found `count` states, and gives the first that it did not visit. */
  visitSome(first: number, count: number): number {
    const { members } = this;
    const starts = (this.starts = withRoom(this.starts, first + count + 1));
    const most = members.size + count;
    let state = first;
    for (; state < first + count && state < members.size && members.size < most; state++)
      starts[state + 1] = this.listArcs(state, starts[state]);
    return state;
  }

  /** Merges the members' lists, each of which ends with the same columns. Gives the end of the arcs written. */
  private listArcs(state: number, start: number): number {
    const { insns, columns, starts: ndfaStarts, arcs: ndfaArcs } = this.ndfa;
    const { cursors, gathered, stamps } = this;
    const { words, starts } = this.members;
    const arcs = (this.arcs = withRoom(this.arcs, start + 2 * columns));
    const count = starts[state + 1] - starts[state];
    let column = insns;
    for (let index = 0; index < count; index++) {
      cursors[index] = ndfaStarts[words[starts[state] + index]];
      column = Math.min(column, ndfaArcs[cursors[index]]);
    }

    let at = start;
    while (column < insns) {
      let length = 0;
      let nextColumn = insns;
      for (let index = 0; index < count; index++) {
        let cursor = cursors[index];
        for (; ndfaArcs[cursor] === column; cursor += 2) {
          const target = ndfaArcs[cursor + 1];
          if (stamps[target] !== at + 1) gathered[length++] = target;
          stamps[target] = at + 1;
        }
        cursors[index] = cursor;
        nextColumn = Math.min(nextColumn, ndfaArcs[cursor]);
      }
      arcs[at++] = column;
      arcs[at++] = this.gatheredState(length);
      column = nextColumn;
    }

    // Under collapse-ndfa only the first member outlives the cycle.
    const survivors = columns > insns + 1 ? 1 : count;
    for (; column < columns; column++) {
      let length = 0;
      for (let index = 0; index < survivors; index++) {
        const target = ndfaArcs[cursors[index] + 2 * (column - insns) + 1];
        if (stamps[target] !== at + 1) gathered[length++] = target;
        stamps[target] = at + 1;
      }
      arcs[at++] = column;
      arcs[at++] = this.gatheredState(length);
    }
    return at;
  }

  private gatheredState(length: number): number {
    const { gathered, singletons } = this;
    if (length === 1 && singletons[gathered[0]] !== 0) return singletons[gathered[0]] - 1;
    sortStart(gathered, length);
    const state = this.members.add(gathered, length);
    if (length === 1) singletons[gathered[0]] = state + 1;
    return state;
  }
}

function sortStart(values: Int32Array, length: number): void {
  if (length > 32) return void values.subarray(0, length).sort();
  // An insertion sort, since the built-in one costs an allocation and these sets are nearly in order.
  for (let index = 1; index < length; index++) {
    const value = values[index];
    let at = index;
    for (; at > 0 && values[at - 1] > value; at--) values[at] = values[at - 1];
    values[at] = value;
  }
}
