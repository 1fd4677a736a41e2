// Cycles against units, as data: what the terminal and the page both draw.
import { ascending } from '../common/collections';
import type { ModuloSchedule, ScheduledBlock } from '../schedule/result';
import type { Target } from '../target/target';
import { explain, type Stall } from './explain';
import { phraseOf, plain, tagOf, type Phrase, type Tagged } from './phrases';
import { runOfBlock, runOfKernel, stageOf, type Run } from './runs';

export interface Entry extends Tagged {
  readonly reservation: number | undefined;
  /** In a kernel. */
  readonly stage: number | undefined;
  /** The ranks of the insns whose results it reads. */
  readonly producers: readonly number[];
  /** Why it did not join the insn before it, unless the stall above it says so. Quiet if that cycle was just full. */
  readonly delay: { readonly phrase: Phrase; readonly isQuiet: boolean } | undefined;
}

/** One cycle, or several that look the same and in which nothing issues. */
export interface Row {
  readonly first: number;
  readonly last: number;
  /** For each column, the insn that holds the unit. */
  readonly cells: readonly (Tagged | undefined)[];
  readonly entries: readonly Entry[];
  /** A row with neither entries nor a stall comes after the last issue. */
  readonly stall: { readonly insn: Tagged; readonly phrase: Phrase; readonly cycles: number } | undefined;
  /** The row above is of the same stall, or also after the last issue, and has said so. */
  readonly continues: boolean;
}

export interface Chart {
  /** The units that are used, in order of declaration. */
  readonly columns: readonly { readonly name: string; readonly head: string }[];
  readonly rows: readonly Row[];
  /** In order of issue. */
  readonly insns: readonly Tagged[];
}

export const chartOfBlock = (block: ScheduledBlock, target: Target): Chart => chartOf(runOfBlock(block), block, target);

/** Its insns keep the tags that they have in the chart of the block. */
export const chartOfKernel = (block: ScheduledBlock, modulo: ModuloSchedule, target: Target): Chart =>
  chartOf(runOfKernel(modulo, block.insns, target.units), block, target, modulo);

/** By position in the block. */
export function taggedInsns({ insns, order }: ScheduledBlock): Tagged[] {
  const tagged = new Array<Tagged>(insns.length);
  order.forEach((position, rank) => (tagged[position] = { rank, tag: tagOf(rank), text: plain(insns[position].text) }));
  return tagged;
}

/** A cycle in which a unit is held, an insn issues or a stall begins. A latency may leave billions between two. */
interface Cycle {
  readonly holders: Map<number, Tagged>;
  readonly entries: Entry[];
  newStall?: Row['stall'];
}

function chartOf(run: Run, block: ScheduledBlock, target: Target, modulo?: ModuloSchedule): Chart {
  const { order, issues, start, end = Infinity } = run;
  const tagged = taggedInsns(block);
  const positionAt = (index: number): number => order[index % order.length];
  const insnAt = (index: number): Tagged => tagged[positionAt(index)];
  const phrase = ({ cause }: Stall): Phrase => phraseOf(cause, target.units, insnAt);

  const cycles = new Map<number, Cycle>();
  const at = (cycle: number): Cycle | undefined => {
    if (cycle < start || cycle >= end) return undefined;
    if (!cycles.has(cycle - start)) cycles.set(cycle - start, { holders: new Map(), entries: [] });
    return cycles.get(cycle - start);
  };

  explain(issues, target.units, start).forEach(({ holds, stalls }, index) => {
    const { cycle, reservation, dependences } = issues[index];
    const insn = insnAt(index);
    for (const use of holds) at(cycle + use.cycle)?.holders.set(use.unit, insn);

    const previous = issues[index - 1]?.cycle ?? -1;
    for (const each of stalls) {
      const [first, last] = [Math.max(each.first, previous + 1, start), Math.min(each.last, end - 1)];
      if (first <= last) at(first)!.newStall = { insn, phrase: phrase(each), cycles: last - first + 1 };
    }

    const brief = stalls.find(({ last, cause }) => last === previous && cause.kind !== 'placement');
    at(cycle)?.entries.push({
      ...insn,
      reservation,
      stage: modulo && stageOf(modulo, positionAt(index)),
      producers: [...new Set(dependences.filter(({ kind }) => kind === 'true').map(({ from }) => insnAt(from).rank))],
      delay: brief && { phrase: phrase(brief), isQuiet: brief.cause.kind === 'slots' },
    });
  });

  const used = ascending(new Set([...cycles.values()].flatMap(({ holders }) => [...holders.keys()])));
  const names = used.map((unit) => plain(target.units.units[unit].name));
  const heads = withoutCommonPrefix(names);
  return {
    columns: names.map((name, column) => ({ name, head: heads[column] })),
    rows: foldedRows(cycles, used),
    insns: block.order.map((position) => tagged[position]),
  };
}

function foldedRows(cycles: ReadonlyMap<number, Cycle>, units: readonly number[]): Row[] {
  const rows: Row[] = [];
  const add = (first: number, last: number, { holders, entries }: Cycle, stall: Row['stall']): void => {
    const cells = units.map((unit) => holders.get(unit));
    const above = rows.at(-1);
    const continues = above !== undefined && above.entries.length + entries.length === 0 && above.stall === stall;
    const repeats = continues && above.last === first - 1 && above.cells.every((cell, at) => cell === cells[at]);
    if (repeats) rows[rows.length - 1] = { ...above, last };
    else rows.push({ first, last, cells, entries, stall, continues });
  };

  let stall: Row['stall'];
  let stallEnd = 0;
  ascending(cycles.keys()).forEach((number, index, numbers) => {
    const cycle = cycles.get(number)!;
    if (cycle.newStall) [stall, stallEnd] = [cycle.newStall, number + cycle.newStall.cycles];
    add(number, number, cycle, number < stallEnd ? stall : undefined);
    const idleEnd = Math.min(stallEnd, numbers[index + 1] ?? Infinity);
    if (number + 1 < idleEnd) add(number + 1, idleEnd - 1, { holders: new Map(), entries: [] }, stall);
  });
  return rows;
}

/** Drops whole words only, and none if what is left would pass for a number or a tag. */
function withoutCommonPrefix(names: readonly string[]): string[] {
  const [first = ''] = names;
  const prefix = Array.from(first.matchAll(/[_-]/g), ({ index }) => first.slice(0, index + 1)).findLast((start) =>
    names.every((name) => name.startsWith(start) && !/^(\d|[A-Z]{0,2}$)/.test(name.slice(start.length))),
  );
  return names.map((name) => name.slice(prefix?.length ?? 0));
}
