// The dependences of one block, in one pass and with a number of edges linear in its length.
import type { Target } from '../../target/target';
import type { Insn } from '../program';
import type { Dependence } from '../result';
import type { AddressTracker } from './addresses';
import { mayCrossCalls } from './calls';
import type { Effects } from './effects';
import type { Access, Memory } from './memory';
import type { Registers } from './registers';
import { isStackTie } from './stack-tie';

/** What is known of the whole program, of the function, and of the registers as the block begins. */
export interface Surroundings {
  readonly target: Target;
  readonly registers: Registers;
  readonly memory: Memory;
  readonly preserved: ReadonlyMap<number, number>;
  readonly obeysTypes: boolean;
  readonly startTracking: () => AddressTracker;
}

/** After this many accesses that could all be in flight, the next waits for them all. That bounds the pairs to test. */
const MEMORY_WINDOW = 64;
/** Past this many readers a clobber counts as a write, lest every later clobber get an edge from each of them. */
const MANY_READERS = 8;

export function findAccesses(
  insns: readonly Insn[],
  effects: readonly Effects[],
  { registers, memory, obeysTypes, startTracking }: Surroundings,
): Access[][] {
  if (effects.every(({ loads, stores }) => loads.length + stores.length === 0)) return insns.map(() => []);
  const tracker = startTracking();
  return insns.map((insn, position) => {
    const { loads, stores } = effects[position];
    const accesses = loads.map((mem) => memory.describe(mem, tracker.addressOf(mem), false, obeysTypes));
    for (const mem of stores) {
      const store = memory.describe(mem, tracker.addressOf(mem), true, obeysTypes);
      accesses.push(isStackTie(insn.pattern, registers.stackPointer) ? { ...store, isWholeFrame: true } : store);
    }
    tracker.pass(insn, effects[position]);
    return accesses;
  });
}

export const kindBetween = (earlier: Access, later: Access): Dependence['kind'] =>
  earlier.isStore ? (later.isStore ? 'output' : 'true') : later.isStore ? 'anti' : 'order';

export function latencyOf(kind: Dependence['kind'], from: Insn, to: Insn, target: Target): number {
  // As in GCC, an insn without a reservation neither waits nor makes another wait.
  if (from.reservation === undefined || to.reservation === undefined) return 0;
  if (kind === 'true') return target.latency(from, to);
  // The later result must also arrive later.
  return kind === 'output' ? Math.max(ownLatency(from, target) - ownLatency(to, target), 1) : 0;
}

export const ownLatency = ({ reservation }: Insn, { automata }: Target): number =>
  reservation === undefined ? 0 : automata.reservations[reservation].latency;

/** In order of `to`, and at most one for a pair of insns. */
export function findDependences(
  insns: readonly Insn[],
  effects: readonly Effects[],
  accesses: readonly (readonly Access[])[],
  surroundings: Surroundings,
  extra: readonly Dependence[] = [],
): Dependence[] {
  const builder = new GraphBuilder(insns, surroundings);
  const extras = extra.toSorted((a, b) => b.to - a.to);
  insns.forEach((_, position) => {
    builder.add(position, effects[position], accesses[position]);
    for (; extras.at(-1)?.to === position; extras.pop())
      builder.edge(extras.at(-1)!.from, 'order', extras.at(-1)!.through);
  });
  return builder.edges;
}

interface RegisterUse {
  writer: number;
  readers: number[];
  clobberers: number[];
}

/** The insns of some kind since the last one that none of them may pass. */
class Fence {
  last = -1;
  since: number[] = [];
}

class GraphBuilder {
  readonly edges: Dependence[] = [];
  private position = 0;
  /** For each earlier insn, the index of its latest edge. */
  private readonly edgeFrom: number[];
  private readonly uses = new Map<number, RegisterUse>();
  private readonly fences = { barrier: new Fence(), call: new Fence(), stack: new Fence(), memory: new Fence() };
  private pending: { position: number; access: Access }[] = [];

