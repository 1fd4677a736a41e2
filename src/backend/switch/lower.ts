// Lowers the switches of a function: plan, emit, prove.
import { withoutSubreg } from '../../rtl/query';
import type { Reporter } from '../../source/reporter';
import { Emitter } from '../emit/emitter';
import type { PendingSwitch, RtlFunction } from '../ir/function';
import type { Block } from '../ir/insn';
import { bitsOf } from '../ir/values';
import type { Machine } from '../machine/machine';
import type { Goal } from '../options';
import { Arms } from './arms';
import { SwitchChecker } from './checker/check';
import { costsOf } from './costs';
import { Destinations } from './destinations';
import { IndexRegister } from './emit/index-register';
import { emitTree } from './emit/tree';
import { gatherLeadIns } from './lead-in';
import { planSwitch } from './plan/plan';
import { segmentsOf, type Likelihoods } from './plan/segments';
import type { Plan, Setting } from './plan/types';
import { likelihoodsOf, type Profile, type ProfileRecorder } from './profile';
import { rangeOfIndex } from './range';

interface SwitchOptions {
  readonly goal: Goal;
  readonly profile?: Profile;
  readonly recorder?: ProfileRecorder;
  /** Is told of a stale profile. */
  readonly reporter?: Reporter;
}

export interface LoweredSwitch {
  readonly functionName: string;
  /** With the range that the index was found to have. */
  readonly source: PendingSwitch;
  readonly weighting: 'even' | 'expected' | 'profile';
  /** Absent if no value can occur. */
  readonly plan: Plan | undefined;
}

function weigh(
  func: RtlFunction,
  pending: PendingSwitch,
  options: SwitchOptions,
): [LoweredSwitch['weighting'], Likelihoods] {
  const counted = options.profile && likelihoodsOf(options.profile, func.name, pending, options.reporter);
  if (counted) return ['profile', counted];
  return pending.expected ? ['expected', [pending.expected]] : ['even', []];
}

function settingOf(machine: Machine, { mode, isSigned, block, index }: PendingSwitch, goal: Goal, arms: Arms): Setting {
  const setting = {
    costs: costsOf(machine, mode, isSigned),
    tableThreshold: machine.hooks.switches.tableThreshold,
    indexBits: bitsOf(mode),
    wordBits: bitsOf(machine.wordMode),
    prefersSize: goal.prefersSize,
  };
  if (!goal.optimizes) return setting;
  const before = arms.constantsAfter(block);
  before.delete(withoutSubreg(index));
  return { ...setting, arms: { of: (target) => arms.of(target), before } };
}

export function lowerSwitches(machine: Machine, func: RtlFunction, options: SwitchOptions): LoweredSwitch[] {
  if (func.switches.length === 0) return [];
  gatherLeadIns(func);
  const destinations = new Destinations(func);
  const arms = new Arms(func, destinations);
  const checker = new SwitchChecker(machine, func);
  const added = new Map<Block, readonly Block[]>();
  // All are planned first, while the function is as the expander left it.
  const lowered = func.switches.map((pending): LoweredSwitch => {
    const source = { ...pending, range: rangeOfIndex(func, pending) };
    const [weighting, likelihoods] = weigh(func, pending, options);
    const segments = segmentsOf(source, (block) => destinations.of(block), likelihoods);
    const otherwise = pending.otherwise && destinations.of(pending.otherwise);
    const setting = settingOf(machine, pending, options.goal, arms);
    const plan = segments.length > 0 ? planSwitch(segments, otherwise, likelihoods, setting) : undefined;
    return { functionName: func.name, source, weighting, plan };
  });
  lowered.forEach(({ plan }, place) => {
    const pending = func.switches[place];
    const emitter = new Emitter(machine, func, pending.span);
    options.recorder?.emitProbe(emitter, pending);
    if (!plan) emitter.goto(undefined);
    else if (plan.tree.kind === 'range') emitter.goto(plan.tree.target);
    else emitTree(emitter, new IndexRegister(emitter, pending), plan.tree);
    added.set(pending.block, emitter.finish(pending.block));
  });
  for (const pending of func.switches) checker.check(pending, added.get(pending.block)!);
  func.blocks = func.blocks.flatMap((block) => [block, ...(added.get(block) ?? [])]);
  func.switches = [];
  return lowered;
}
