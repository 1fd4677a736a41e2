// Answers the vectorizer's questions from the description.
import type { Operation, VectorUnit } from '../../loops/vectorize/vector-unit';
import { rtl } from '../../rtl/make';
import { isVectorMode } from '../../rtl/modes';
import type { Rtl } from '../../runtime/rtl';
import { SourceFile } from '../../source/file';
import { Emitter, isInsn } from '../emit/emitter';
import { tryApplying } from '../emit/vectors';
import { operationMode } from '../expand/storage';
import { COMPARISON_CODES } from '../expand/tests';
import { Module, RtlFunction } from '../ir/function';
import type { Insn } from '../ir/insn';
import { bytesOf, constant, memory } from '../ir/values';
import type { Machine } from '../machine/machine';
import { cyclesOfLoop } from './cycles';

/** What a call to libgcc is taken to cost. */
const CYCLES_OF_CALL = 20;

export function vectorUnitOf(machine: Machine): VectorUnit {
  const samples = new Map<string, readonly Insn[] | undefined>();
  function insnsOf(operation: Operation): readonly Insn[] | undefined {
    const key = [operation.pattern, operation.access, operation.comparison].join();
    if (!samples.has(key)) samples.set(key, sample(machine, operation));
    return samples.get(key);
  }
  return {
    sizes: [...new Set(usableModes(machine).map(bytesOf))].sort((a, b) => b - a),
    modeOf: (type) => operationMode(type).toLowerCase(),
    has: (pattern) => machine.codeOf(pattern) !== undefined,
    cyclesOf(body) {
      const steps = body.map((operation) => ({ insns: insnsOf(operation), inputs: operation.inputs ?? [] }));
      const calls = steps.filter(({ insns }) => !insns).length;
      const known = steps.map(({ insns = [], inputs }) => ({ insns, inputs }));
      return cyclesOfLoop(machine.target, known) + calls * CYCLES_OF_CALL;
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

/** The insns that a pattern gives for operands in registers, or constants where it takes no register. */
function sample(machine: Machine, { pattern, access, comparison = '==' }: Operation): Insn[] | undefined {
  const code = machine.codeOf(pattern);
  if (code === undefined) return undefined;
  const span = { file: new SourceFile('', ''), start: 0, end: 0 };
  const func = new RtlFunction(new Module(machine.wordMode), pattern, 'internal', span);
  machine.begin(func);
  const emitter = new Emitter(machine, func, span);
  const wanted = machine.target.insns[code].operands;
  const isUnsigned = pattern.startsWith('vec_cmpu') && /[<>]/.test(comparison);
  const operator = COMPARISON_CODES[comparison] + (isUnsigned ? 'u' : '');
  const operands = wanted.map(({ predicate, mode }): Rtl => {
    const register = mode === 'VOID' ? undefined : func.newPseudo(mode);
    return register && machine.selector.meetsPredicate(predicate, register, mode) ? register : constant(1);
  });
  const links = emitter.sequence(() => {
    if (access) {
      const { mode } = operands[0];
      const alignment = pattern.startsWith('movmisalign') ? 1 : bytesOf(mode);
      operands[access === 'load' ? 1 : 0] = memory(mode, func.newPseudo(machine.wordMode), { alignment });
    }
    if (pattern.startsWith('cbranch')) [operands[0], operands[3]] = [rtl(operator, 'VOID'), func.newBlock().label];
    if (pattern.startsWith('cstore')) operands[1] = rtl(operator, 'VOID');
    const compared = operands.slice(2).map((value) => ({ value, mode: value.mode }));
    if (pattern.startsWith('vec_cmp')) tryApplying(emitter, pattern, operands[0].mode, compared, operator);
    else emitter.tryNamed(pattern, operands);
  });
  return links.length > 0 ? links.filter(isInsn) : undefined;
}
