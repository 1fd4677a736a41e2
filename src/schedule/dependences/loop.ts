// The dependences of a loop, within an iteration and between iterations.
import type { Insn } from '../program';
import type { LoopDependence } from '../result';
import type { Effects } from './effects';
import { findAccesses, kindBetween, latencyOf, type Surroundings } from './graph';
import { overlap, type Access, type Memory } from './memory';

/** Registers are taken to be renamed, so only their true dependences count. */
export function findLoopDependences(
  insns: readonly Insn[],
  effects: readonly Effects[],
  surroundings: Surroundings,
): LoopDependence[] {
  const { target, registers, memory } = surroundings;
  const edges: LoopDependence[] = [];
  const add = (from: number, to: number, kind: LoopDependence['kind'], through: string, distance: number): unknown =>
    edges.push({ from, to, kind, through, distance, latency: latencyOf(kind, insns[from], insns[to], target) });

  const writers = new Map<number, number>();
  effects.forEach(({ writes }, position) => writes.forEach((register) => writers.set(register, position)));
  effects.forEach(({ reads, writes }, position) => {
    for (const register of new Set(reads)) {
      const writer = writers.get(register);
      if (writer !== undefined) add(writer, position, 'true', registers.nameOf(register), writer < position ? 0 : 1);
    }
    for (const register of writes) writers.set(register, position);
  });

  // Following the addresses through three turns shows which of them move by a fixed stride.
  const turns = findAccesses([...insns, ...insns, ...insns], [...effects, ...effects, ...effects], surroundings);
  const streams = insns.flatMap((_, position) =>
    turns[position].map((access, index): Stream => {
      const [second, third] = [1, 2].map((turn) => turns[position + turn * insns.length][index].address);
      const stride = second.offset - access.address.offset;
      const isSteady =
        second.base === access.address.base && third.base === second.base && third.offset - second.offset === stride;
      return { position, access, stride: isSteady ? stride : undefined };
    }),
  );
  for (const earlier of streams) {
    for (const later of streams) {
      const isWithin = earlier.position < later.position && memory.conflict(earlier.access, later.access);
      const distance = isWithin ? 0 : carriedDistance(earlier, later, memory);
      if (distance !== undefined)
        add(earlier.position, later.position, kindBetween(earlier.access, later.access), 'memory', distance);
    }
  }
  return edges;
}

interface Stream {
  readonly position: number;
  readonly access: Access;
  readonly stride: number | undefined;
}

/** The fewest iterations after which `later` can touch what `earlier` did. */
function carriedDistance(earlier: Stream, later: Stream, memory: Memory): number | undefined {
  const [first, second] = [earlier.access, later.access];
  const verdict = memory.conflictAnywhere(first, second);
  if (verdict !== 'by address') return verdict ? 1 : undefined;
  const { stride } = later;
  if (stride === undefined || stride !== earlier.stride || first.address.base !== second.address.base) {
    const unplaced = (access: Access, isSteady: boolean): Access =>
      isSteady ? access : { ...access, address: { base: '', offset: 0 } };
    return memory.areApart(unplaced(first, earlier.stride !== undefined), unplaced(second, stride !== undefined))
      ? undefined
      : 1;
  }
  const gap =
    stride > 0
      ? first.address.offset - second.address.offset - second.size!
      : second.address.offset - first.address.offset - first.size!;
  const distance = stride === 0 ? 1 : Math.max(Math.floor(gap / Math.abs(stride)) + 1, 1);
  return overlap(first, second, distance * stride) ? distance : undefined;
}
