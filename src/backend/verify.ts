// Checks what every pass must keep true. Expressions never change, so sharing them is safe; but a label and a
// `scratch` each stand for one thing and may appear once, and a pseudo is one object that must be shared.
import { forEachChild, registerOf } from '../rtl/query';
import type { Rtl } from '../runtime/rtl';
import { Fault } from '../source/reporter';
import { endsBlock, numberBlocks, successorsOf } from './ir/flow';
import type { RtlFunction } from './ir/function';
import { NO_CODE, type Insn } from './ir/insn';
import { FIRST_PSEUDO, isHardRegister, isPseudo } from './ir/values';
import type { Machine } from './machine/machine';
import { formatRtl } from './output/dump';

/** It recognizes every insn again, which would be a fifth of the time of a huge function. The proofs have no limit. */
const MAX_BLOCKS = 20_000;

/** `pass` names the one that ran last. */
export function verify(machine: Machine, func: RtlFunction, pass: string): void {
  const bug = (fault: string, insn?: Insn): Fault =>
    new Fault(
      insn?.notes.span ?? func.span,
      `${pass} left wrong RTL, which is a bug in machgen: ${fault}${insn ? ` in ${formatRtl(machine, insn.pattern)}` : ''}`,
    );
  if (func.blocks.length > MAX_BLOCKS) return;
  const { isAllocated } = machine.state;
  const scratches = new Set<Rtl>();
  let current: Insn;
  const checkPart = (part: Rtl): void => {
    if (part.code === 'reg') {
      if (isAllocated && !isHardRegister(part)) throw bug('a register is not allocated', current);
      if (isPseudo(part) && func.pseudos[registerOf(part) - FIRST_PSEUDO] !== part)
        throw bug('a pseudo is not shared', current);
    } else if (part.code === 'scratch') {
      if (part.mode !== 'VOID' && scratches.size === scratches.add(part).size)
        throw bug('a scratch is shared', current);
    } else if (part.code !== 'const_int') forEachChild(part, checkPart);
  };

  numberBlocks(func);
  func.blocks.forEach((block, index) => {
    if (block.index !== index) throw bug(`the label ${block.name} is placed twice`);
    const lost = successorsOf(block).find((successor) => func.blocks[successor.index] !== successor);
    if (lost) throw bug(`the label ${lost.name} is not placed`);
    block.insns.forEach((insn, position) => {
      checkPart((current = insn).pattern);
      if (position < block.insns.length - 1 && endsBlock(insn)) throw bug('a jump is in the middle of its block', insn);
      if (insn.code !== NO_CODE && !machine.selector.accepts(insn)) throw bug('the insn is not recognized', insn);
    });
  });
}
