// The scheduler from end to end: a program's blocks, their dependences, and an order for each.
import type { Reporter } from '../source/reporter';
import { quote } from '../source/wording';
import type { Target } from '../target/target';
import { findBlocks, isLoop, nameOf, type Block, type Segment, type Slot } from './blocks';
import { checkBlock } from './checker/check';
import { AddressTracker } from './dependences/addresses';
import { findPreserved } from './dependences/calls';
import { EffectsReader, type Effects } from './dependences/effects';
import { FallThrough } from './dependences/fall-through';
import type { Surroundings } from './dependences/graph';
import { Memory } from './dependences/memory';
import { Registers } from './dependences/registers';
import type { Input } from './input/read';
import { OffsetAdjuster, type Side } from './offsets';
import { writeAssembly, type Reordering } from './output/assembly';
import { pipelineLoop } from './pipelining';
import { analyzeBlock, planBlock, type AnalyzedBlock, type Plan, type Search } from './plan';
import type { ScheduledBlock, ScheduledFunction } from './result';
import { resourcesOf } from './search/resources';
import { PipelineStates } from './search/states';

const DEFAULT_BUDGET = 5000;
/** Each offset that could be adjusted costs a schedule of the whole block. */
const MAX_ADJUSTED_INSNS = 200;

export interface Strategy {
  /** Only time the code as it is given. */
  readonly keepOrder?: boolean;
  /** The steps that branch and bound may take on each block. With 0, list scheduling has the last word. */
  readonly budget?: number;
  /** Also find a modulo schedule for each loop of one block. */
  readonly modulo?: boolean;
  /** Let a load or store pass the increment of its base, by changing its offset. */
  readonly adjustOffsets?: boolean;
}

export interface Schedule {
  readonly functions: readonly ScheduledFunction[];
  /** The input with each block in its new order. */
  assembly(): string;
}

/** The result is whole only if no error is reported. */
export function scheduleProgram(input: Input, target: Target, strategy: Strategy, reporter: Reporter): Schedule {
  const segments = findBlocks(input.pieces, target.delaySlots);
  const scheduler = new Scheduler(input, target, strategy, reporter);
  const functions = functionsOf(segments).map((blocks) => ({
    name: blocks[0].functionName,
    blocks: scheduler.scheduleFunction(blocks),
  }));
  return { functions, assembly: () => writeAssembly(segments, scheduler.reordered) };
}

function functionsOf(segments: readonly Segment[]): Block[][] {
  const functions: Block[][] = [];
  for (const block of segments) {
    if (typeof block === 'string') continue;
    if (functions.at(-1)?.[0].functionName === block.functionName) functions.at(-1)!.push(block);
    else functions.push([block]);
  }
  return functions;
}

class Scheduler {
  readonly reordered = new Map<Block, Reordering>();
  private readonly program: Pick<Surroundings, 'target' | 'registers' | 'memory'>;
  private readonly effects: EffectsReader;
  private readonly search: Search;
  private readonly adjuster: OffsetAdjuster | undefined;

  constructor(
    private readonly input: Input,
    target: Target,
    private readonly strategy: Strategy,
    private readonly reporter: Reporter,
  ) {
    const { keepOrder = false, budget = DEFAULT_BUDGET, adjustOffsets } = strategy;
    const insns = input.pieces.filter((piece) => piece.kind === 'insn').map(({ insn }) => insn);
    const registers = new Registers(insns, target);
    this.effects = new EffectsReader(registers);
    this.program = { target, registers, memory: new Memory(input) };
    this.search = {
      target,
      keepOrder,
      budget,
      states: new PipelineStates(target.automata),
      resources: resourcesOf(target.units),
    };
    this.adjuster = adjustOffsets && !keepOrder && !input.isList ? new OffsetAdjuster(insns, registers) : undefined;
  }

