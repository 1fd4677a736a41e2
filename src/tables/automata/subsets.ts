// The subset construction (Rabin and Scott).
import { NO_ARC, WATCH_INTERVAL, type Graph, type Watch } from './graph';
import { StateSet, withRoom } from './state-set';

export interface Determinized {
  readonly graph: Graph;
  /** For each state, the nondeterministic states that it stands for, ascending. */
  readonly members: StateSet;
}

/** `ndfa` and `choices` are as `explore` gives them. */
export function determinize(ndfa: Graph, choices: Int32Array, watch: Watch): Determinized {
  const builder = new SubsetBuilder(ndfa, choices);
  const { members } = builder;
  const { insns, columns } = ndfa;
  for (let state = 0; state < members.size; state++) {
    builder.visit(state);
    if (state % WATCH_INTERVAL === WATCH_INTERVAL - 1)
      watch(members.size, members.size * columns + members.starts[members.size]);
  }
  return { graph: { states: members.size, insns, columns, next: builder.next }, members };
}

class SubsetBuilder {
  readonly members = new StateSet();
  next: Int32Array = new Int32Array(0);
  /** Most sets have one member, and this finds them without hashing: the state plus one. */
  private readonly singletons: Int32Array;
  private readonly gathered: Int32Array;
  private length = 0;
  /** The last cell that each member was gathered for. */
  private readonly stamps: Int32Array;

  constructor(
    private readonly ndfa: Graph,
    private readonly choices: Int32Array,
  ) {
    this.singletons = new Int32Array(ndfa.states);
    this.gathered = new Int32Array(ndfa.states);
    this.stamps = new Int32Array(ndfa.states).fill(-1);
    this.singleton(0);
  }

  visit(state: number): void {
    const { insns, columns, next: from } = this.ndfa;
    const { choices } = this;
    const next = (this.next = withRoom(this.next, (state + 1) * columns));
    const { words, starts } = this.members;
    const start = starts[state];
    for (let column = 0; column < columns; column++) {
      const cell = state * columns + column;
      // Under collapse-ndfa only the first member outlives the cycle.
      const end = column >= insns && columns > insns + 1 ? start + 1 : starts[state + 1];
      this.length = 0;
      for (let at = start; at < end; at++) {
        const target = from[words[at] * columns + column];
        if (target >= 0) this.gather(target, cell);
        else if (target !== NO_ARC)
          for (let index = 1; index <= choices[~target]; index++) this.gather(choices[~target + index], cell);
      }
      next[cell] = this.length === 0 ? NO_ARC : this.length === 1 ? this.singleton(this.gathered[0]) : this.subset();
    }
  }

  private gather(member: number, cell: number): void {
    if (this.stamps[member] === cell) return;
    this.stamps[member] = cell;
    this.gathered[this.length++] = member;
  }

  private singleton(member: number): number {
    if (this.singletons[member] === 0) {
      this.gathered[0] = member;
      this.singletons[member] = this.members.add(this.gathered, 1) + 1;
    }
    return this.singletons[member] - 1;
  }

  private subset(): number {
    const { gathered, length } = this;
    if (length > 32) gathered.subarray(0, length).sort();
    else {
      // An insertion sort, since the built-in one costs an allocation and these sets are nearly in order.
      for (let index = 1; index < length; index++) {
        const member = gathered[index];
        let at = index;
        for (; at > 0 && gathered[at - 1] > member; at--) gathered[at] = gathered[at - 1];
        gathered[at] = member;
      }
    }
    return this.members.add(gathered, length);
  }
}
