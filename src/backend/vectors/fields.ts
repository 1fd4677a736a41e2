// Makes one insn of some neighbouring loads and the permutations that sort their lanes into fields, and likewise of stores.
// Such an insn wants consecutive registers. It gets hard ones here, and the allocator removes the copies.
import { contains, operandOf } from '../../rtl/query';
import { rtlEqual } from '../../runtime/match';
import type { Rtl } from '../../runtime/rtl';
import { Emitter, isInsn } from '../emit/emitter';
import { nameOf } from '../emit/operations';
import type { RtlFunction } from '../ir/function';
import type { Block, Insn } from '../ir/insn';
import { bytesOf, contentOf, integerMode, isRegister, lowPart, set, splitOffset } from '../ir/values';
import type { Machine } from '../machine/machine';
import { removeDeadCode } from '../optimize/dead-code';
import { pseudoIndex, pseudoSetOf, writes } from '../optimize/traits';
import { countSets } from '../optimize/usage';
import { isVectorMemory } from './merge-steps';
import { Origins, inLanes, isPlainAccess, runFrom, type Origin } from './origins';
import { fieldOf } from './permutations';

/** The most first, since four fields are sorted by sorting two twice. */
const FIELD_COUNTS = [4, 3, 2];
const LANE_SIZES = [1, 2, 4, 8];

interface Field {
  /** Of the first byte of the first field. */
  readonly start: Origin;
  readonly field: number;
  readonly mode: string;
}

const integerVector = (size: number, laneSize: number): string => `V${size / laneSize}${integerMode(laneSize)}`;

export function joinFields(machine: Machine, func: RtlFunction): void {
  const blocks = func.blocks.filter(({ insns }) => insns.some(({ operands }) => operands.some(isVectorMemory)));
  if (blocks.length === 0) return;
  const joining = new Joining(machine, func);
  for (const count of FIELD_COUNTS) {
    for (const block of blocks) joining.joinLoads(block, count);
    removeDeadCode(func);
  }
  for (const count of FIELD_COUNTS) for (const block of blocks) joining.joinStores(block, count);
  removeDeadCode(func);
}

class Joining {
  private readonly constants = new Map<Rtl, Uint8Array>();
  /** By hard register: when it was last handed out. */
  private readonly lastUses = new Map<number, number>();
  private uses = 0;

  constructor(
    private readonly machine: Machine,
    private readonly func: RtlFunction,
  ) {
    const sets = countSets(func);
    for (const load of func.blocks.flatMap(({ insns }) => insns.flatMap((insn) => pseudoSetOf(insn) ?? []))) {
      const [pseudo, content] = [operandOf(load, 0), contentOf(operandOf(load, 1))];
      if (content && sets[pseudoIndex(pseudo)] === 1) this.constants.set(pseudo, content);
    }
  }

  /** The new insn comes before the first of the loads, and they stay for as long as anything else needs them. */
  joinLoads(block: Block, count: number): void {
    const origins = new Origins(this.machine, this.func, this.constants);
    const permutations = block.insns.flatMap((insn) => {
      const bytes = origins.pass(insn);
      return bytes ? { insn, bytes } : [];
    });
    const loaded = new Map<string, Rtl[] | undefined>();
    for (const { insn, bytes } of permutations) {
      const found = fieldIn(bytes, count, origins);
      if (!found) continue;
      const { start, field, mode } = found;
      if (!loaded.has(start + mode)) loaded.set(start + mode, this.load(block, origins, start, count, mode));
      const [to, fields] = [insn.operands[0], loaded.get(start + mode)];
      const copy = fields && this.machine.select(set(to, lowPart(fields[field], to.mode)), insn.notes);
      if (copy) block.insns[block.insns.indexOf(insn)] = copy;
    }
  }

  private load({ insns }: Block, origins: Origins, start: Origin, count: number, mode: string): Rtl[] | undefined {
    const loads = runFrom(0, count).map((at) => origins.loads.get(start + at * bytesOf(mode))!);
    const first = loads.reduce((one, other) => (one.order < other.order ? one : other)).insn;
    const fields = loads.map(() => this.func.newPseudo(mode));
    const name = nameOf(`vec_load_fields${count}`, mode);
    const joined = this.emit(name, count, first, (emitter, registers) => {
      const mem = emitter.addressable({ ...loads[0].mem, mode: emitter.operandMode(name, count)! });
      if (!emitter.tryNamed(name, [...registers, mem])) return false;
      fields.forEach((pseudo, at) => emitter.move(pseudo, registers[at]));
      return true;
    });
    insns.splice(insns.indexOf(first), 0, ...joined);
    return joined.length > 0 ? fields : undefined;
  }

