// A variable's first, constant value moves to the edges where it is still there to be used: `r = 0; switch (x) ...`.
import { operandOf } from '../../rtl/query';
import type { Rtl } from '../../runtime/rtl';
import { forEachRead } from '../ir/effects';
import type { RtlFunction } from '../ir/function';
import type { Block, Insn } from '../ir/insn';
import { isPseudo } from '../ir/values';
import { edgeFrequency } from './frequency';
import type { FlowGraph } from './graph';
import { copyOf, lastOf, redirect } from './rewrite';
import { pseudoSetOf } from './traits';
import { UNKNOWN, Versions } from './versions';

const MAX_JOINS = 2;
/** The share of its runs that an insn must lose to be worth moving. */
const MIN_SAVING = 0.1;

interface Load {
  readonly block: Block;
  readonly insn: Insn;
  /** By each join that its value reaches, the blocks that it comes from. */
  readonly arrivals: Map<Block, Block[]>;
}

/** Those whose values nothing reads before a join. */
function findLoads(func: RtlFunction, graph: FlowGraph): Iterable<Load> {
  const versions = new Versions(func, graph);
  const loads = new Map<number, Load>();
  const noteRead = (reg: Rtl): void => void (isPseudo(reg) && loads.delete(versions.of(reg)));
  versions.walk((block) => {
    for (const insn of block.insns) {
      forEachRead(insn, noteRead);
      versions.pass(insn);
      const set = pseudoSetOf(insn);
      if (set !== insn.pattern || operandOf(set, 1).code !== 'const_int' || versions.isSetOnce(operandOf(set, 0)))
        continue;
      const version = versions.of(operandOf(set, 0));
      if (version !== UNKNOWN) loads.set(version, { block, insn, arrivals: new Map() });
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

export function sinkConstants(func: RtlFunction, graph: FlowGraph): void {
  const loads = [...findLoads(func, graph)].filter(
    (load) => load.arrivals.size <= MAX_JOINS && costOf(load, graph) < load.block.frequency * (1 - MIN_SAVING),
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
