// Induction variables: `base + i * k` in a loop becomes a pointer that steps with the counter, and may replace it.
import { rtl } from '../../rtl/make';
import { replaced } from '../../rtl/map';
import { operandOf } from '../../rtl/query';
import type { Rtl } from '../../runtime/rtl';
import { Emitter, isInsn } from '../emit/emitter';
import { binary } from '../emit/operations';
import { forEachRead, singleSetOf } from '../ir/effects';
import type { Block, Insn } from '../ir/insn';
import { PC, bitsOf, constant, isPseudo, set } from '../ir/values';
import { asCountedLoop, knowledgeOf, type CountedLoop, type Knowledge } from './counters';
import type { FlowGraph } from './graph';
import type { Loops } from './loops';
import { branchOf, testOf } from './rewrite';
import type { Selection } from './selection';
import { constantIn } from './simplify-arithmetic';
import { pseudoIndex, pseudoSetOf } from './traits';
import { countReads } from './usage';

/** Each takes a register. */
const MAX_POINTERS = 6;
/** So small that no count in half a word makes a pointer wrap around. */
const MAX_FACTOR = 1024n;

/** An insn that sets a pseudo to `base + counter * factor`. */
interface Derivation {
  readonly block: Block;
  readonly insn: Insn;
  readonly base: Rtl;
  readonly factor: bigint;
  /** The counter, or the pseudo that holds it scaled. */
  readonly index: Rtl;
}

export function reduceInductions(selection: Selection, graph: FlowGraph, loops: Loops): void {
  const [known, reads] = [knowledgeOf(selection, graph), countReads(selection.func)];
  for (const loop of loops.all) {
    const counted = asCountedLoop(loop, known);
    if (counted) reduce(selection, counted, known, reads);
  }
}

function factorOf(product: Rtl, { constantOf }: Knowledge): bigint | undefined {
  const count = constantIn(product, 'ashift');
  if (count !== undefined) return 1n << count;
  return product.code === 'mult' ? constantOf(operandOf(product, 1)) : undefined;
}

function findDerivations({ blocks, counter, changing, increment }: CountedLoop, known: Knowledge): Derivation[] {
  const derivations: Derivation[] = [];
  for (const block of blocks) {
    /** By the pseudos that now hold the counter scaled. */
    const factors = new Map<Rtl, bigint>([[counter, 1n]]);
    for (const insn of block.insns) {
      const [to, from] = (pseudoSetOf(insn)?.fields ?? []) as (Rtl | undefined)[];
      if (insn === increment) break;
      if (!to || !from) continue;
      const factor = operandOf(from, 0) === counter && changing.get(to) === 1 ? factorOf(from, known) : undefined;
      if (factor !== undefined && factor > 0n && factor <= MAX_FACTOR) factors.set(to, factor);
      if (from.code !== 'plus') continue;
      const operands = [operandOf(from, 0), operandOf(from, 1)];
      const [index, base] = factors.has(operands[0]) ? operands : operands.toReversed();
      if (factors.has(index) && isPseudo(base) && !changing.has(base))
        derivations.push({ block, insn, base, factor: factors.get(index)!, index });
    }
  }
  return derivations;
}

function reduce(selection: Selection, loop: CountedLoop, known: Knowledge, reads: Int32Array): void {
  const { machine, func } = selection;
  const { counter, latch, preheader, increment, bound } = loop;
  const { mode } = counter;
  const all = findDerivations(loop, known);
  const readsOf = (pseudo: Rtl): number => reads[pseudoIndex(pseudo)];
  // The pointers step on every trip, so nothing is saved unless a product or the counter goes.
  const derivations =
    all.length > MAX_POINTERS || all.some(({ block }) => block.frequency < latch.frequency * 0.9) ? [] : all;
  const indexes = new Set(derivations.map(({ index }) => index));
  const usersOf = (pseudo: Rtl): number => derivations.filter(({ index }) => index === pseudo).length;
  const freed = [...indexes].filter((index) => index !== counter && readsOf(index) === usersOf(index));
  const branch = branchOf(latch)!;
  let ownReads = usersOf(counter) + freed.length;
  for (const insn of [increment, branch]) forEachRead(insn, (reg) => reg === counter && ownReads++);
  const isCounterFreed = derivations.length > 0 && ownReads === readsOf(counter) && canTestPointer(loop, known);
  const chosen = derivations.filter(({ index }) => isCounterFreed || freed.includes(index));

  const emitter = new Emitter(machine, func, increment.notes.span);
  const emit = (write: () => void): Insn[] => emitter.sequence(write).filter(isInsn);
  const addressAt = (index: Rtl, { base, factor }: Derivation): Rtl =>
    binary(emitter, 'plus', mode, base, binary(emitter, 'mult', mode, emitter.force(index, mode), constant(factor)));
  // The end is worked out first, so that a pointer can have the register of its base.
  const starts: Insn[] = [];
  let readersLeft = derivations.length + 1;
  for (const derivation of chosen) {
    const { block, insn, factor } = derivation;
    const pointer = func.newPseudo(mode);
    const copy = selection.select(insn, operandOf(pseudoSetOf(insn)!, 0), pointer);
    const step = machine.select(
      set(pointer, rtl('plus', mode, pointer, constant(loop.step * factor, mode))),
      increment.notes,
    );
    if (!copy || !step) continue;
    starts.push(...emit(() => emitter.move(pointer, addressAt(counter, derivation))));
    block.insns[block.insns.indexOf(insn)] = copy;
    latch.insns.splice(latch.insns.indexOf(increment), 0, step);
    readersLeft--;
    if (!isCounterFreed || derivation !== chosen[0]) continue;
    const end = func.newPseudo(mode);
    const test = rtl(latch.next === loop.blocks[0] ? 'eq' : 'ne', 'VOID', pointer, end);
    const byPointer = selection.select(
      branch,
      PC,
      replaced(operandOf(singleSetOf(branch.pattern)!, 1), testOf(branch), test),
    );
    if (!byPointer) continue;
    preheader.insns.push(...emit(() => emitter.move(end, addressAt(bound, derivation))));
    latch.insns[latch.insns.length - 1] = byPointer;
    readersLeft--;
  }
  preheader.insns.push(...starts);
  if (readersLeft === 0) latch.insns.splice(latch.insns.indexOf(increment), 1);
}

/** A pointer that wrapped around would meet its end too soon. A loop with no other way out cannot run that long. */
function canTestPointer(
  { blocks, latch, counter, bound, endsAtBound }: CountedLoop,
  { widths, graph }: Knowledge,
): boolean {
  const members = new Set(blocks);
  const isShort = [counter, bound].every((value) => widths.signed(value, counter.mode) <= bitsOf(counter.mode) / 2);
  const mayLeave = (block: Block): boolean =>
    block.insns.some(({ kind }) => kind === 'call' || kind === 'asm') ||
    (block !== latch && graph.successors[block.index].some((successor) => !members.has(successor)));
  return endsAtBound && singleSetOf(branchOf(latch)!.pattern) !== undefined && (isShort || !blocks.some(mayLeave));
}
