// Combination, after Davidson and Fraser: the sources of one or two insns go into an insn that reads their results,
// and the outcome is kept if the description has an insn for it that is cheaper.
import { forEachChild, operandOf } from '../../rtl/query';
import type { Rtl } from '../../runtime/rtl';
import { forEachRead, singleSetOf } from '../ir/effects';
import type { Block, Insn } from '../ir/insn';
import { isHardRegister, isPseudo, isRegister } from '../ir/values';
import type { FlowGraph } from './graph';
import type { Selection } from './selection';
import { simplify } from './simplify';
import { MAY_TRAP, READS_HARD_REGISTER, READS_PSEUDO, plainSetOf, pseudoIndex, pseudoSetOf, traitsOf } from './traits';
import { countReads } from './usage';
import { UNKNOWN, Versions } from './versions';
import { Widths } from './widths';

/** How often one insn may take in others. */
const MAX_STEPS = 4;

interface Definition {
  readonly pseudo: Rtl;
  readonly source: Rtl;
  readonly insn: Insn;
  readonly block: Block;
}

interface CombineOptions {
  /** Whether a constant in this block may yet leave a loop, so that nothing is saved by merging it into its user. */
  readonly mayHoistFrom?: (block: Block) => boolean;
}

/** The insns that are no longer needed stay, as dead code. */
export function combine(selection: Selection, graph: FlowGraph, options: CombineOptions = {}): void {
  new Combination(selection, graph, options).run();
}

/** In operations. */
function sizeOf(value: Rtl): number {
  if (isRegister(value) || value.code === 'const_int') return 0;
  let size = 1;
  forEachChild(value, (child) => (size += sizeOf(child)));
  return size;
}

function countIn(value: Rtl, pseudo: Rtl, skipsAddresses = false): number {
  if (value.code === 'reg') return value === pseudo ? 1 : 0;
  let count = 0;
  if (!skipsAddresses || value.code !== 'mem')
    forEachChild(value, (child) => (count += countIn(child, pseudo, skipsAddresses)));
  return count;
}

class Combination {
  private readonly versions: Versions;
  private readonly widths: Widths;
  private readonly reads: Int32Array;
  /** By version. */
  private readonly definitions: (Definition | undefined)[] = [];
  private block: Block;

  constructor(
    private readonly selection: Selection,
    graph: FlowGraph,
    private readonly options: CombineOptions,
  ) {
    this.versions = new Versions(selection.func, graph);
    this.widths = new Widths(selection.func);
    this.reads = countReads(selection.func);
    [this.block] = graph.blocks;
  }

  run(): void {
    const { versions, definitions } = this;
    versions.walk((block) => {
      this.block = block;
      const { insns } = block;
      for (let position = 0; position < insns.length; position++) {
        for (let step = 0, better; step < MAX_STEPS && (better = this.improved(insns[position])); step++)
          insns[position] = better;
        const insn = insns[position];
        versions.pass(insn);
        const set = pseudoSetOf(insn);
        const version = set ? versions.of(operandOf(set, 0)) : UNKNOWN;
        while (definitions.length <= versions.latest) definitions.push(undefined);
        if (version !== UNKNOWN)
          definitions[version] = { pseudo: operandOf(set!, 0), source: operandOf(set!, 1), insn, block };
      }
    });
  }

  /** Those of the pseudos that an insn reads whose sources could be worked out here instead. */
  private definitionsFor(insn: Insn): Definition[] {
    const { versions } = this;
    const found: Definition[] = [];
    forEachRead(insn, (reg) => {
      const version = isPseudo(reg) ? versions.of(reg) : UNKNOWN;
      const definition = this.definitions.at(version);
      if (!definition || found.includes(definition) || !versions.isUnchanged(definition.source, version)) return;
      // Its operands would have to live over the call, and they may be more than one.
      if (versions.isOlder(versions.calls, version) || !(traitsOf(definition.source) & READS_PSEUDO))
        found.push(definition);
    });
    return found;
  }

  private improved(insn: Insn): Insn | undefined {
    const set = insn.kind === 'branch' ? singleSetOf(insn.pattern) : plainSetOf(insn);
    if (!set || traitsOf(operandOf(set, 1)) & READS_HARD_REGISTER) return undefined;
    const to = operandOf(set, 0);
    if (to.code !== 'reg' && to.code !== 'mem' && to.code !== 'pc') return undefined;
    let direct = this.definitionsFor(insn);
    if (isHardRegister(to)) direct = direct.filter(({ source }) => !(traitsOf(source) & READS_PSEUDO));
    for (const definition of direct) {
      const better = this.attempt(insn, set, [definition]);
      if (better) return better;
    }
    for (const [index, first] of direct.entries()) {
      if (this.dying(set, [first]).length === 0) continue;
      for (const second of [...direct.slice(index + 1), ...this.definitionsFor(first.insn)]) {
        const better = this.attempt(insn, set, [first, second]);
        if (better) return better;
      }
    }
    return undefined;
  }

  /** Those that nothing would read once they are put into a `set`. */
  private dying(set: Rtl, definitions: readonly Definition[]): Definition[] {
    const dead: Definition[] = [];
    for (const definition of definitions) {
      const { pseudo } = definition;
      const readsLeft =
        this.reads[pseudoIndex(pseudo)] -
        countIn(set, pseudo) -
        (dead.length > 0 ? countIn(dead[0].source, pseudo) : 0);
      if (readsLeft === 0 && this.versions.isSetOnce(pseudo)) dead.push(definition);
    }
    return dead;
  }

  private savingOf({ insn, source, block }: Definition): number {
    if (!(traitsOf(source) & READS_PSEUDO) && this.options.mayHoistFrom?.(block)) return 0;
    const share =
      block.frequency >= this.block.frequency || this.selection.goal.prefersSize
        ? 1
        : block.frequency / this.block.frequency;
    return this.selection.costOf(insn) * share;
  }

  private attempt(insn: Insn, set: Rtl, definitions: readonly Definition[]): Insn | undefined {
    const { selection, widths } = this;
    const dead = this.dying(set, definitions);
    if (definitions.some((one) => !dead.includes(one) && traitsOf(one.source) & MAY_TRAP)) return undefined;
    const replace = (reg: Rtl): Rtl | undefined => definitions.find(({ pseudo }) => pseudo === reg)?.source;
    const to = operandOf(set, 0).code === 'mem' ? simplify(widths, operandOf(set, 0), replace) : operandOf(set, 0);
    const from = simplify(widths, operandOf(set, 1), replace);

    // Without a saving, it is still a step towards one if an address takes it in, or if it cancels out.
    const [{ pseudo, source }] = definitions;
    const isStep =
      definitions.length === 1 &&
      !isRegister(source) &&
      (countIn(set, pseudo, true) === 0 ? this.versions.isSetOnce(pseudo) : sizeOf(from) <= sizeOf(operandOf(set, 1)));
    if (dead.length === 0 && !isStep) return undefined;
    const fresh = selection.selectBest(insn, to, from, widths);
    if (!fresh) return undefined;
    const saving = dead.reduce(
      (sum, one) => sum + this.savingOf(one),
      selection.costOf(insn) - selection.costOf(fresh),
    );
    if (saving < 0 || (saving === 0 && !isStep)) return undefined;

    this.count(fresh, 1);
    for (const old of [insn, ...dead.map((one) => one.insn)]) this.count(old, -1);
    return fresh;
  }

  private count(insn: Insn, step: number): void {
    forEachRead(insn, (reg) => isPseudo(reg) && (this.reads[pseudoIndex(reg)] += step));
  }
}
