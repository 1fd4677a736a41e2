// Writes an assignment into the insns, with the loads and stores of what is spilled or saved around calls.
import { addTo } from '../../common/collections';
import { operandOf, registerOf } from '../../rtl/query';
import type { Rtl } from '../../runtime/rtl';
import { endsBlock } from '../ir/flow';
import type { Block, Insn } from '../ir/insn';
import { countUpTo, readAt } from '../ir/liveness';
import { SPILL, bytesOf, memory } from '../ir/values';
import type { Allocation } from './allocation';
import type { Bundle } from './bundle';
import { impossible } from './constrain';
import { insertOnEdges } from './edges';
import { isCopy, mapRegisters, wider } from './operands';

/** They are made when they are placed, since those on edges are needed several times and may not be shared. */
type Additions = Map<number, (() => Insn)[]>;

export function rewrite(allocation: Allocation): void {
  const { func, liveness } = allocation;
  const rewriter = new Rewriter(allocation);
  const onEdges: [Block, (() => Insn)[]][] = [];
  const insns: Insn[] = [];
  const append = (make: () => Insn): number => insns.push(make());
  for (const block of func.blocks) {
    let point = liveness.starts[block.index];
    for (const insn of block.insns) {
      rewriter.before.get(point)?.forEach(append);
      const rewritten = rewriter.rewritten(insn, point);
      if (rewritten) insns.push(rewritten);
      const after = rewriter.after.get(point++);
      if (after && endsBlock(insn)) onEdges.push([block, after]);
      else after?.forEach(append);
    }
    rewriter.before.get(point)?.forEach(append);
    block.insns = insns.splice(0);
  }
  for (const [block, after] of onEdges) insertOnEdges(block, () => after.map((make) => make()));
}

/** By bundle, the address of its slot. Bundles share one if the first has ended for good when the second starts. */
function slotsFor({ func, operands }: Allocation, bundles: readonly Bundle[]): Map<Bundle, Rtl> {
  const { wordSize } = operands.machine;
  const size = bundles.reduce((most, { pseudos }) => Math.max(most, bytesOf(pseudos.reduce(wider).mode)), wordSize);
  const slots = new Map<Bundle, Rtl>();
  const byEnd = bundles.toSorted((one, other) => other.ranges.at(-1)! - one.ranges.at(-1)!);
  const free: Rtl[] = [];
  for (const bundle of bundles.toSorted((one, other) => one.ranges[0] - other.ranges[0])) {
    while (!func.callsReturnsTwice && byEnd.at(-1)!.ranges.at(-1)! <= bundle.ranges[0])
      free.push(slots.get(byEnd.pop()!)!);
    slots.set(bundle, free.pop() ?? func.newSlot(size, size));
  }
  return slots;
}

class Rewriter {
  readonly before: Additions = new Map();
  readonly after: Additions = new Map();
  private readonly slots: ReadonlyMap<Bundle, Rtl>;
  private point = 0;

  constructor(private readonly allocation: Allocation) {
    const displaced = allocation.bundles.filter(
      (bundle, index): bundle is Bundle =>
        bundle?.pseudos[0] === allocation.func.pseudos[index] &&
        (bundle.register === undefined || allocation.isLostInCalls(bundle, bundle.register)),
    );
    this.slots = slotsFor(
      allocation,
      displaced.filter(({ recipe }) => !recipe),
    );
    for (const bundle of displaced) {
      if (!bundle.pieces) this.saveAroundCalls(bundle);
      else for (const piece of new Set(bundle.pieces.values())) this.loadAndStore(bundle, piece);
    }
  }

  /** What stands for a `reg` or `subreg` in the insn in hand. */
  private readonly place = (register: Rtl): Rtl => {
    const bundle = this.allocation.bundleOf(register);
    if (!bundle) return register;
    const number = this.allocation.registerAt(register, this.point);
    if (number === undefined) return this.slotOf(bundle, register.mode);
    return this.allocation.operands.machine.registers.reg(number, register.mode);
  };

