// Proves that the insns of a dispatch send every value of the index where its switch says, by abstract interpretation
// over intervals. It knows nothing of plans, and shares no logic with the code that makes or writes them.
import { registerOf, withoutSubreg } from '../../../rtl/query';
import { Fault } from '../../../source/reporter';
import { targetsOf } from '../../ir/flow';
import type { PendingSwitch, RtlFunction } from '../../ir/function';
import type { Block, Insn, JumpTable } from '../../ir/insn';
import { FIRST_PSEUDO, bitsOf } from '../../ir/values';
import type { Machine } from '../../machine/machine';
import { readConstantData } from '../read-only';
import { Outcomes, type Demand } from './outcomes';
import { Path, type History, type Surroundings } from './path';
import { constantsAfter, startsOf, type Start } from './premises';
import { sift } from './sieve';
import { Scrambled, Unproved, named, type Value } from './values';

/** Indexes that have come as far as an insn. */
interface Front {
  readonly low: bigint;
  readonly high: bigint;
  readonly block: Block;
  readonly position: number;
  readonly history: History | undefined;
}

/** The position of a path that has left the dispatch. */
const LEFT = -1;
const RELATIVE_ENTRY_BYTES = 4;
const POINTS_PER_CASE = 64;

/** The first demand that does not end before a value. */
function searchDemands(demands: readonly Demand[], value: bigint): number {
  let [low, high] = [0, demands.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (demands[middle].high < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The greatest value up to this one that some demand covers. There must be one. */
function lastMet(demands: readonly Demand[], value: bigint): bigint {
  const place = searchDemands(demands, value);
  return place < demands.length && demands[place].low <= value ? value : demands[place - 1].high;
}

class Proof {
  private readonly order = new Map<Block, number>();
  private readonly tables = new Map<string, JumpTable>();
  private readonly tableTargets = new Map<JumpTable, ReadonlyMap<string, Block>>();
  private readonly fronts: Front[] = [];
  /** Where the path in hand is. */
  private block: Block;
  private position = 0;
  private constants: ReadonlyMap<number, Value> | undefined;

  constructor(
    private readonly machine: Machine,
    private readonly func: RtlFunction,
    private readonly outcomes: Outcomes,
    private readonly pending: PendingSwitch,
    private readonly before: readonly Insn[],
    added: readonly Block[],
  ) {
    this.block = pending.block;
    added.forEach((block, place) => this.order.set(block, place));
    for (const { insns } of [pending.block, ...added]) {
      const table = insns.at(-1)?.notes.table;
      if (!table) continue;
      this.tables.set(table.label.fields[0] as string, table);
      this.tableTargets.set(table, new Map(table.entries.map((entry) => [entry.name, entry])));
    }
  }

  prove(): void {
    const starts = startsOf(this.func, this.pending, this.before);
    if (starts.length === 0) return;
    const demands = this.outcomes.demandsOf(this.pending, starts[0].low, starts[starts.length - 1].high);
    for (const start of starts) this.proveFrom(start, demands);
  }

  private proveFrom(start: Start, demands: readonly Demand[]): void {
    const { index, cases, span } = this.pending;
    const indexRegister = index.code === 'const_int' ? undefined : registerOf(withoutSubreg(index));
    const surroundings: Surroundings = {
      initial: (register) => (register === indexRegister ? start.value : this.initial(register)),
      load: (symbol, offset, bytes) => this.load(symbol, offset, bytes),
      handOn: (low, high) =>
        this.fronts.push({ low, high, block: this.block, position: this.position, history: path.history }),
      lastMet: (high) => lastMet(demands, high),
      maxPoints: BigInt(POINTS_PER_CASE * (cases.length + 1)),
    };
    let path: Path;
    this.fronts.push({ ...start, block: this.pending.block, position: this.before.length, history: undefined });
    for (let front = this.fronts.pop(); front; front = this.fronts.pop()) {
      // Values that are never met may go anywhere, so they are dropped from both ends.
      const first = searchDemands(demands, front.low);
      if (first === demands.length || demands[first].low > front.high) continue;
      const low = demands[first].low > front.low ? demands[first].low : front.low;
      const high = demands[first].high >= front.high ? front.high : lastMet(demands, front.high);
      path = new Path(surroundings, low, high, front.history);
      [this.block, this.position] = [front.block, front.position];
      try {
        if (!this.leaves(path, surroundings)) continue;
        for (let place = first; place < demands.length && demands[place].low <= path.high; place++) {
          if (this.outcomes.meets(path, this.block, demands[place], surroundings)) continue;
          throw new Unproved(`it does not do for ${place === first ? low : demands[place].low} what the source says`);
        }
      } catch (error) {
        if (!(error instanceof Unproved)) throw error;
        const reason = `for the values from ${low} to ${path.high}, ${error.message}`;
        throw new Fault(span, `the code of this switch fails its proof, which is a bug in machgen: ${reason}`);
      }
    }
  }

  /** Follows a path to the first block outside the dispatch. False if it is all handed on instead. */
  private leaves(path: Path, surroundings: Surroundings): boolean {
    try {
      while (this.position !== LEFT) {
        const { insns } = this.block;
        let { next } = this.block;
        for (; this.position < insns.length; this.position++) next = this.step(path, insns[this.position]) ?? next;
        [this.position, this.block] = [this.positionIn(next), next!];
      }
      return true;
    } catch (error) {
      if (!(error instanceof Scrambled)) throw error;
      const { block, position, fronts } = this;
      const { survivors, miss, history } = sift(path, block.insns.slice(position), surroundings);
      const missed = { block: miss, position: this.positionIn(miss), history };
      let { low } = path;
      for (const value of [...survivors, path.high + 1n]) {
        if (low < value) fronts.push({ low, high: value - 1n, ...missed });
        if (value <= path.high) fronts.push({ low: value, high: value, block, position, history: path.history });
        low = value + 1n;
      }
      return false;
    }
  }

  /** Where a path is on going to a block. A dispatch only goes forward, and so always ends. */
  private positionIn(next: Block | undefined): number {
    if (!next) throw new Unproved('it comes to a dead end');
    const place = this.order.get(next);
    if (place !== undefined && place <= (this.order.get(this.block) ?? -1)) throw new Unproved('it loops');
    return place === undefined ? LEFT : 0;
  }

  /** Gives the block that the insn jumps to, if it does. */
  private step(path: Path, insn: Insn): Block | undefined {
    const { kind, pattern, notes } = insn;
    if (notes.asm?.probe !== undefined) return undefined;
    if (kind !== 'plain' && kind !== 'branch' && kind !== 'dispatch') throw new Unproved(`it has a ${kind} insn`);
    const destination = path.execute(pattern);
    if (!destination && kind !== 'dispatch') return undefined;
    if (kind === 'branch') return targetsOf(insn)[0];
    const { symbol = '', less, slope, offset, bits } = destination ?? named('');
    const isLabel = !less && slope === 0n && offset === 0n && bits >= bitsOf(this.machine.wordMode);
    const target = isLabel && notes.table && this.tableTargets.get(notes.table)?.get(symbol);
    if (target) return target;
    throw new Unproved('it jumps to something that is no entry of its table');
  }

  private initial(register: number): Value {
    this.constants ??= constantsAfter(this.before, (symbol, offset, bytes) => this.load(symbol, offset, bytes));
    const known = this.constants.get(register);
    const pseudo = this.func.pseudos[register - FIRST_PSEUDO];
    return known && known.bits >= bitsOf(pseudo.mode) ? known : named(`register ${register}`);
  }

  private load(symbol: string, offset: bigint, bytes: number): Value | undefined {
    const table = this.tables.get(symbol);
    if (!table) {
      const read = readConstantData(this.func.module, symbol, Number(offset), bytes);
      return read && { bits: 8 * bytes, slope: 0n, offset: read.value, symbol: read.symbol };
    }
    const isRelative = this.machine.hooks.switches.tableEntries === 'relative';
    if (bytes !== (isRelative ? RELATIVE_ENTRY_BYTES : this.machine.wordSize)) return undefined;
    const entry = table.entries[Number(offset) / bytes] as Block | undefined;
    return (
      entry && { bits: 8 * bytes, slope: 0n, offset: 0n, symbol: entry.name, less: isRelative ? symbol : undefined }
    );
  }
}

/** Made before any dispatch of the function is written. */
export class SwitchChecker {
  private readonly outcomes: Outcomes;
  private readonly before: ReadonlyMap<Block, readonly Insn[]>;

  constructor(
    private readonly machine: Machine,
    private readonly func: RtlFunction,
  ) {
    this.outcomes = new Outcomes(func);
    this.before = new Map(func.switches.map(({ block }) => [block, [...block.insns]]));
  }

  /** The dispatch is what has been added to the switch's block, and the blocks `added`. Throws a `Fault`. */
  check(pending: PendingSwitch, added: readonly Block[]): void {
    new Proof(this.machine, this.func, this.outcomes, pending, this.before.get(pending.block)!, added).prove();
  }
}
