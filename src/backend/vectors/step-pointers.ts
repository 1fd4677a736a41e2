// In a vector loop, `base + counter` becomes a pointer that steps, if its access can do the stepping and the counter goes.
import { rtl } from '../../rtl/make';
import { mapChildren } from '../../rtl/map';
import { contains, nodesOf, operandOf } from '../../rtl/query';
import type { Rtl } from '../../runtime/rtl';
import { Emitter, isInsn } from '../emit/emitter';
import { binary } from '../emit/operations';
import { forEachRead, forEachWrite, singleSetOf } from '../ir/effects';
import { endsBlock } from '../ir/flow';
import type { Block, Insn } from '../ir/insn';
import { isPseudo, set, splitOffset } from '../ir/values';
import type { FlowGraph } from '../optimize/graph';
import type { Loops } from '../optimize/loops';
import { branchOf, testOf } from '../optimize/rewrite';
import type { Selection } from '../optimize/selection';
import { pseudoIndex, pseudoSetOf } from '../optimize/traits';
import { countReads } from '../optimize/usage';
import { isVectorMemory } from './merge-steps';

interface SimpleLoop {
  readonly preheader: Block;
  readonly body: Block;
  /** How often it sets each pseudo. */
  readonly changing: ReadonlyMap<Rtl, number>;
}

export function stepPointers(selection: Selection, graph: FlowGraph, loops: Loops): void {
  let reads: Int32Array | undefined;
  for (const { header, blocks, height } of loops.all) {
    const [body, preheader] = [graph.blocks[header], graph.blocks[graph.dominator[header]]];
    if (height > 1 || blocks.length > 1 || !body.insns.some(({ operands }) => operands.some(isVectorMemory))) continue;
    if (body.isAddressTaken || preheader.next !== body || preheader.insns.some(endsBlock)) continue;
    const changing = new Map<Rtl, number>();
    for (const insn of body.insns) forEachWrite(insn, (reg) => changing.set(reg, (changing.get(reg) ?? 0) + 1));
    for (const { pattern } of body.insns.filter((insn) => pseudoSetOf(insn) === insn.pattern)) {
      const [counter, [start, step]] = [operandOf(pattern, 0), splitOffset(operandOf(pattern, 1))];
      if (start !== counter || step === 0n || counter.mode !== selection.machine.wordMode) continue;
      reads ??= countReads(selection.func);
      let outside = reads[pseudoIndex(counter)];
      for (const insn of body.insns) forEachRead(insn, (reg) => reg === counter && outside--);
      if (outside === 0 && changing.get(counter) === 1) tryReplacing(selection, { preheader, body, changing }, pattern);
    }
  }
}

/** Each pointer equals its base plus the counter throughout, since it steps where the counter did. */
function tryReplacing(selection: Selection, { preheader, body, changing }: SimpleLoop, increment: Rtl): void {
  const { machine, func } = selection;
  const [counter, step] = [operandOf(increment, 0), operandOf(operandOf(increment, 1), 1)];
  const { mode } = counter;
  const isInvariant = (value: Rtl): boolean => isPseudo(value) && !changing.has(value);
  const baseOf = (value: Rtl): Rtl | undefined =>
    value.code === 'plus' && value.fields.includes(counter) ? (value.fields as Rtl[]).find(isInvariant) : undefined;
  const sums = body.insns.flatMap(({ pattern }) => nodesOf(pattern, (part) => baseOf(part) !== undefined));
  const pointers = new Map([...new Set(sums.map((sum) => baseOf(sum)!))].map((base) => [base, func.newPseudo(mode)]));
  const stepOf = (pointer: Rtl): Rtl => rtl('plus', mode, pointer, step);

  const accesses = body.insns.flatMap(({ operands }) => operands.filter(isVectorMemory));
  const additions = body.insns.filter((insn) => sums.includes(pseudoSetOf(insn)?.fields[1] as Rtl));
  const isSteppedForFree = ([base, pointer]: [Rtl, Rtl]): boolean =>
    accesses.some((mem) => {
      const address = operandOf(mem, 0);
      const sum = additions.map(pseudoSetOf).find((one) => one!.fields[0] === address)?.fields[1] ?? address;
      const stepping = rtl('post_modify', mode, pointer, stepOf(pointer));
      return baseOf(sum as Rtl) === base && machine.isValidAddress(mem.mode, stepping);
    });
  if (pointers.size === 0 || [...pointers].filter((entry) => !isSteppedForFree(entry)).length > additions.length)
    return;

  const [[testedBase, tested]] = pointers;
  const branch = branchOf(body);
  const test = branch && testOf(branch);
  const isEquality = (test?.code === 'eq' || test?.code === 'ne') && test.fields.includes(counter);
  const bound = isEquality
    ? (test.fields as Rtl[]).find((one) => one.code === 'const_int' || isInvariant(one))
    : undefined;
  const end = func.newPseudo(mode);
  function changed(value: Rtl): Rtl {
    if (value === test && bound) return rtl(test.code, test.mode, tested, end);
    const base = baseOf(value);
    return base ? pointers.get(base)! : mapChildren(value, changed);
  }

  const insns = body.insns.flatMap((insn): (Insn | undefined)[] => {
    if (insn.pattern === increment)
      return [...pointers.values()].map((pointer) => machine.select(set(pointer, stepOf(pointer)), insn.notes));
    if (!contains(insn.pattern, (part) => part === counter)) return [insn];
    const old = insn.kind === 'plain' || insn.kind === 'branch' ? singleSetOf(insn.pattern) : undefined;
    const fresh = old && changed(old);
    if (!fresh || contains(fresh, (part) => part === counter)) return [undefined];
    return [selection.select(insn, operandOf(fresh, 0), operandOf(fresh, 1))];
  });
  if (!insns.every((insn) => insn !== undefined)) return;

  const emitter = new Emitter(machine, func, body.insns[0].notes.span);
  const starts = emitter.sequence(() => {
    if (bound) emitter.move(end, binary(emitter, 'plus', mode, testedBase, bound));
    for (const [base, pointer] of pointers) emitter.move(pointer, binary(emitter, 'plus', mode, base, counter));
  });
  preheader.insns.push(...starts.filter(isInsn));
  body.insns = insns;
}
