// Propagates constants and copies, shares common subexpressions and settles branches, in a walk of the dominator tree.
import { replaced } from '../../rtl/map';
import { nodesOf, operandOf } from '../../rtl/query';
import { rtlEqual } from '../../runtime/match';
import type { Rtl } from '../../runtime/rtl';
import { singleSetOf } from '../ir/effects';
import { targetsOf } from '../ir/flow';
import type { Block, Insn } from '../ir/insn';
import { isPseudo, isRegister, valueOf } from '../ir/values';
import { settleBranch } from './clean-flow';
import { isExtension, isInteger } from './fold';
import type { FlowGraph } from './graph';
import { branchOf, testOf, withRegisters } from './rewrite';
import { SIMPLE_COST, type Selection } from './selection';
import { extended, simplify } from './simplify';
import { negated } from './simplify-arithmetic';
import { MAY_TRAP, READS_MEMORY, READS_PSEUDO, isPure, plainSetOf, traitsOf } from './traits';
import { Values } from './values';
import { Versions } from './versions';
import { Widths } from './widths';

/** Anything cheaper is worked out again after a call, since keeping it takes a register that must be saved. */
const WORTH_SAVING = 3 * SIMPLE_COST;

/** It holds in the blocks that `block` dominates. */
interface Fact<Value> {
  readonly block: number;
  readonly value: Value;
}

export function propagate(selection: Selection, graph: FlowGraph): void {
  new Propagation(selection, graph).run();
}

class Propagation {
  private readonly versions: Versions;
  private readonly values: Values;
  private readonly widths: Widths;
  /** From branches: the constants that values equal, by number, and the outcomes of tests, by key. */
  private readonly equalities = new Map<number, Fact<Rtl>>();
  private readonly outcomes = new Map<string, Fact<boolean>>();
  private block = 0;

  constructor(
    private readonly selection: Selection,
    private readonly graph: FlowGraph,
  ) {
    this.versions = new Versions(selection.func, graph);
    this.values = new Values(this.versions);
    this.widths = new Widths(selection.func);
  }

  run(): void {
    this.versions.walk((block) => {
      this.block = block.index;
      this.learnFromEdge(block);
      const { insns } = block;
      for (let position = 0; position < insns.length; position++) {
        const insn = (insns[position] = withRegisters(insns[position], this.originalOf));
        if (insn.kind === 'branch') this.visitBranch(block, insn);
        else if (plainSetOf(insn)) insns[position] = this.visitSet(insn);
        else this.versions.pass(insn);
      }
    });
  }

  /** A copy to a pseudo that has other sets would stay anyway, and its source would only live longer. */
  private readonly originalOf = (reg: Rtl): Rtl | undefined => {
    const source = isPseudo(reg) && this.versions.isSetOnce(reg) ? this.values.sourceOf(reg) : undefined;
    if (!source || !isRegister(source)) return undefined;
    return source.code === 'reg' || (isInteger(source.mode) && isInteger(operandOf(source, 0).mode))
      ? source
      : undefined;
  };

  private readonly constantOf = (reg: Rtl): Rtl | undefined =>
    isPseudo(reg) && isInteger(reg.mode)
      ? (this.values.constantOf(reg) ?? this.recall(this.equalities.get(this.values.numberOf(reg))))
      : undefined;

  private recall<Value>(fact: Fact<Value> | undefined): Value | undefined {
    return fact && this.graph.dominates(fact.block, this.block) ? fact.value : undefined;
  }

  private learnFromEdge({ index }: Block): void {
    const { predecessors, blocks } = this.graph;
    const from = index === 0 || predecessors.hasSeveral(index) ? undefined : blocks[predecessors.latest(index)];
    const branch = from && branchOf(from);
    if (!branch || !singleSetOf(branch.pattern) || targetsOf(branch)[0] === from.next) return;
    const test = testOf(branch);
    if (traitsOf(test) !== READS_PSEUDO) return;
    const isTaken = targetsOf(branch)[0].index === index;
    const key = this.values.keyOf(test);
    if (key === undefined) return;
    this.outcomes.set(key, { block: index, value: isTaken });
    const [left, right] = [operandOf(test, 0), operandOf(test, 1)];
    const value = right.code === 'const_int' ? right : this.constantOf(right);
    if (value && isPseudo(left) && test.code === (isTaken ? 'eq' : 'ne'))
      this.equalities.set(this.values.numberOf(left), { block: index, value });
  }