  scheduleFunction(blocks: readonly Block[]): ScheduledBlock[] {
    const effects = blocks.map(({ slots }) => this.effectsOf(slots));
    const { target, registers, memory } = this.program;
    const preserved = findPreserved(blocks, effects);
    const obeysTypes = memory.showsStrictAliasing(effects);
    const entries = new FallThrough(
      blocks,
      effects,
      () => new AddressTracker(registers, this.input.isCompiled, preserved),
    );
    return blocks.flatMap((block, index) => {
      const startTracking = (): AddressTracker => entries.trackerAt(index);
      const surroundings = { target, registers, memory, preserved, obeysTypes, startTracking };
      return this.scheduleBlock(block, effects[index], surroundings) ?? [];
    });
  }

  private effectsOf(slots: readonly Slot[]): Effects[] {
    return slots.map(({ insn }) => this.effects.effectsOf(insn));
  }

  private scheduleBlock(
    block: Block,
    effects: readonly Effects[],
    surroundings: Surroundings,
  ): ScheduledBlock | undefined {
    const {
      reporter,
      program: { target },
    } = this;
    const first = planBlock(analyzeBlock(block.slots, effects, surroundings), this.search);
    if (typeof first === 'number') {
      const { span, reservation } = block.slots[first].insn;
      const { name } = target.automata.reservations[reservation!];
      reporter.error(
        span,
        `this insn never issues: reservation ${quote(name)} needs another insn before it in the same cycle`,
      );
      return undefined;
    }
    const plan = this.withAdjustedOffsets(
      this.withAdjustedOffsets(first, 'before', surroundings),
      'after',
      surroundings,
    );
    const { slots, dependences, atStart, afterInsn } = plan.block;
    const { timing, optimal, method } = plan;
    const insns = slots.map(({ insn }) => insn);
    const wantsModulo = this.strategy.modulo && (isLoop(block) || (this.input.isList && insns.at(-1)!.kind !== 'jump'));
    const modulo = wantsModulo ? pipelineLoop(plan, surroundings, this.search, reporter) : undefined;
    const scheduled = {
      order: timing.order,
      cycleOf: timing.cycleOf,
      cycles: timing.cycles,
      label: nameOf(block),
      insns,
      dependences,
      cyclesBefore: first.given.cycles,
      optimal,
      method,
      modulo,
    };

    for (const fault of checkBlock(scheduled, target)) {
      reporter.error(
        insns[0].span,
        `machgen made a wrong schedule for this block, which is a bug in machgen: ${fault}`,
      );
    }
    if (timing !== first.given) {
      this.reordered.set(block, {
        atStart,
        slots: timing.order.map((position) => ({ ...slots[position], after: afterInsn[position] })),
      });
    }
    return scheduled;
  }

  /** Tries each adjustment alone and then all together, and keeps one only if it saves a cycle. */
  private withAdjustedOffsets(first: Plan, side: Side, surroundings: Surroundings): Plan {
    const { adjuster } = this;
    if (!adjuster || first.problem.size > MAX_ADJUSTED_INSNS) return first;
    const analyze = (slots: readonly Slot[]): AnalyzedBlock => analyzeBlock(slots, this.effectsOf(slots), surroundings);
    const variants: AnalyzedBlock[] = [];
    let together = first.block;
    let freed = 0;
    const places = [...first.block.slots.entries()];
    // The access that is nearest to an increment clears the way for the next.
    for (const [position, { index }] of side === 'before' ? places : places.reverse()) {
      const alone = adjuster.adjust(first.block, position, side);
      if (alone) variants.push(analyze(alone));
      const further = adjuster.adjust(
        together,
        together.slots.findIndex((slot) => slot.index === index),
        side,
      );
      if (!further) continue;
      together = analyze(further);
      freed++;
    }
    if (freed > 1) variants.push(together);
    return variants.reduce((best, variant) => {
      const plan = planBlock(variant, this.search);
      if (typeof plan === 'number' || plan.timing.cycles >= best.timing.cycles) return best;
      return plan.method === 'given order' ? { ...plan, method: 'list' } : plan;
    }, first);
  }
}