  /** Absent if the insn is no longer needed. */
  rewritten(insn: Insn, point: number): Insn | undefined {
    const { allocation } = this;
    const { operands } = allocation;
    const { place } = this;
    this.point = point;
    if (isCopy(insn)) {
      const to = operandOf(insn.pattern, 0);
      const from = operandOf(insn.pattern, 1);
      if (allocation.bundleOf(to) && allocation.bundleOf(to) === allocation.bundleOf(from)) return undefined;
      const target = place(to);
      const source = place(from);
      const isIdle = target.code === 'reg' && source.code === 'reg' && registerOf(target) === registerOf(source);
      if (isIdle && operands.classes.all.has(registerOf(target))) return undefined;
      return { ...this.move(target, source, insn), notes: insn.notes };
    }
    const output = insn.pattern.code === 'set' ? operandOf(insn.pattern, 0) : undefined;
    const bundle = output?.code === 'reg' ? allocation.bundleOf(output) : undefined;
    if (bundle?.pieces && bundle.recipe) return undefined;
    const placed = insn.operands.slice();
    for (let index = 0; index < placed.length; index++)
      if (!operands.isOperator(insn, index)) placed[index] = mapRegisters(placed[index], place);
    return operands.rebuilt(insn, placed, allocation.inMemory.get(point) ?? insn.alternative);
  }

  private loadAndStore(whole: Bundle, { points, register, loop }: Bundle): void {
    const accesses = points.map((point) => this.allocation.accessAt(whole, point));
    if (loop) {
      for (const point of loop.entries)
        this.load(this.before, point, whole, register!, whole.pseudos.reduce(wider).mode);
      accesses.forEach(
        ({ written }, at) => written && this.store(this.after, points[at], whole, register!, written.mode),
      );
      return;
    }
    const { read } = accesses[0];
    if (read) this.load(this.before, points[0], whole, register!, read.mode);
    const last = accesses.findLastIndex(({ written }) => written);
    const isStillLive = countUpTo(whole.ranges, readAt(points.at(-1)! + 1)) % 2 === 1;
    if (last >= 0 && isStillLive) this.store(this.after, points[last], whole, register!, accesses[last].written!.mode);
  }

  private saveAroundCalls(bundle: Bundle): void {
    const { mode } = bundle.pseudos.reduce(wider);
    for (const point of this.allocation.callsIn(bundle.ranges)) {
      if (!bundle.recipe) this.store(this.before, point, bundle, bundle.register!, mode);
      this.load(this.after, point, bundle, bundle.register!, mode);
    }
  }

  private load(additions: Additions, point: number, bundle: Bundle, register: number, mode: string): void {
    const { operands, insns } = this.allocation;
    const { recipe } = bundle;
    const reg = operands.machine.registers.reg(register, mode);
    addTo(additions, point, () => {
      if (!recipe) return this.move(reg, this.slotOf(bundle, mode), insns[point] ?? insns[bundle.points[0]]!);
      const placed = recipe.operands.map((operand) => (operand === bundle.pseudos[0] ? reg : operand));
      return operands.rebuilt(recipe, placed, recipe.alternative);
    });
  }

  private store(additions: Additions, point: number, bundle: Bundle, register: number, mode: string): void {
    const { operands, insns } = this.allocation;
    const reg = operands.machine.registers.reg(register, mode);
    addTo(additions, point, () => this.move(this.slotOf(bundle, mode), reg, insns[point]!));
  }

  private slotOf(bundle: Bundle, mode: string): Rtl {
    return memory(mode, this.slots.get(bundle)!, { object: SPILL });
  }

  private move(to: Rtl, from: Rtl, near: Insn): Insn {
    const move = this.allocation.operands.move(to, from, isCopy(near) ? near.notes : { span: near.notes.span });
    if (!move) throw impossible(this.allocation.operands, near);
    return move;
  }
}
