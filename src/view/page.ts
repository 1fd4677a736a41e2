// The timeline as one HTML page. The template escapes all text.
import { render } from '../emit/render';
import type { ScheduledFunction } from '../schedule/result';
import { formatNumber } from '../source/wording';
import type { Target } from '../target/target';
import { chartOfBlock, chartOfKernel, type Chart, type Entry, type Row } from './chart';
import { plain, type Phrase, type Tagged } from './phrases';
import { METHODS, blockName, cyclesPhrase, describeLoop, totalsLine, totalsOf } from './summary';

/** As many as the template's style sheet has. */
const COLOURS = 8;
/** With more letters than this in all, the heads of the columns stand upright. */
const FLAT_HEADS = 56;

export function formatPage(functions: readonly ScheduledFunction[], target: Target, title: string): string {
  return render('timeline.html', {
    title: plain(title),
    target: plain(target.name),
    totals: totalsLine(functions),
    functions: functions.map((owner, index) => functionView(owner, index, target)),
  });
}

function functionView(owner: ScheduledFunction, index: number, target: Target): object {
  const totals = Object.entries(totalsOf(owner.blocks)) as [string, number][];
  return {
    id: `f${index}`,
    name: plain(owner.name) || '(unnamed)',
    totals: Object.fromEntries(totals.map(([name, amount]) => [name, formatNumber(amount)])),
    blocks: owner.blocks.map((block, at) => {
      const { modulo } = block;
      const loop = modulo && describeLoop(block, modulo);
      const chart = chartView(chartOfBlock(block, target), target);
      const kernel = modulo && chartView(chartOfKernel(block, modulo, target), target);
      return {
        name: blockName(owner, at),
        cycles: cyclesPhrase(block),
        optimal: block.optimal,
        method: METHODS[block.method],
        lines: chart.lines + (kernel?.lines ?? 0),
        chart,
        loop: loop && { heading: loop.heading, notes: loop.notes.map(phraseView), kernel },
      };
    }),
  };
}

const insnView = ({ rank, tag, text }: Tagged): object => ({ rank, tag, text, colour: rank % COLOURS });

const phraseView = (phrase: Phrase): object[] =>
  phrase.map((part) => (typeof part === 'string' ? { words: part } : insnView(part)));

/** `lines` lets the browser guess the height of a block that it has not laid out. */
function chartView({ columns, rows }: Chart, target: Target): { lines: number; [field: string]: unknown } {
  return {
    columns,
    isUpright: columns.reduce((letters, { head }) => letters + head.length, 0) > FLAT_HEADS,
    lines: rows.reduce((lines, { entries }) => lines + Math.max(entries.length, 1), 0),
    rows: rows.map((row) => rowView(row, target)),
  };
}

function rowView({ first, last, cells, entries, stall }: Row, target: Target): object {
  return {
    cycles: first === last ? `${first}` : `${first}–${last}`,
    repeats: first === last ? undefined : last - first + 1,
    cells: cells.map((holder) => ({ holder: holder && insnView(holder) })),
    entries: entries.map((entry) => entryView(entry, target)),
    stall: stall && { insn: insnView(stall.insn), phrase: phraseView(stall.phrase) },
  };
}

function entryView(entry: Entry, { automata, units }: Target): object {
  const { reservation, stage, producers, delay } = entry;
  const describe = (index: number): string => {
    const { name, latency } = automata.reservations[index];
    return plain(`${name}, latency ${latency}: ${units.expressionOf(index)}`);
  };
  return {
    ...insnView(entry),
    stage: stage === undefined ? undefined : `stage ${stage}`,
    producers: producers.join(' '),
    reservation: reservation === undefined ? undefined : describe(reservation),
    delay: delay && { isQuiet: delay.isQuiet, phrase: phraseView(delay.phrase) },
  };
}
