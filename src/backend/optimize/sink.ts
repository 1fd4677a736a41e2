// A variable's first value moves to the edges where it is still there to be used: `r = 0; switch (x) ...`.
import { replaced } from '../../rtl/map';
import { operandOf } from '../../rtl/query';
import type { Rtl } from '../../runtime/rtl';
import { forEachRead } from '../ir/effects';
import type { RtlFunction } from '../ir/function';
import type { Block, Insn } from '../ir/insn';
import { isPseudo } from '../ir/values';
import { edgeFrequency } from './frequency';
import type { FlowGraph } from './graph';
import { copyOf, lastOf, redirect, withRegisters } from './rewrite';
import type { Selection } from './selection';
import { pseudoSetOf, writes } from './traits';
import { UNKNOWN, Versions } from './versions';

const MAX_JOINS = 2;
/** The share of its runs that an insn must lose to be worth moving. */
const MIN_SAVING = 0.1;

interface Load {
  readonly block: Block;
  readonly insn: Insn;
  /** The insns that read it before any join. */
  readonly readers: (readonly [block: Block, position: number])[];
  /** By each join that its value reaches, the blocks that it comes from. */
  readonly arrivals: Map<Block, Block[]>;
}

/** Those of constants that nothing reads before a join, and those of pseudos that never change. */
function findLoads(func: RtlFunction, graph: FlowGraph): Iterable<Load> {
  const versions = new Versions(func, graph);
  const loads = new Map<number, Load>();
  const isSteady = (source: Rtl): boolean =>
    source.code === 'const_int' || (isPseudo(source) && versions.isSetOnce(source) && versions.of(source) !== UNKNOWN);
  versions.walk((block) => {
    for (const [position, insn] of block.insns.entries()) {
      const set = pseudoSetOf(insn);
      forEachRead(insn, (reg) => {
        const load = isPseudo(reg) ? loads.get(versions.of(reg)) : undefined;
        if (load && isPseudo(operandOf(load.insn.pattern, 1)) && (set?.fields[0] === reg || !writes(insn, reg)))
          load.readers.push([block, position]);
        else if (load) loads.delete(versions.of(reg));
      });
      versions.pass(insn);
      if (set !== insn.pattern || !isSteady(operandOf(set, 1)) || versions.isSetOnce(operandOf(set, 0))) continue;
      const version = versions.of(operandOf(set, 0));
      if (version !== UNKNOWN) loads.set(version, { block, insn, readers: [], arrivals: new Map() });
    }
    for (const join of graph.successors[block.index]) {
      versions.joins.forEach(join.index, (variable) => {
        const arrivals = loads.get(versions.current[variable])?.arrivals;
        if (arrivals) (arrivals.get(join) ?? arrivals.set(join, []).get(join)!).push(block);
      });
    }
  });
  return loads.values();
}

/** A new block on an edge ends in a jump, unless a return can be copied there. */
function costOf({ arrivals }: Load, graph: FlowGraph): number {
  let cost = 0;
  for (const [join, sources] of arrivals) {
    for (const from of sources) {
      const needsJump = graph.successors[from.index].length > 1 && lastOf(join)?.kind !== 'return';
      cost += join.isAddressTaken ? Infinity : edgeFrequency(from, join) * (needsJump ? 2 : 1);
    }
  }
  return cost;
}

function withSourceOf(copy: Rtl, insn: Insn, selection: Selection): Insn | undefined {
  const [variable, source] = [operandOf(copy, 0), operandOf(copy, 1)];
  if (!writes(insn, variable)) return withRegisters(insn, (reg) => (reg === variable ? source : undefined));
  return selection.select(insn, variable, replaced(operandOf(pseudoSetOf(insn)!, 1), variable, source));
}

/** Gives up, with no harm done, at a reader that must read the register that it sets. */
function tryBypassing({ insn, readers }: Load, selection: Selection): boolean {
  return readers.every(([{ insns }, position]) => {
    const fresh = withSourceOf(insn.pattern, insns[position], selection);
    if (fresh) insns[position] = fresh;
    return fresh !== undefined;
  });
}

export function sinkFirstValues(selection: Selection, graph: FlowGraph): void {
  const { func } = selection;
  const loads = [...findLoads(func, graph)].filter(
    (load) =>
      load.arrivals.size <= MAX_JOINS &&
      costOf(load, graph) < load.block.frequency * (1 - MIN_SAVING) &&
      tryBypassing(load, selection),
  );
  const sunk = new Set(loads.map(({ insn }) => insn));
  /** By a block and a join after it: the first of the new blocks between them. */
  const detours = new Map<Block, Map<Block, Block>>();
  const added: Block[] = [];
  for (const { insn, arrivals } of loads) {
    for (const [join, sources] of arrivals) {
      // Edges that have gone the same way so far go on sharing.
      const byOnward = new Map<Block, Block>();
      for (const from of sources) {
        const ways = detours.get(from) ?? detours.set(from, new Map()).get(from)!;
        const onward = ways.get(join) ?? join;
        if (!byOnward.has(onward)) {
          added.push(Object.assign(func.newBlock(), { insns: [copyOf(insn)], next: onward }));
          byOnward.set(onward, added.at(-1)!);
        }
        ways.set(join, byOnward.get(onward)!);
      }
    }
  }
  for (const block of new Set(loads.map((load) => load.block)))
    block.insns = block.insns.filter((insn) => !sunk.has(insn));
  for (const [from, ways] of detours) redirect(from, (old) => ways.get(old) ?? old);
  func.blocks = func.blocks.concat(added);
}