  private outcomeOf(test: Rtl): boolean | undefined {
    const key = traitsOf(test) === READS_PSEUDO ? this.values.keyOf(test) : undefined;
    if (key === undefined) return undefined;
    const outcome = this.recall(this.outcomes.get(key));
    if (outcome !== undefined) return outcome;
    const opposite = this.recall(this.outcomes.get(this.values.keyOf(negated(test, test.mode))!));
    return opposite === undefined ? undefined : !opposite;
  }

  private visitBranch(block: Block, branch: Insn): void {
    const set = singleSetOf(branch.pattern);
    if (set && isPure(testOf(branch))) {
      const test = testOf(branch);
      const simpler = simplify(this.widths, test, this.constantOf);
      const outcome = simpler.code === 'const_int' ? valueOf(simpler) !== 0n : this.outcomeOf(test);
      if (outcome !== undefined) return settleBranch(block, outcome);
      if (!rtlEqual(simpler, test))
        block.insns[block.insns.length - 1] =
          this.cheaper(branch, operandOf(set, 0), replaced(operandOf(set, 1), test, simpler)) ?? branch;
    }
    this.versions.pass(branch);
  }

  private cheaper(insn: Insn, to: Rtl, from: Rtl, allowance = 0): Insn | undefined {
    const { selection } = this;
    const fresh = selection.selectBest(insn, to, from, this.widths);
    return fresh && selection.costOf(fresh) <= selection.costOf(insn) + allowance ? fresh : undefined;
  }

  private visitSet(original: Insn): Insn {
    const { values, versions } = this;
    let insn = this.folded(original);
    const set = plainSetOf(insn)!;
    const to = operandOf(set, 0);
    let from = operandOf(set, 1);
    const key = isPseudo(to) && !isRegister(from) && isPure(from) ? values.keyOf(from) : undefined;
    const shared = key === undefined ? undefined : this.shared(insn, to, from, to.mode + key);
    if (shared) [insn, from] = [shared, operandOf(plainSetOf(shared)!, 1)];
    const previous = versions.current[versions.memory];
    versions.pass(insn);
    if (to.code === 'mem') values.noteStore(to, from, previous);
    if (!isPseudo(to)) return insn;
    if (from.code === 'const_int' || isRegister(from)) values.noteCopy(to, from);
    if (key !== undefined && !shared) values.noteHolder(to.mode + key, to);
    return insn;
  }

  private folded(insn: Insn): Insn {
    const set = plainSetOf(insn)!;
    const [to, from] = [operandOf(set, 0), operandOf(set, 1)];
    if (!(traitsOf(from) & READS_PSEUDO)) return insn;
    // A copy is better than a constant that only a branch has shown it to be.
    if (from.code === 'reg' && !this.values.constantOf(from)) return insn;
    const simpler = simplify(this.widths, from, this.constantOf);
    if (rtlEqual(simpler, from)) return insn;
    // A large constant is dearer than most operations, but frees their operands.
    const isFolded = simpler.code === 'const_int' && to.code === 'reg';
    return this.cheaper(insn, to, simpler, isFolded ? SIMPLE_COST : 0) ?? insn;
  }

  /** An insn that takes the value from where it already is. */
  private shared(insn: Insn, to: Rtl, from: Rtl, key: string): Insn | undefined {
    const { values, versions, selection } = this;
    const traits = traitsOf(from);
    let holder = values.holderOf(key);
    if (traits & READS_MEMORY) {
      for (const mem of nodesOf(from, ({ code }) => code === 'mem')) {
        const { version, value } = values.lastChangeOf(mem);
        if (holder && holder.version < version) holder = undefined;
        const isLoad = from === mem || (isExtension(from) && operandOf(from, 0) === mem);
        if (holder || !value || !isLoad) continue;
        return this.cheaper(
          insn,
          to,
          from === mem ? value : extended(this.widths, from.code, value, mem.mode, from.mode),
        );
      }
    }
    if (!holder) return undefined;
    const cost = selection.costOf(insn);
    if (cost < WORTH_SAVING && !versions.isOlder(versions.calls, holder.version)) return undefined;
    const staysAnyway = !versions.isSetOnce(to) && !(traits & (READS_PSEUDO | MAY_TRAP)) && cost <= SIMPLE_COST;
    return staysAnyway ? undefined : selection.select(insn, to, holder.pseudo);
  }
}
