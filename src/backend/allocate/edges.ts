// An insn that ends its block has no room after it, so what must follow its outputs goes on its edges.
import { Fault } from '../../source/reporter';
import { forEachWrite } from '../ir/effects';
import { endsBlock, successorsOf, targetsOf } from '../ir/flow';
import type { RtlFunction } from '../ir/function';
import type { Block, Insn } from '../ir/insn';
import { isPseudo } from '../ir/values';
import type { Machine } from '../machine/machine';

function hasOutput(insn: Insn): boolean {
  let isFound = false;
  if (insn.notes.asm) return insn.notes.asm.outputCount > 0;
  forEachWrite(insn, (reg) => (isFound ||= isPseudo(reg)));
  return isFound;
}

/** Gives each edge from such an insn a block of its own. */
export function splitEdgesAfterOutputs(machine: Machine, func: RtlFunction): void {
  const blocks: Block[] = [];
  for (const block of func.blocks) {
    blocks.push(block);
    const last = block.insns.at(-1);
    if (!last || !endsBlock(last) || !hasOutput(last)) continue;
    const { notes, operands, alternative } = last;
    if (last.kind === 'dispatch')
      throw new Fault(
        notes.span,
        `this cannot be compiled for ${machine.target.name}, whose indirect jump has an output`,
      );
    const targets = targetsOf(last);
    const toward = (target: Block): Block => {
      const frequency = Math.min(target.frequency, block.frequency);
      blocks.push(Object.assign(func.newBlock(), { next: target, frequency }));
      return blocks.at(-1)!;
    };
    block.next &&= toward(block.next);
    const labels = targets.map(toward);
    const retargeted = operands.map((operand) => (operand === targets[0].label ? labels[0].label : operand));
    block.insns = block.insns.with(
      -1,
      machine.withOperands(
        last,
        retargeted,
        alternative,
        notes.asm ? { ...notes, asm: { ...notes.asm, labels } } : notes,
      ),
    );
  }
  func.blocks = blocks;
}

/** Puts insns that follow the last of a block at the start of its successors, which have no other predecessor. */
export function insertOnEdges(block: Block, insnsFor: () => readonly Insn[]): void {
  for (const successor of successorsOf(block)) successor.insns = [...insnsFor(), ...successor.insns];
}
