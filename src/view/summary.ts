// What is said about a block, a loop or a whole file, apart from its chart.
import type { ModuloSchedule, ScheduledBlock, ScheduledFunction } from '../schedule/result';
import { count, formatNumber } from '../source/wording';
import { taggedInsns } from './chart';
import { listed, plain, type Phrase } from './phrases';
import { stageCount } from './runs';

interface Totals {
  readonly blocks: number;
  readonly insns: number;
  readonly cycles: number;
  readonly cyclesBefore: number;
  /** Cycles in which nothing issues. */
  readonly stalled: number;
  readonly optimal: number;
}

export function totalsOf(blocks: readonly ScheduledBlock[]): Totals {
  const sum = (amount: (block: ScheduledBlock) => number): number =>
    blocks.reduce((total, block) => total + amount(block), 0);
  return {
    blocks: blocks.length,
    insns: sum(({ insns }) => insns.length),
    cycles: sum(({ cycles }) => cycles),
    cyclesBefore: sum(({ cyclesBefore }) => cyclesBefore),
    stalled: sum(({ cycles, cycleOf }) => cycles - new Set(cycleOf).size),
    optimal: sum(({ optimal }) => Number(optimal)),
  };
}

export function totalsLine(functions: readonly ScheduledFunction[]): string {
  const { blocks, insns, cycles, cyclesBefore, stalled, optimal } = totalsOf(functions.flatMap(({ blocks }) => blocks));
  const proved = optimal > 0 ? `; ${formatNumber(optimal)} of ${count(blocks, 'block')} proved optimal` : '';
  return (
    `${count(insns, 'insn')} in ${count(cycles, 'cycle')} (${formatNumber(cyclesBefore)} before), ` +
    `${formatNumber(stalled)} stalled${proved}`
  );
}

/** Its label, or else its number. Empty where the function's name says it all. */
export function blockName({ name, blocks }: ScheduledFunction, index: number): string {
  const { label } = blocks[index];
  if (label !== undefined && label !== name) return plain(label);
  return blocks.length > 1 ? `block ${index + 1}` : '';
}

export const cyclesPhrase = ({ cycles, cyclesBefore }: ScheduledBlock): string =>
  `${count(cycles, 'cycle')} (${formatNumber(cyclesBefore)} before)`;

export const METHODS: Record<ScheduledBlock['method'], string> = {
  'given order': 'in the order given',
  list: 'by list scheduling',
  'branch and bound': 'by branch and bound',
};

/** The greater of the two bounds. The interval found may still be above it. */
export const boundBy = ({ resourceBound, recurrenceBound }: ModuloSchedule): 'resource' | 'recurrence' =>
  recurrenceBound.interval > resourceBound.interval ? 'recurrence' : 'resource';

/** A heading for the kernel, and the sentences below it. */
export function describeLoop(block: ScheduledBlock, modulo: ModuloSchedule): { heading: string; notes: Phrase[] } {
  const { interval, resourceBound, recurrenceBound, copies } = modulo;
  const isAbove = interval > Math.max(resourceBound.interval, recurrenceBound.interval);
  const isTie = resourceBound.interval === recurrenceBound.interval;
  const verdict = isAbove ? 'above both bounds' : `bound by a ${boundBy(modulo)}${isTie ? ' and a recurrence' : ''}`;
  const tagged = taggedInsns(block);
  const naming = (lead: string, items: Phrase): Phrase => (items.length > 0 ? [lead, ...listed(items)] : []);
  return {
    heading: `initiation interval (II) ${interval}, ${verdict}; ${count(stageCount(modulo), 'stage')}`,
    notes: [
      [`The units allow II ${resourceBound.interval}`, ...naming(', set by ', resourceBound.units.map(plain)), '.'],
      [
        `The dependences allow II ${recurrenceBound.interval}`,
        ...naming(
          ', set by the cycle through ',
          recurrenceBound.insns.map((position) => tagged[position]),
        ),
        '.',
      ],
      [`Assumes register renaming, with ${count(copies, 'copy', 'copies')} of the kernel.`],
    ],
  };
}
