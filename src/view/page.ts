// The timeline as one HTML page. The template escapes all text.
import { render } from '../emit/render';
import type { ScheduledFunction } from '../schedule/result';
import { formatNumber } from '../source/wording';
import type { Target } from '../target/target';
import { chartOfBlock, chartOfKernel, type Chart, type Entry, type Row } from './chart';
import { plain, wordsOf, type Phrase, type Tagged } from './phrases';
import { METHODS, blockName, cyclesPhrase, describeLoop, totalsLine, totalsOf } from './summary';

/** As many as the template's style sheet has. */
const COLOURS = 8;
/** With more letters than this in all, the heads of the columns stand upright. */
const FLAT_HEADS = 56;
/** A long chart is cut into tables of so many rows. Each repeats the heads, and is laid out only when in sight. */
const PART_ROWS = 48;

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
      const kernel = modulo && chartView(chartOfKernel(block, modulo, target), target);
      return {
        name: blockName(owner, at),
        cycles: cyclesPhrase(block),
        optimal: block.optimal,
        method: METHODS[block.method],
        chart: chartView(chartOfBlock(block, target), target),
        loop: loop && { heading: loop.heading, notes: loop.notes.map(phraseView), kernel },
      };
    }),
  };
}

const insnView = ({ rank, tag, text }: Tagged): object => ({ rank, tag, text, colour: rank % COLOURS });

const phraseView = (phrase: Phrase): object[] =>
  phrase.map((part) => (typeof part === 'string' ? { words: part } : insnView(part)));

function chartView({ columns, rows }: Chart, target: Target): object[] {
  const isUpright = columns.reduce((letters, { head }) => letters + head.length, 0) > FLAT_HEADS;
  return Array.from({ length: Math.ceil(rows.length / PART_ROWS) }, (_, part) => {
    const own = rows.slice(part * PART_ROWS, (part + 1) * PART_ROWS);
    // By this the browser guesses the height of what it has not laid out.
    const lines = own.reduce((sum, { entries }) => sum + Math.max(entries.length, 1), 1);
    return { columns, isUpright, lines, rows: own.map((row) => rowView(row, target)) };
  });
}

function rowView({ first, last, cells, entries, stall, continues }: Row, target: Target): object {
  return {
    cycles: first === last ? `${first}` : `${first}–${last}`,
    continues,
    repeats: stall && stall.cycles > 1 ? stall.cycles : undefined,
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
  const quietDelay = delay?.isQuiet ? [delay.phrase.map(wordsOf).join('')] : [];
  return {
    ...insnView(entry),
    stage: stage === undefined ? undefined : `stage ${stage}`,
    producers: producers.join(' '),
    isReserved: reservation !== undefined,
    delay: delay && !delay.isQuiet ? phraseView(delay.phrase) : undefined,
    tooltip: [reservation === undefined ? 'no reservation' : describe(reservation), ...quietDelay].join('\n'),
  };
}
