// Tries out a named pattern. One that is there may still fail, for want of an insn that it expands or splits into.
import type { Operation } from '../../loops/vectorize/vector-unit';
import { rtl } from '../../rtl/make';
import type { Rtl } from '../../runtime/rtl';
import { SourceFile } from '../../source/file';
import { Emitter, isInsn } from '../emit/emitter';
import { tryApplying } from '../emit/vectors';
import { comparisonCodeOf } from '../expand/vectors';
import { Module, RtlFunction } from '../ir/function';
import type { Insn } from '../ir/insn';
import { bytesOf, constant, memory } from '../ir/values';
import type { Machine } from '../machine/machine';
import { splitInsns } from '../split';

/** The insns for operands in registers, or constants where it takes no register. Absent if it fails. */
export function sample(machine: Machine, operation: Operation, hasConstantCount: boolean): Insn[] | undefined {
  const { pattern, access, comparison = '==' } = operation;
  const code = machine.codeOf(pattern);
  if (code === undefined) return undefined;
  const span = new SourceFile('', '').span(0, 0);
  const func = new RtlFunction(new Module(machine.wordMode), pattern, 'internal', span);
  machine.begin(func);
  const emitter = new Emitter(machine, func, span);
  const operator = comparisonCodeOf(pattern, comparison);
  const operands = machine.target.insns[code].operands.map(({ predicate, mode }): Rtl => {
    const register = mode === 'VOID' ? undefined : func.newPseudo(mode);
    return register && machine.selector.meetsPredicate(predicate, register, mode) ? register : constant(1);
  });
  if (access) {
    const { mode } = operands[0];
    const alignment = pattern.startsWith('movmisalign') ? 1 : bytesOf(mode);
    operands[access === 'load' ? 1 : 0] = memory(mode, func.newPseudo(machine.wordMode), { alignment });
  }
  if (hasConstantCount && /^(ashl|ashr|lshr)v/.test(pattern)) operands[2] = constant(1);
  if (pattern.startsWith('cbranch')) [operands[0], operands[3]] = [rtl(operator, 'VOID'), func.newBlock().label];
  if (pattern.startsWith('cstore')) operands[1] = rtl(operator, 'VOID');
  const compared = operands.slice(2).map((value) => ({ value, mode: value.mode }));
  const links = emitter.sequence(() => {
    if (pattern.startsWith('vec_cmp')) tryApplying(emitter, pattern, operands[0].mode, compared, operator);
    else emitter.tryNamed(pattern, operands);
  });

  const block = func.newBlock();
  [func.blocks, block.insns] = [[block], links.filter(isInsn)];
  splitInsns(machine, func);
  // An insn that only a split before allocation can finish does not hold afterwards.
  machine.state.isAllocated = true;
  const lasts = ({ code, operands }: Insn): boolean =>
    machine.patterns.holds(machine.patterns.definitionOf(code).condition, operands);
  return block.insns.length > 0 && block.insns.every(lasts) ? block.insns : undefined;
}
