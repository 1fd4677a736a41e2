// What the source says of each value, and whether a path through the dispatch comes to the same.
import { registerOf, withoutSubreg } from '../../../rtl/query';
import { forEachRead, forEachWrite } from '../../ir/effects';
import type { PendingSwitch, RtlFunction } from '../../ir/function';
import type { Block } from '../../ir/insn';
import { FIRST_PSEUDO, bitsOf } from '../../ir/values';
import { Path, type History, type Surroundings } from './path';
import { Unproved, agree } from './values';

export interface Demand {
  readonly low: bigint;
  readonly high: bigint;
  readonly block: Block;
}

type Store = Extract<History, { register: undefined }>;

/** More than a lookup ever stands for. */
const MAX_ARM_BLOCKS = 16;

/** Made before any dispatch of the function is written. */
export class Outcomes {
  private readonly landings = new Map<Block, Block>();
  private readonly dispatching: ReadonlySet<Block>;
  private readonly pseudoCount: number;
  /** By pseudo: some block reads it without having set it. */
  private readonly isNeeded: Uint8Array;

  constructor(private readonly func: RtlFunction) {
    this.dispatching = new Set(func.switches.map(({ block }) => block));
    this.pseudoCount = func.pseudos.length;
    this.isNeeded = new Uint8Array(this.pseudoCount);
    const setters = new Int32Array(this.pseudoCount).fill(-1);
    func.blocks.forEach(({ insns }, place) => {
      for (const insn of insns) {
        forEachRead(insn, (reg) => {
          const pseudo = registerOf(reg) - FIRST_PSEUDO;
          if (pseudo >= 0 && setters[pseudo] !== place) this.isNeeded[pseudo] = 1;
        });
        forEachWrite(insn, (reg) => {
          if (registerOf(reg) >= FIRST_PSEUDO) setters[registerOf(reg) - FIRST_PSEUDO] = place;
        });
      }
    });
    for (const { index } of func.switches)
      if (index.code !== 'const_int') this.isNeeded[registerOf(withoutSubreg(index)) - FIRST_PSEUDO] = 1;
  }

  /** Ascending. Values that lead to a dead end have none. */
  demandsOf({ cases, otherwise }: PendingSwitch, least: bigint, greatest: bigint): Demand[] {
    const demands: Demand[] = [];
    const demand = (low: bigint, high: bigint, target: Block | undefined): void => {
      const block = target && low <= high && this.landing(target);
      if (block && (block.next || !this.isIdle(block))) demands.push({ low, high, block });
    };
    cases.forEach(({ low, high, target }, place) => {
      demand(place === 0 ? least : cases[place - 1].high + 1n, low - 1n, otherwise);
      demand(low, high, target);
    });
    demand(cases.length === 0 ? least : cases[cases.length - 1].high + 1n, greatest, otherwise);
    return demands;
  }

  /** Whether arriving at a block after `path` is as good as running the source's arm, for all that the demand covers. */
  meets(path: Path, arrival: Block, demand: Demand, surroundings: Surroundings): boolean {
    const end = this.landing(arrival);
    const [registers, stores] = [new Set<number>(), [] as Store[]];
    this.gather(path, registers, stores);
    if (end === demand.block && registers.size + stores.length === 0) return true;

    const [low, high] = [
      demand.low > path.low ? demand.low : path.low,
      demand.high < path.high ? demand.high : path.high,
    ];
    const handOn = (): never => {
      throw new Unproved('an arm that it stands for depends on the index');
    };
    const arm = new Path({ ...surroundings, handOn }, low, high, undefined);
    // An arm that is its own join, as in a loop, may have been passed through more than once.
    for (let [block, count] = [demand.block, 0]; count <= MAX_ARM_BLOCKS; count++) {
      if (block === end && this.isAlike(path, arm, registers, stores)) return true;
      if (!block.next || this.dispatching.has(block) || block.insns.some(({ kind }) => kind !== 'plain')) break;
      for (const { pattern } of block.insns) arm.execute(pattern);
      block = this.landing(block.next);
    }
    return false;
  }

  private isAlike(path: Path, arm: Path, written: ReadonlySet<number>, stores: readonly Store[]): boolean {
    const [registers, armStores] = [new Set(written), [] as Store[]];
    this.gather(arm, registers, armStores);
    const { pseudos, module } = this.func;
    const { low, high } = arm;
    return (
      [...registers].every(
        (register) =>
          register >= FIRST_PSEUDO &&
          agree(path.read(register), arm.read(register), bitsOf(pseudos[register - FIRST_PSEUDO].mode), low, high),
      ) &&
      stores.length === armStores.length &&
      stores.every(({ address, bits, value }, place) => {
        const other = armStores[place];
        const isSamePlace = bits === other.bits && agree(address, other.address, bitsOf(module.wordMode), low, high);
        return isSamePlace && agree(value, other.value, bits, low, high);
      })
    );
  }

  /** The writes that later code could notice. No hard register but the flags is written, and they are never kept. */
  private gather({ history }: Path, registers: Set<number>, stores: Store[]): void {
    for (let write = history; write; write = write.earlier) {
      if (write.register === undefined) stores.push(write);
      else if (write.register < FIRST_PSEUDO) {
        if (write.value.bits > 0) registers.add(write.register);
      } else if (this.isNeeded[write.register - FIRST_PSEUDO]) registers.add(write.register);
    }
  }

  private isIdle(block: Block): boolean {
    return block.insns.length === 0 && !this.dispatching.has(block);
  }

  /** Where something first happens. All the blocks of an empty loop have the same. */
  private landing(start: Block): Block {
    const trail: Block[] = [];
    let block = start;
    while (this.isIdle(block) && block.next && !this.landings.has(block)) {
      this.landings.set(block, block);
      trail.push(block);
      block = block.next;
    }
    const end = this.landings.get(block) ?? block;
    for (const passed of trail) this.landings.set(passed, end);
    return end;
  }
}
