// Making jumps, and turning branches around.
import { rtl } from '../../rtl/make';
import { replaced } from '../../rtl/map';
import { isFloatMode } from '../../rtl/modes';
import { operandOf } from '../../rtl/query';
import { Emitter } from '../emit/emitter';
import { opposite } from '../ir/comparisons';
import { singleSetOf } from '../ir/effects';
import { RtlFunction } from '../ir/function';
import type { Block, Insn, JumpTable } from '../ir/insn';
import type { Machine } from '../machine/machine';
import { lastOf, retargeted, testOf, withParts } from '../optimize/rewrite';
import { splitInsns } from '../split';

export class Jumps {
  private model: Insn | undefined;
  private farModel: Block | undefined;
  /** By the mode of a condition-code register: whether the comparisons that set it are of floats. */
  private comparisons: Map<string, Set<boolean>> | undefined;

  constructor(
    readonly machine: Machine,
    readonly func: RtlFunction,
  ) {}

  to(target: Block): Insn {
    this.model ??= this.emit((emitter) => emitter.named('jump', [target.label]))[0];
    return retargeted(this.model, () => target);
  }

  /** Through the scratch register, so at any distance. */
  farTo(target: Block): Insn[] {
    const table = { label: rtl('code_label', 'VOID', this.func.module.newLabelName()), entries: [target] };
    const { insns, label } = (this.farModel ??= this.makeFarModel(table));
    return insns.map((insn) =>
      insn.kind === 'dispatch'
        ? { ...insn, notes: { span: insn.notes.span, table } }
        : withParts(insn, (part) => replaced(part, label, target.label)),
    );
  }

  /** Makes the branch that ends a block go to its `next` when it did not go before. The caller sets `next`. */
  tryInverting(block: Block): boolean {
    const branch = lastOf(block)!;
    const test = testOf(branch);
    const code = this.oppositeOf(test.code, operandOf(test, 0).mode);
    if (code === undefined) return false;
    const { probability } = branch.notes;
    const notes = probability === undefined ? branch.notes : { ...branch.notes, probability: 1 - probability };
    const inverted = this.machine.select(replaced(branch.pattern, test, rtl(code, test.mode, ...test.fields)), notes);
    if (!inverted || this.machine.lengthOf(inverted) > this.machine.lengthOf(branch)) return false;
    block.insns[block.insns.length - 1] = retargeted(inverted, () => block.next!);
    return true;
  }

  /** A block that jumps to itself, split as the target asks. */
  private makeFarModel(table: JumpTable): Block {
    const { machine, func } = this;
    const scratch = machine.registers.reg(machine.registers.scratch, machine.wordMode);
    const block = func.newBlock();
    block.insns = this.emit((emitter) => {
      emitter.move(scratch, rtl('label_ref', machine.wordMode, block.label));
      emitter.named('indirect_jump', [scratch], { table });
    });
    splitInsns(
      machine,
      Object.assign(new RtlFunction(func.module, func.name, func.linkage, func.span), { blocks: [block] }),
    );
    return block;
  }

  private oppositeOf(code: string, mode: string): string | undefined {
    if (!mode.startsWith('CC') || code === 'eq' || code === 'ne') return opposite(code, isFloatMode(mode));
    const kinds = (this.comparisons ??= findComparisons(this.func)).get(mode);
    return kinds?.size === 1 ? opposite(code, kinds.has(true)) : undefined;
  }

  private emit(write: (emitter: Emitter) => void): Insn[] {
    const emitter = new Emitter(this.machine, this.func, this.func.span);
    return emitter.sequence(() => write(emitter)) as Insn[];
  }
}

function findComparisons({ blocks }: RtlFunction): Map<string, Set<boolean>> {
  const kinds = new Map<string, Set<boolean>>();
  for (const { insns } of blocks) {
    for (const { pattern } of insns) {
      const source = singleSetOf(pattern)?.fields[1] as typeof pattern | undefined;
      if (source?.code !== 'compare') continue;
      kinds.set(
        source.mode,
        (kinds.get(source.mode) ?? new Set<boolean>()).add(isFloatMode(operandOf(source, 0).mode)),
      );
    }
  }
  return kinds;
}