  constructor(
    private readonly insns: readonly Insn[],
    private readonly surroundings: Surroundings,
  ) {
    this.edgeFrom = insns.map(() => -1);
  }

  add(position: number, effects: Effects, accesses: readonly Access[]): void {
    const {
      memory,
      preserved,
      registers: { stackPointer },
    } = this.surroundings;
    const { fences } = this;
    const { kind } = this.insns[(this.position = position)];
    this.addRegisters(effects);
    if (accesses.length > 0) this.addMemory(accesses);

    const movesStack = stackPointer !== undefined && effects.writes.includes(stackPointer);
    if (movesStack || accesses.some((access) => memory.mayUseStack(access)))
      this.meet(fences.stack, movesStack, 'the stack pointer');
    if (movesStack || !mayCrossCalls(effects, preserved, stackPointer))
      this.meet(fences.call, kind === 'call', 'a call');
    this.meet(fences.barrier, effects.isBarrier, kind === 'jump' ? 'the jump' : 'a barrier');
  }

  edge(from: number, kind: Dependence['kind'], through: string): void {
    const to = this.position;
    if (from < 0 || from === to) return;
    const known = this.edgeFrom[from] < 0 ? undefined : this.edges[this.edgeFrom[from]];
    if (known?.to === to && (kind === 'order' || kind === 'anti' || kind === known.kind)) return;
    const latency = latencyOf(kind, this.insns[from], this.insns[to], this.surroundings.target);
    if (known?.to !== to) this.edgeFrom[from] = this.edges.push({ from, to, kind, latency, through }) - 1;
    // A true dependence already orders the two results, and its bypass says how closely.
    else if (known.kind !== 'true' && latency >= known.latency)
      this.edges[this.edgeFrom[from]] = { from, to, kind, latency, through };
  }

  private meet(fence: Fence, isFence: boolean, reason: string): void {
    this.edge(fence.last, 'order', reason);
    if (!isFence) return void fence.since.push(this.position);
    for (const earlier of fence.since) this.edge(earlier, 'order', reason);
    fence.last = this.position;
    fence.since.length = 0;
  }

  private useOf(register: number): RegisterUse {
    let use = this.uses.get(register);
    if (!use) this.uses.set(register, (use = { writer: -1, readers: [], clobberers: [] }));
    return use;
  }

  private addRegisters({ reads, writes, clobbers }: Effects): void {
    const {
      position,
      surroundings: { registers },
    } = this;
    for (const register of reads) {
      const use = this.useOf(register);
      this.edge(use.writer, 'true', registers.nameOf(register));
      for (const clobberer of use.clobberers) this.edge(clobberer, 'true', registers.nameOf(register));
      use.readers.push(position);
    }
    const change = (register: number, isClobber: boolean): void => {
      const use = this.useOf(register);
      const name = registers.nameOf(register);
      this.edge(use.writer, 'output', name);
      for (const reader of use.readers) this.edge(reader, 'anti', name);
      if (isClobber && use.readers.length <= MANY_READERS) return void use.clobberers.push(position);
      for (const clobberer of use.clobberers) this.edge(clobberer, 'output', name);
      use.writer = position;
      use.readers.length = use.clobberers.length = 0;
    };
    for (const register of writes) change(register, false);
    for (const register of clobbers) change(register, true);
  }

  private addMemory(accesses: readonly Access[]): void {
    const { memory } = this.surroundings;
    for (const { position, access: earlier } of this.pending) {
      for (const later of accesses)
        if (memory.conflict(earlier, later)) this.edge(position, kindBetween(earlier, later), 'memory');
    }
    const isFull = this.pending.length >= MEMORY_WINDOW;
    this.meet(this.fences.memory, isFull, 'too many memory accesses at once');
    if (isFull) this.pending = [];
    for (const access of accesses) this.pending.push({ position: this.position, access });
  }
}
