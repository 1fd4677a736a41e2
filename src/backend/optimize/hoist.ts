// Moves what does not change in a loop to the block before it, as far as there are registers to keep it in.
import { operandOf } from '../../rtl/query';
import type { Rtl } from '../../runtime/rtl';
import { forEachRead, forEachWrite } from '../ir/effects';
import { endsBlock } from '../ir/flow';
import type { Block, Insn } from '../ir/insn';
import { isLocal, isPseudo } from '../ir/values';
import { isExtension } from './fold';
import type { FlowGraph } from './graph';
import { encloses, type Loop, type Loops } from './loops';
import { Pressure } from './pressure';
import type { Selection } from './selection';
import { MAY_TRAP, READS_MEMORY, isPure, pseudoIndex, pseudoSetOf, traitsOf } from './traits';
import { expressionKey } from './values';
import { UNKNOWN, Versions } from './versions';

/** Loops with more levels within them are left alone, since an insn is looked at again at each level. */
const MAX_HEIGHT = 8;

/** The insns of a loop that work out one value. */
interface Invariant {
  readonly pseudo: Rtl;
  readonly insn: Insn;
  readonly places: (readonly [block: Block, position: number])[];
  readonly operands: readonly Invariant[];
  frequency: number;
  /** Something that stays in the loop reads it. */
  needsRegister: boolean;
  isChosen: boolean;
}

export function hoistInvariants(selection: Selection, graph: FlowGraph, loops: Loops): void {
  const hoisting = new Hoisting(selection, graph, loops);
  for (const loop of loops.all) if (loop.height <= MAX_HEIGHT) hoisting.hoistFrom(loop);
}

class Hoisting {
  private readonly versions: Versions;
  private readonly pressure: Pressure;
  /** By pseudo: the block that sets it, and whether it is read where no set dominates. */
  private readonly homes: Int32Array;
  private readonly isReadUnset: Uint8Array;

  constructor(
    private readonly selection: Selection,
    private readonly graph: FlowGraph,
    private readonly loops: Loops,
  ) {
    const versions = (this.versions = new Versions(selection.func, graph));
    this.pressure = new Pressure(selection.machine);
    this.homes = new Int32Array(versions.memory);
    this.isReadUnset = new Uint8Array(versions.memory);
    versions.walk(({ insns, index }) => {
      const noteRead = (reg: Rtl): void => {
        if (isPseudo(reg) && versions.of(reg) === UNKNOWN) this.isReadUnset[pseudoIndex(reg)] = 1;
      };
      const noteWrite = (reg: Rtl): void => void (isPseudo(reg) && (this.homes[pseudoIndex(reg)] = index));
      for (const insn of insns) {
        forEachRead(insn, noteRead);
        forEachWrite(insn, noteWrite);
        versions.pass(insn);
      }
    });
  }

  hoistFrom(loop: Loop): void {
    const { graph, selection, versions } = this;
    const header = graph.blocks[loop.header];
    const preheader = graph.blocks[graph.dominator[loop.header]];
    const changing = new Set<number>();
    versions.joins.forEach(loop.header, (variable) => changing.add(variable));
    const { invariants, kept } = this.findInvariants(loop, changing);
    const room = this.pressure.roomIn(loop, kept, changing.has(versions.calls));
    if (header.isAddressTaken || preheader.next !== header || preheader.insns.some(endsBlock)) return;

    const gainOf = ({ frequency, insn }: Invariant): number =>
      (frequency - preheader.frequency) * selection.costOf(insn);
    for (const invariant of invariants.filter((one) => gainOf(one) > 0).sort((a, b) => gainOf(b) - gainOf(a))) {
      if (!invariant.needsRegister || !room.take(invariant.pseudo)) continue;
      const waiting = [invariant];
      for (let one = waiting.pop(); one; one = waiting.pop()) {
        if (!one.isChosen) waiting.push(...one.operands);
        one.isChosen = true;
      }
    }
    this.move(
      invariants.filter(({ isChosen }) => isChosen),
      preheader,
    );
  }

  private move(invariants: readonly Invariant[], preheader: Block): void {
    const moved = new Set<Insn>();
    const blocks = new Set<Block>();
    for (const { pseudo, insn, places } of invariants) {
      for (const [block, position] of places) {
        const old = block.insns[position];
        const to = operandOf(pseudoSetOf(old)!, 0);
        // A copy goes too, since other insns that move may read it.
        preheader.insns.push(old === insn ? insn : (this.selection.select(old, to, pseudo) ?? old));
        this.homes[pseudoIndex(to)] = preheader.index;
        moved.add(old);
        blocks.add(block);
      }
    }
    for (const block of blocks) block.insns = block.insns.filter((insn) => !moved.has(insn));
  }

