// The backend from end to end: a typed tree to a program of allocated and scheduled insns.
import type { Unit } from '../c/tree';
import type { Reporter } from '../source/reporter';
import { allocateRegisters } from './allocate/allocate';
import { expandFunction } from './expand/function';
import { makeSiblingCalls } from './expand/sibling-calls';
import { Symbols } from './expand/symbols';
import { layOutFrame } from './frame/frame';
import { removeUnreachable } from './ir/flow';
import { Module, type RtlFunction } from './ir/function';
import type { CompiledFunction, Program } from './ir/program';
import { layOutBlocks } from './layout/layout';
import type { Machine } from './machine/machine';
import { optimizeAllocated } from './optimize/allocated';
import { optimize } from './optimize/optimize';
import type { Goal, Pass } from './options';
import { formatFunction } from './output/dump';
import { jumpTablesOf } from './output/jump-tables';
import { scheduleFunctions } from './schedule';
import { splitInsns } from './split';
import { describeSwitches, graphSwitches } from './switch/dump';
import { lowerSwitches, type LoweredSwitch } from './switch/lower';
import type { Profile, ProfileRecorder } from './switch/profile';
import { joinFields } from './vectors/fields';
import { verify } from './verify';

interface Settings {
  readonly goal: Goal;
  readonly dump?: Pass;
  readonly profile?: Profile;
  readonly recorder?: ProfileRecorder;
}

/** The result is whole only if no error is reported. */
export function compileUnit(
  machine: Machine,
  unit: Unit,
  settings: Settings,
  reporter: Reporter,
): { program: Program; dump: string } {
  const symbols = new Symbols(new Module(machine.wordMode));
  const dumps: string[] = [];
  const switches: LoweredSwitch[] = [];
  const functions = unit.functions.flatMap((definition) => {
    const goal = { ...settings.goal, optimizes: settings.goal.optimizes && !definition.callsReturnsTwice };
    const compiled = reporter.attempt(() => {
      const func = expandFunction(machine, symbols, definition, goal);
      const after = (pass: Pass): unknown => pass === settings.dump && dumps.push(formatFunction(machine, func));
      if (goal.optimizes) makeSiblingCalls(machine, func);
      for (const lowered of lowerSwitches(machine, func, { ...settings, goal, reporter })) switches.push(lowered);
      removeUnreachable(func);
      after('expand');
      return finishFunction(machine, func, goal, after);
    });
    return compiled ?? [];
  });
  if (settings.goal.optimizes) scheduleFunctions(machine, functions, reporter);

  if (settings.dump === 'final') for (const func of functions) dumps.push(formatFunction(machine, func));
  if (settings.dump === 'switch') dumps.push(describeSwitches(switches), '\n');
  if (settings.dump === 'switch' || settings.dump === 'switch-graph') dumps.push(graphSwitches(switches));
  const data = [...unit.data.map((definition) => symbols.dataOf(definition)), ...symbols.module.data];
  const program = { functions, data, weakReferences: [...symbols.weakReferences], assembly: unit.assembly };
  return { program, dump: dumps.join('') };
}

/** From pseudos to insns that can be printed. Its jump tables join the module's data. */
export function finishFunction(
  machine: Machine,
  func: RtlFunction,
  goal: Goal,
  after?: (pass: Pass) => void,
): CompiledFunction {
  if (goal.optimizes) optimize(machine, func, goal);
  else splitInsns(machine, func);
  if (goal.optimizes) joinFields(machine, func);
  after?.('optimize');
  verify(machine, func, goal.optimizes ? 'optimization' : 'expansion');
  allocateRegisters(machine, func, goal);
  machine.state.isAllocated = true;
  after?.('allocate');
  layOutFrame(machine, func);
  after?.('frame');
  splitInsns(machine, func);
  if (goal.optimizes) optimizeAllocated(machine, func);
  layOutBlocks(machine, func, goal);
  verify(machine, func, 'a pass after allocation');
  for (const table of jumpTablesOf(machine, func)) func.module.data.push(table);
  const { name, linkage, alignment, blocks, span } = func;
  return { name, linkage, alignment, blocks, span };
}
