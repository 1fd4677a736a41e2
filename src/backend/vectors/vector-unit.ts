// Answers the vectorizer's questions from the description.
import type { Operation, VectorUnit } from '../../loops/vectorize/vector-unit';
import { isVectorMode } from '../../rtl/modes';
import { operationMode } from '../expand/storage';
import type { Insn } from '../ir/insn';
import { bytesOf } from '../ir/values';
import type { Machine } from '../machine/machine';
import { cyclesOfLoop } from './cycles';
import { sample } from './sample';

/** What a call to libgcc is taken to cost. */
const CYCLES_OF_CALL = 20;

export function vectorUnitOf(machine: Machine): VectorUnit {
  const samples = new Map<string, readonly Insn[] | undefined>();
  function insnsOf(operation: Operation, hasConstantCount = true): readonly Insn[] | undefined {
    const key = [operation.pattern, operation.access, operation.comparison, hasConstantCount].join();
    if (!samples.has(key)) samples.set(key, sample(machine, operation, hasConstantCount));
    return samples.get(key);
  }
  /** Many bodies, and most of what comes before and after one, are alike. */
  const costs = new Map<string, number>();
  function cyclesOf(body: readonly Operation[]): number {
    const steps = body.map((operation) => ({ insns: insnsOf(operation), inputs: operation.inputs ?? [] }));
    const calls = steps.filter(({ insns }) => !insns).length;
    const known = steps.map(({ insns = [], inputs }) => ({ insns, inputs }));
    return cyclesOfLoop(machine.target, known) + calls * CYCLES_OF_CALL;
  }
  return {
    sizes: [...new Set(usableModes(machine).map(bytesOf))].sort((a, b) => b - a),
    modeOf: (type) => operationMode(type).toLowerCase(),
    has(pattern, comparison) {
      if (machine.codeOf(pattern) === undefined) return false;
      const isTakenOnTrust = /^vec_(load|store)_/.test(pattern) || (pattern.startsWith('vec_cmp') && !comparison);
      return isTakenOnTrust || insnsOf({ pattern, comparison }, false) !== undefined;
    },
    cyclesOf(body) {
      const key = body
        .map(({ pattern, access, comparison, inputs }) => [pattern, access, comparison, inputs])
        .join(' ');
      if (!costs.has(key)) costs.set(key, cyclesOf(body));
      return costs.get(key)!;
    },
  };
}

/** A vector that is wider than the stack's alignment could not be spilled with `mov`. */
function usableModes(machine: Machine): string[] {
  return machine.target.insns
    .filter(({ name }) => name.startsWith('mov') && machine.codeOf(name) !== undefined)
    .map(({ name }) => name.slice('mov'.length).toUpperCase())
    .filter((mode) => isVectorMode(mode) && bytesOf(mode) <= machine.hooks.calls.stackAlignment);
}
