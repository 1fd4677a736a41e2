// Writes a decision tree as insns.
import { operandOf } from '../../../rtl/query';
import type { Rtl } from '../../../runtime/rtl';
import { branch } from '../../emit/branches';
import { isInsn, type Emitter } from '../../emit/emitter';
import { opposite } from '../../ir/comparisons';
import type { Block } from '../../ir/insn';
import { constant, valueOf } from '../../ir/values';
import { sizeOf, type Cluster, type Decision, type Test } from '../plan/types';
import { branchOnBit } from './elements';
import { emitSlot } from './hash';
import type { IndexRegister } from './index-register';
import { emitLookup } from './lookup';
import { emitSearch } from './search';
import { emitTable, newTable, tryCasesi } from './table';

/** What the test just before has left in a register. */
interface AtHand {
  /** That of the cluster that it tested for. */
  readonly offset?: Rtl;
  readonly compared?: { readonly value: bigint; readonly operand: Rtl };
}

class TreeWriter {
  constructor(
    private readonly emitter: Emitter,
    private readonly index: IndexRegister,
  ) {}

  write(decision: Decision, atHand: AtHand = {}): void {
    if (decision.kind !== 'test') return this.writeCluster(decision, atHand.offset);
    const { test, probability, yes, no } = decision;
    // The branch goes straight to a target if it can, and otherwise to the less likely side.
    const isYesPlain = yes.kind === 'range';
    const branchesOnYes =
      isYesPlain === (no.kind === 'range') ? probability < 0.5 && test.code !== 'within' : isYesPlain;
    const [far, near] = branchesOnYes ? [yes, no] : [no, yes];
    const label = far.kind === 'range' ? far.target : this.emitter.func.newBlock();
    const taken = branchesOnYes ? probability : 1 - probability;
    if (test.code !== 'within' || !this.tryCheckedTable(near === yes ? yes : undefined, label, taken)) {
      const left = this.writeTest(test, branchesOnYes, label, taken, atHand);
      this.write(near, near === yes || test.code !== 'within' ? left : {});
    }
    if (far.kind === 'range') return;
    this.emitter.place(label);
    this.write(far);
  }

  private writeTest(test: Test, holds: boolean, target: Block, probability: number, { compared }: AtHand): AtHand {
    const { emitter, index } = this;
    if (test.code === 'within') {
      const left = index.offsetIn(test);
      const right = constant(test.high - test.low, index.mode);
      branch(emitter, { code: holds ? 'leu' : 'gtu', mode: index.mode, left, right }, target, probability);
      return { offset: left };
    }
    const { code, value } = test;
    const right = compared?.value === value ? compared.operand : index.constant(value);
    const links = emitter.sequence(() =>
      index.branch(holds ? code : opposite(code, false), right, target, probability),
    );
    emitter.append(links);
    const loaded = links.length === 2 && isInsn(links[0]) ? links[0].pattern : undefined;
    const isLoaded =
      loaded?.code === 'set' && valueOf(operandOf(loaded, 1)) === valueOf(right) && right.code === 'const_int';
    return { compared: { value, operand: isLoaded ? operandOf(loaded, 0) : right } };
  }

  /** `casesi` has a range check of its own. */
  private tryCheckedTable(inside: Decision | undefined, target: Block, probability: number): boolean {
    const { emitter } = this;
    const { index, mode } = this.index.narrow;
    if (inside?.kind !== 'table' || mode !== 'SI' || emitter.machine.codeOf('casesi') === undefined) return false;
    return tryCasesi(emitter, newTable(emitter, inside.entries), index, inside.low, { target, probability });
  }

  private writeCluster(cluster: Cluster, known: Rtl | undefined): void {
    const { emitter } = this;
    if (cluster.kind === 'range') return emitter.goto(cluster.target);
    if (cluster.kind === 'hash')
      return this.writeCluster(cluster.found, emitSlot(emitter, this.index, cluster.hash, cluster.miss));
    if (cluster.kind === 'search')
      return this.writeCluster(cluster.found, emitSearch(emitter, this.index, cluster.starts));
    const offset = known ?? this.index.offsetIn(cluster);
    if (cluster.kind === 'lookup') return emitLookup(emitter, cluster, offset);
    if (cluster.kind === 'bits') {
      for (const test of cluster.tests) branchOnBit(emitter, offset, sizeOf(cluster), test);
      return emitter.goto(cluster.rest);
    }
    emitTable(emitter, cluster.entries, offset);
  }
}

export function emitTree(emitter: Emitter, index: IndexRegister, tree: Decision): void {
  new TreeWriter(emitter, index).write(tree);
}
