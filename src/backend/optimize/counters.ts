// The counters of loops: word pseudos that each trip changes by a constant.
import { abs } from '../../common/integers';
import { operandOf, withoutSubreg } from '../../rtl/query';
import type { Rtl } from '../../runtime/rtl';
import { opposite, swapped } from '../ir/comparisons';
import { forEachWrite } from '../ir/effects';
import { endsBlock, targetsOf } from '../ir/flow';
import type { Block, Insn } from '../ir/insn';
import { bitsOf, isPseudo, valueOf } from '../ir/values';
import { isInteger, lowMask } from './fold';
import type { FlowGraph } from './graph';
import type { Loop } from './loops';
import { branchOf, testOf } from './rewrite';
import type { Selection } from './selection';
import { constantIn } from './simplify-arithmetic';
import { pseudoIndex, pseudoSetOf, writes } from './traits';
import { countSets } from './usage';
import { Widths } from './widths';

/** How far back from a loop its counter's first value is looked for. */
const MAX_SEARCHED = 64;

/** A loop with no other within it and one way back, which tests a counter against a bound. */
export interface CountedLoop {
  readonly blocks: readonly Block[];
  readonly preheader: Block;
  readonly latch: Block;
  /** The pseudos that the loop sets. */
  readonly changing: ReadonlyMap<Rtl, number>;
  readonly counter: Rtl;
  /** In the latch. It adds `step` to the whole word, since a narrower sum is known not to overflow. */
  readonly increment: Insn;
  readonly step: bigint;
  readonly bound: Rtl;
  /** The comparison of the counter with the bound by which it goes on. */
  readonly relation: string;
  /** The counter is sure to reach the bound exactly, and the loop then ends. */
  readonly endsAtBound: boolean;
}

export interface Knowledge {
  readonly graph: FlowGraph;
  readonly widths: Widths;
  readonly wordMode: string;
  readonly constantOf: (value: Rtl) => bigint | undefined;
}

export function knowledgeOf({ func, machine }: Selection, graph: FlowGraph): Knowledge {
  const sets = countSets(func);
  const constants = new Map<Rtl, bigint | undefined>();
  for (const { insns } of func.blocks) {
    for (const load of insns.map(pseudoSetOf))
      if (load && sets[pseudoIndex(operandOf(load, 0))] === 1)
        constants.set(operandOf(load, 0), valueOf(operandOf(load, 1)));
  }
  const constantOf = (value: Rtl): bigint | undefined => valueOf(value) ?? constants.get(value);
  return { graph, widths: new Widths(func), wordMode: machine.wordMode, constantOf };
}

interface Relation {
  readonly code: string;
  readonly left: Rtl;
  readonly right: Rtl;
}

/** What holds on an edge, both ways round. */
function relationsOn(from: Block, to: Block): Relation[] {
  const branch = branchOf(from);
  if (!branch || targetsOf(branch)[0] === from.next) return [];
  const test = testOf(branch);
  const [left, right] = [operandOf(test, 0), operandOf(test, 1)];
  if (!isInteger(left.mode)) return [];
  const code = from.next === to ? opposite(test.code, false) : test.code;
  return [
    { code, left, right },
    { code: swapped(code), left: right, right: left },
  ];
}

function predecessorsOf({ predecessors, blocks }: FlowGraph, index: number): Block[] {
  const found: Block[] = [];
  predecessors.forEach(index, (from) => found.push(blocks[from]));
  return found;
}

/** The constant that a pseudo holds as the loop starts, if the insns just before show it. */
export function firstValueOf(pseudo: Rtl, preheader: Block, { graph, constantOf }: Knowledge): bigint | undefined {
  const guards = predecessorsOf(graph, preheader.index);
  const insns = [...(guards.length === 1 ? guards[0].insns.slice(-MAX_SEARCHED) : []), ...preheader.insns];
  const set = insns.findLast((insn) => writes(insn, pseudo));
  const source = set && pseudoSetOf(set)?.fields[0] === pseudo ? operandOf(pseudoSetOf(set)!, 1) : undefined;
  return source && constantOf(source);
}

