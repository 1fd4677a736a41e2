// Gives a pseudo of its own to each web: the sets and reads of a pseudo that values connect.
import { replaced } from '../../rtl/map';
import { registerOf } from '../../rtl/query';
import type { Rtl } from '../../runtime/rtl';
import { forEachRead, forEachWrite } from '../ir/effects';
import type { RtlFunction } from '../ir/function';
import type { Block } from '../ir/insn';
import { isPseudo } from '../ir/values';
import type { FlowGraph } from './graph';
import { withParts } from './rewrite';
import { pseudoIndex } from './traits';
import { UNKNOWN, Versions } from './versions';

interface Mention {
  readonly block: Block;
  readonly position: number;
  readonly pseudo: Rtl;
  readonly version: number;
}

class Partition {
  private readonly leaders: Int32Array;

  constructor(size: number) {
    this.leaders = new Int32Array(size).map((_, index) => index);
  }

  find(member: number): number {
    const { leaders } = this;
    while (leaders[member] !== member) member = leaders[member] = leaders[leaders[member]];
    return member;
  }

  unite(first: number, second: number): void {
    this.leaders[this.find(first)] = this.find(second);
  }
}

/** Afterwards most pseudos are set once, and a set that nothing reads has a pseudo that nothing reads. */
export function splitWebs(func: RtlFunction, graph: FlowGraph): void {
  const versions = new Versions(func, graph);
  const { current, joins } = versions;
  const isSplit = (reg: Rtl): boolean =>
    isPseudo(reg) && !versions.isSetOnce(reg) && !versions.isUnfollowed[pseudoIndex(reg)];
  const mentions: Mention[] = [];
  const read: number[] = [];
  /** Pairs of versions that one insn reads and sets. They stay together, since its pattern may ask for that. */
  const tied: [number, number][] = [];
  /** By block and variable: the versions that arrive at a join. */
  const arrivals = new Map<number, number[]>();
  const arrivalsAt = (block: number, variable: number): number[] => {
    const key = block * current.length + variable;
    return arrivals.get(key) ?? arrivals.set(key, []).get(key)!;
  };
  const joined = new Map<number, readonly number[]>();

  versions.walk((block) => {
    joins.forEach(block.index, (variable) => joined.set(current[variable], arrivalsAt(block.index, variable)));
    let position = 0;
    let first = 0;
    const mention = (pseudo: Rtl): void => {
      if (!isSplit(pseudo)) return;
      const version = versions.of(pseudo);
      for (let at = first; at < mentions.length; at++) {
        if (mentions[at].pseudo !== pseudo) continue;
        if (mentions[at].version !== UNKNOWN) tied.push([mentions[at].version, version]);
        else mentions[at] = { block, position, pseudo, version };
        return;
      }
      mentions.push({ block, position, pseudo, version });
    };
    for (const insn of block.insns) {
      first = mentions.length;
      forEachRead(insn, mention);
      for (let at = first; at < mentions.length; at++) read.push(mentions[at].version);
      versions.pass(insn);
      forEachWrite(insn, mention);
      position++;
    }
    for (const { index } of graph.successors[block.index])
      joins.forEach(
        index,
        (variable) => variable < versions.memory && arrivalsAt(index, variable).push(current[variable]),
      );
  });

  const webs = new Partition(versions.latest + 1);
  for (const [before, after] of tied) webs.unite(before, after);
  for (let version = read.pop(); version !== undefined; version = read.pop()) {
    for (const arrival of joined.get(version) ?? []) {
      if (arrival === UNKNOWN) continue;
      webs.unite(arrival, version);
      read.push(arrival);
    }
    joined.delete(version);
  }
  rename(func, mentions, webs);
}

function rename(func: RtlFunction, mentions: readonly Mention[], webs: Partition): void {
  const names = new Map<number, Rtl>();
  const taken = new Set<Rtl>();
  for (const { block, position, pseudo, version } of mentions) {
    if (version === UNKNOWN) continue;
    let name = names.get(webs.find(version));
    if (!name) {
      names.set(webs.find(version), (name = taken.has(pseudo) ? func.newPseudo(pseudo.mode) : pseudo));
      taken.add(pseudo);
      const extension = func.extensions.get(registerOf(pseudo));
      if (extension) func.extensions.set(registerOf(name), extension);
    }
    if (name !== pseudo)
      block.insns[position] = withParts(block.insns[position], (part) => replaced(part, pseudo, name));
  }
}
