// The scheduler from end to end: a program's blocks, their dependences, and an order for each.
import type { Reporter } from '../source/reporter';
import { quote } from '../source/wording';
import type { Target } from '../target/target';
import { findBlocks, isLoop, type Block, type Segment } from './blocks';
import { checkBlock } from './checker/check';
import { findPreserved } from './dependences/calls';
import { effectsOf, type Effects } from './dependences/effects';
import { findAccesses, findDependences, ownLatency, type Surroundings } from './dependences/graph';
import { findLoopDependences } from './dependences/loop';
import { Memory } from './dependences/memory';
import { Registers } from './dependences/registers';
import { anchorUnwindInfo, type UnwindLines } from './dependences/unwind';
import type { Input } from './input/read';
import { writeAssembly, type Reordering } from './output/assembly';
import type { Dependence, ModuloSchedule, ScheduledBlock, ScheduledFunction, Timing } from './result';
import { listSchedule } from './search/list';
import { MAX_LOOP_INSNS, moduloSchedule } from './search/modulo';
import { improve } from './search/optimal';
import { isBetter, makeProblem, timeOrder, type Problem } from './search/problem';
import { Resources } from './search/resources';
import { NO_RESERVATION, PipelineStates } from './search/states';

export const DEFAULT_BUDGET = 5000;

export interface Strategy {
  /** Only time the code as it is given. */
  readonly keepOrder?: boolean;
  /** The steps that branch and bound may take on each block. With 0, list scheduling has the last word. */
  readonly budget?: number;
  /** Also find a modulo schedule for each loop of one block. */
  readonly modulo?: boolean;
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
  private readonly program: Omit<Surroundings, 'preserved'>;
  private readonly states: PipelineStates;
  private readonly resources: Resources;

  constructor(
    private readonly input: Input,
    private readonly target: Target,
    private readonly strategy: Strategy,
    private readonly reporter: Reporter,
  ) {
    const insns = input.pieces.flatMap((piece) => (piece.kind === 'insn' ? piece.insn : []));
    this.program = {
      target,
      registers: new Registers(insns, target),
      memory: new Memory(input),
      isCompiled: input.isCompiled,
    };
    this.states = new PipelineStates(target.automata);
    this.resources = new Resources(target.units);
  }

  scheduleFunction(blocks: readonly Block[]): ScheduledBlock[] {
    const effects = blocks.map(({ slots }) => slots.map(({ insn }) => effectsOf(insn, this.program.registers)));
    const preserved = findPreserved(
      blocks.flatMap(({ slots }) => slots.map(({ insn }) => insn)),
      effects.flat(),
    );
    const surroundings = { ...this.program, preserved };
    return blocks.flatMap((block, index) => this.scheduleBlock(block, effects[index], surroundings) ?? []);
  }

  private scheduleBlock(
    block: Block,
    effects: readonly Effects[],
    surroundings: Surroundings,
  ): ScheduledBlock | undefined {
    const { target, reporter } = this;
    const insns = block.slots.map(({ insn }) => insn);
    const { dependences, unwindLines } = dependencesOf(block, effects, surroundings);
    const reservations = insns.map(({ reservation }) => reservation ?? NO_RESERVATION);
    const problem = makeProblem(
      reservations,
      insns.map((insn, position) => (effects[position].writes.length > 0 ? ownLatency(insn, target) : 0)),
      dependences,
      this.states,
    );

    const given = timeOrder(problem, Array.from(insns.keys()));
    if (typeof given === 'number') {
      const { name } = target.automata.reservations[reservations[given]];
      reporter.error(
        insns[given].span,
        `this insn never issues: reservation ${quote(name)} needs another insn before it in the same cycle`,
      );
      return undefined;
    }
    const { timing, optimal, method } = this.choose(problem, given);
    const wantsModulo = this.strategy.modulo && (isLoop(block) || (this.input.isList && insns.at(-1)!.kind !== 'jump'));
    const modulo = wantsModulo ? this.pipelineLoop(block, effects, surroundings, problem, given) : undefined;
    const scheduled = {
      ...timing,
      label: block.labels.at(-1),
      insns,
      dependences,
      cyclesBefore: given.cycles,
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
    if (timing !== given) this.reordered.set(block, { order: timing.order, ...unwindLines });
    return scheduled;
  }

  private choose(problem: Problem, given: Timing): Pick<ScheduledBlock, 'optimal' | 'method'> & { timing: Timing } {
    const { keepOrder, budget = DEFAULT_BUDGET } = this.strategy;
    if (problem.size === 1) return { timing: given, optimal: true, method: 'given order' };
    const order = keepOrder ? undefined : listSchedule(problem);
    const listed = order && timeOrder(problem, order);
    const first = typeof listed === 'object' && isBetter(problem, listed, given) ? listed : given;
    const { timing, optimal } = improve(
      problem,
      this.resources.of(problem.reservations),
      first,
      keepOrder ? 0 : budget,
    );
    return {
      timing,
      optimal,
      method: timing === given ? 'given order' : timing === first ? 'list' : 'branch and bound',
    };
  }

  private pipelineLoop(
    block: Block,
    effects: readonly Effects[],
    surroundings: Surroundings,
    { reservations }: Problem,
    { cycles }: Timing,
  ): ModuloSchedule | undefined {
    const insns = block.slots.map(({ insn }) => insn);
    const decline = (position: number, reason: string): undefined => {
      this.reporter.warning('loop-not-pipelined', insns[position].span, `this loop gets no modulo schedule: ${reason}`);
      return undefined;
    };
    const obstacle = insns.findIndex(
      ({ kind }, position) => kind === 'call' || (kind === 'plain' && effects[position].isBarrier),
    );
    if (obstacle >= 0) return decline(obstacle, 'iterations cannot overlap across this insn');
    if (insns.length > MAX_LOOP_INSNS) return decline(0, `it has more insns than the limit of ${MAX_LOOP_INSNS}`);
    const loop = {
      reservations,
      cycles,
      dependences: findLoopDependences(insns, effects, surroundings),
      endsInBranch: insns.at(-1)!.kind === 'jump',
    };
    return (
      moduloSchedule(loop, this.resources.of(reservations), this.target.units, this.states) ??
      decline(0, 'no kernel was found that the automata accept')
    );
  }
}

function dependencesOf(
  block: Block,
  effects: readonly Effects[],
  surroundings: Surroundings,
): { dependences: Dependence[]; unwindLines: UnwindLines } {
  const { memory, registers } = surroundings;
  const insns = block.slots.map(({ insn }) => insn);
  const accesses = findAccesses(insns, effects, surroundings);
  const touchesFrame = (position: number): boolean =>
    insns[position].isFrameRelated === true ||
    insns[position].kind === 'call' ||
    effects[position].writes.includes(registers.stackPointer ?? -1) ||
    accesses[position].some((access) => memory.isFrameSlot(access));
  const { edges, ...unwindLines } = anchorUnwindInfo(block.slots, effects, touchesFrame);
  return { dependences: findDependences(insns, effects, accesses, surroundings, edges), unwindLines };
}