/** Whether the relation by which a loop goes on, `lt` or `gt`, also holds as it starts. */
function holdsAtStart({ code, left, right }: Relation, preheader: Block, knowledge: Knowledge): boolean {
  const { graph, constantOf } = knowledge;
  const [first, bound] = [firstValueOf(left, preheader, knowledge), constantOf(right)];
  if (first !== undefined && bound !== undefined) return code === 'lt' ? first < bound : first > bound;
  const guards = predecessorsOf(graph, preheader.index);
  if (guards.length !== 1 || preheader.insns.some((insn) => writes(insn, right))) return false;
  const isFirst = (value: Rtl): boolean =>
    (first !== undefined && constantOf(value) === first) ||
    (value === left && !preheader.insns.some((insn) => writes(insn, left)));
  const isBound = (value: Rtl): boolean => value === right || (bound !== undefined && constantOf(value) === bound);
  return relationsOn(guards[0], preheader).some(
    (known) => known.code === code && isFirst(known.left) && isBound(known.right),
  );
}

export function asCountedLoop(loop: Loop, knowledge: Knowledge): CountedLoop | undefined {
  const { graph, widths, wordMode } = knowledge;
  const header = graph.blocks[loop.header];
  const entries = loop.height === 1 ? predecessorsOf(graph, loop.header) : [];
  const preheader = graph.blocks[graph.dominator[loop.header]];
  if (entries.length !== 2 || !entries.includes(preheader)) return undefined;
  if (preheader.next !== header || preheader.insns.some(endsBlock)) return undefined;
  const latch = entries.find((block) => block !== preheader)!;
  const blocks = loop.blocks.map((index) => graph.blocks[index]);
  const staysInLoop = graph.successors[latch.index].filter((block) => blocks.includes(block));
  const changing = new Map<Rtl, number>();
  for (const { insns } of blocks)
    for (const insn of insns) forEachWrite(insn, (reg) => changing.set(reg, (changing.get(reg) ?? 0) + 1));

  for (const relation of staysInLoop.length === 1 ? relationsOn(latch, header) : []) {
    const { code, left: counter, right: bound } = relation;
    if (!isPseudo(counter) || counter.mode !== wordMode || changing.get(counter) !== 1) continue;
    if (bound.code !== 'const_int' && (!isPseudo(bound) || changing.has(bound))) continue;
    const increment = latch.insns.find((insn) => pseudoSetOf(insn)?.fields[0] === counter);
    const source = increment && operandOf(pseudoSetOf(increment)!, 1);
    const sum = source?.code === 'sign_extend' ? operandOf(source, 0) : source;
    const step = sum && constantIn(sum, 'plus');
    if (!step || withoutSubreg(operandOf(sum, 0)) !== counter) continue;

    const isStrict = code === (step === 1n ? 'lt' : step === -1n ? 'gt' : '');
    const endsAtBound = isStrict && holdsAtStart(relation, preheader, knowledge);
    const bits = bitsOf(sum.mode);
    const isFarFromEnds = (value: bigint | undefined): boolean =>
      value !== undefined && abs(value) + abs(step) < lowMask(bits - 1);
    const isExact =
      sum.mode === wordMode ||
      (endsAtBound && widths.signed(counter, wordMode) <= bits && widths.signed(bound, wordMode) <= bits) ||
      ((step > 0n ? /^l[te]$/ : /^g[te]$/).test(code) &&
        isFarFromEnds(knowledge.constantOf(bound)) &&
        isFarFromEnds(firstValueOf(counter, preheader, knowledge)));
    if (isExact)
      return {
        blocks,
        preheader,
        latch,
        changing,
        counter,
        increment: increment!,
        step,
        bound,
        relation: code,
        endsAtBound,
      };
  }
  return undefined;
}