  /** The new insn takes the place of the last of the stores. */
  joinStores({ insns }: Block, count: number): void {
    const origins = new Origins(this.machine, this.func, this.constants);
    /** Those to one base, with no other access since the first. */
    let stores: { insn: Insn; mem: Rtl; offset: bigint; bytes: readonly Origin[] }[] = [];
    for (const insn of [...insns]) {
      const [mem, value] = insn.pattern.code === 'set' ? (insn.pattern.fields as Rtl[]) : [];
      const earlier = stores[0] && splitOffset(operandOf(stores[0].mem, 0))[0];
      if (mem?.code === 'mem' && isPlainAccess(mem) && isRegister(value)) {
        const [base, offset] = splitOffset(operandOf(mem, 0));
        const last = stores.at(-1);
        const follows = last && rtlEqual(base, earlier) && offset - last.offset === BigInt(bytesOf(mem.mode));
        const before = follows && bytesOf(last.mem.mode) === bytesOf(mem.mode) ? stores.slice(1 - count) : [];
        stores = [...before, { insn, mem, offset, bytes: origins.of(value) }];
        const bytes = stores.flatMap((store) => store.bytes);
        const joined = stores.length === count ? this.store(origins, stores[0].mem, bytes, count, insn) : [];
        if (joined.length > 0)
          for (const store of stores.splice(0))
            insns.splice(insns.indexOf(store.insn), 1, ...(store.insn === insn ? joined : []));
      } else if (earlier && !mayPass(insn, earlier)) stores = [];
      origins.pass(insn);
    }
  }

  private store(origins: Origins, low: Rtl, bytes: readonly Origin[], count: number, last: Insn): Insn[] {
    for (const laneSize of LANE_SIZES.filter((size) => size < bytesOf(low.mode))) {
      const lanes = inLanes(bytes, laneSize);
      const fields = runFrom(0, count).flatMap((field) => origins.holderOf(fieldOf(lanes, field, count).flat()) ?? []);
      if (fields.length < count) continue;
      const mode = integerVector(bytesOf(low.mode), laneSize);
      const name = nameOf(`vec_store_fields${count}`, mode);
      return this.emit(name, count, last, (emitter, registers) => {
        const mem = emitter.addressable({ ...low, mode: emitter.operandMode(name, 0)! });
        fields.forEach((pseudo, at) => emitter.move(registers[at], lowPart(pseudo, mode)));
        return emitter.tryNamed(name, [mem, ...registers]);
      });
    }
    return [];
  }

  /** With the registers that suit the pattern and have rested longest, so that few values must move out of the way. */
  private emit(
    name: string,
    count: number,
    near: Insn,
    write: (emitter: Emitter, registers: Rtl[]) => boolean,
  ): Insn[] {
    const { machine, lastUses } = this;
    const code = machine.codeOf(name);
    if (code === undefined) return [];
    const { allocatable, callSaved } = machine.registers;
    const { choices } = machine.selector.constraintsOf(code)[1];
    const isFree = (number: number): boolean =>
      allocatable.includes(number) && !callSaved.has(number) && choices.some(({ registers }) => registers.has(number));
    const lastUseOf = (group: number[]): number => Math.max(...group.map((number) => lastUses.get(number) ?? 0));
    // The last in the hooks' order are the least likely to hold an argument.
    const groups = allocatable.toReversed().map((first) => runFrom(first, count));
    const emitter = new Emitter(machine, this.func, near.notes.span);
    for (const group of groups.filter((one) => one.every(isFree)).sort((a, b) => lastUseOf(a) - lastUseOf(b))) {
      const registers = group.map((number) => machine.registers.reg(number, emitter.operandMode(name, 1)!));
      const links = emitter.sequence(() => emitter.attempt(() => write(emitter, registers)));
      if (links.length === 0) continue;
      for (const number of group) lastUses.set(number, ++this.uses);
      return links.filter(isInsn);
    }
    return [];
  }
}

/** Whether a store to this base may move below the insn. */
function mayPass(insn: Insn, base: Rtl): boolean {
  const isMemory = ({ code }: Rtl): boolean => code === 'mem';
  if (insn.kind !== 'plain' || contains(insn.pattern, isMemory)) return false;
  return !contains(base, (part) => part.code === 'reg' && writes(insn, part));
}

/** If the bytes are one field of what so many loads have read. */
function fieldIn(bytes: readonly Origin[], count: number, { loads }: Origins): Field | undefined {
  const size = bytes.length;
  const isLoaded = (first: Origin): boolean => loads.has(first) && bytesOf(loads.get(first)!.mem.mode) === size;
  for (const laneSize of LANE_SIZES.filter((one) => one < size)) {
    for (let field = 0; field < count; field++) {
      const start = bytes[0] - field * laneSize;
      if (!runFrom(0, count).every((at) => isLoaded(start + at * size))) continue;
      const wanted = fieldOf(inLanes(runFrom(start, count * size), laneSize), field, count).flat();
      if (wanted.every((byte, at) => byte === bytes[at])) return { start, field, mode: integerVector(size, laneSize) };
    }
  }
  return undefined;
}