  /** Each comes after its operands. `kept` has the other pseudos that must last the whole loop. */
  private findInvariants(loop: Loop, changing: ReadonlySet<number>): { invariants: Invariant[]; kept: Set<Rtl> } {
    const { versions } = this;
    const byKey = new Map<string, Invariant>();
    const byPseudo = new Map<Rtl, Invariant>();
    const kept = new Set<Rtl>();
    const isFixed = (variable: number): boolean => !changing.has(variable) && !versions.isUnfollowed[variable];
    const isFromOutside = (pseudo: Rtl): boolean =>
      versions.isSetOnce(pseudo)
        ? !encloses(loop, this.loops.innermost[this.homes[pseudoIndex(pseudo)]])
        : isFixed(pseudoIndex(pseudo));
    const keyOfPseudo = (pseudo: Rtl): string | undefined =>
      byPseudo.has(pseudo) || isFromOutside(pseudo)
        ? `${pseudoIndex(byPseudo.get(pseudo)?.pseudo ?? pseudo)}`
        : undefined;
    const noteRead = (reg: Rtl): void => {
      const invariant = byPseudo.get(reg);
      if (invariant) invariant.needsRegister = true;
      else if (isPseudo(reg) && (changing.has(pseudoIndex(reg)) || isFromOutside(reg))) kept.add(reg);
    };

    for (const index of loop.blocks) {
      const block = this.graph.blocks[index];
      block.insns.forEach((insn, position) => {
        const set = this.movableSetOf(insn);
        const isSafe = set && this.isSafe(operandOf(set, 1), isFixed(versions.memory), index === loop.header, byPseudo);
        const key = isSafe ? expressionKey(operandOf(set, 1), keyOfPseudo) : undefined;
        if (key === undefined) return forEachRead(insn, noteRead);
        const pseudo = operandOf(set!, 0);
        let invariant = byKey.get(pseudo.mode + key);
        if (!invariant) {
          const operands: Invariant[] = [];
          forEachRead(insn, (reg) => byPseudo.has(reg) && operands.push(byPseudo.get(reg)!));
          invariant = { pseudo, insn, places: [], operands, frequency: 0, needsRegister: false, isChosen: false };
          byKey.set(pseudo.mode + key, invariant);
        }
        invariant.places.push([block, position]);
        invariant.frequency += block.frequency;
        byPseudo.set(pseudo, invariant);
      });
    }
    // One that no insn here reads is for a loop within, or for later.
    const operands = new Set([...byKey.values()].flatMap((invariant) => invariant.operands));
    for (const invariant of byKey.values()) invariant.needsRegister ||= !operands.has(invariant);
    return { invariants: [...byKey.values()], kept };
  }

  private movableSetOf(insn: Insn): Rtl | undefined {
    const set = pseudoSetOf(insn);
    if (!set || !isPure(set) || !this.versions.isSetOnce(operandOf(set, 0))) return undefined;
    let isAlone = true;
    forEachWrite(insn, (reg) => (isAlone &&= reg === operandOf(set, 0) || !isPseudo(reg)));
    const mayMove = isAlone && !this.isReadUnset[pseudoIndex(operandOf(set, 0))];
    return mayMove && (insn.pattern === set || this.selection.mayClobber(insn)) ? set : undefined;
  }

  /** What can trap moves only if the loop is sure to get to it, or if it loads the start of this file's own data. */
  private isSafe(
    source: Rtl,
    isMemoryFixed: boolean,
    isInHeader: boolean,
    known: ReadonlyMap<Rtl, Invariant>,
  ): boolean {
    const traits = traitsOf(source);
    if (traits & READS_MEMORY && !isMemoryFixed) return false;
    if (!(traits & MAY_TRAP) || (isInHeader && isMemoryFixed)) return true;
    const loaded = isExtension(source) ? operandOf(source, 0) : source;
    return loaded.code === 'mem' && this.isOwnData(operandOf(loaded, 0), known);
  }

  private isOwnData(address: Rtl, known: ReadonlyMap<Rtl, Invariant>): boolean {
    if (address.code === 'lo_sum') return this.isOwnData(operandOf(address, 1), known);
    const insn = known.get(address)?.insn;
    if (insn) return this.isOwnData(operandOf(pseudoSetOf(insn)!, 1), known);
    return address.code === 'symbol_ref' && isLocal(address);
  }
}
