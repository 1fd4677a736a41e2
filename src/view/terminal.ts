// The timeline as text: for each block, a row for each cycle and a column for each unit.
import type { ScheduledFunction } from '../schedule/result';
import { padTo, widest, widthOf } from '../source/columns';
import type { Target } from '../target/target';
import { chartOfBlock, chartOfKernel, type Chart, type Entry, type Row } from './chart';
import { plain, wordsOf, type Phrase, type Tagged } from './phrases';
import { BOLD, DIM, GREEN, RED, lengthOf, padded, styled, textOf, wrapped, type Line, type Styled } from './styled';
import { METHODS, blockName, cyclesPhrase, describeLoop, totalsLine } from './summary';

/** Red is kept for stalls. */
const INSN_STYLES = ['1;36', '1;33', '1;35', '1;32', '1;34'];
/** What the insns and causes should have of a line. Short of it, the heads of the columns become a staircase. */
const TEXT_WIDTH = 48;
/** In less than this they would be unreadable, so a line may rather be too long. */
const LEAST_TEXT_WIDTH = 32;
/** An insn longer than this does not push the remarks of the others to the right. */
const INSN_WIDTH = 32;

export function formatTimeline(
  functions: readonly ScheduledFunction[],
  target: Target,
  { colour, width }: { colour: boolean; width: number },
): string {
  const blocks = functions.flatMap((owner) => owner.blocks.flatMap((_, at) => blockLines(owner, at, target, width)));
  const totals = wrapped([styled('total', BOLD), styled(`: ${totalsLine(functions)}`)], width, 2);
  return [...blocks, ...totals].map((line) => `${textOf(line, colour)}\n`).join('');
}

function blockLines(owner: ScheduledFunction, index: number, target: Target, width: number): Line[] {
  const block = owner.blocks[index];
  const name = [plain(owner.name), blockName(owner, index)].filter(Boolean).join(', ') || 'block';
  const heading = [
    styled(name, BOLD),
    styled(`: ${cyclesPhrase(block)}, `),
    ...(block.optimal ? [styled('optimal', GREEN), styled(', ')] : []),
    styled(METHODS[block.method]),
  ];
  const lines = [...wrapped(heading, width, 2), [], ...chartLines(chartOfBlock(block, target), width), []];
  if (!block.modulo) return lines;

  const loop = describeLoop(block, block.modulo);
  return [
    ...lines,
    ...wrapped([styled(`${name}, kernel`, BOLD), styled(`: ${loop.heading}`)], width, 2),
    ...loop.notes.flatMap((note) => wrapped([styled('  '), ...inFull(note)], width, 4)),
    [],
    ...chartLines(chartOfKernel(block, block.modulo, target), width),
    [],
  ];
}

const tagged = ({ tag, rank }: Tagged): Styled => styled(tag, INSN_STYLES[rank % INSN_STYLES.length]);

const inFull = (phrase: Phrase): Line =>
  phrase.flatMap((part) =>
    typeof part === 'string' ? [styled(part)] : [styled(`${part.text} [`), tagged(part), styled(']')],
  );

const inBrief = (phrase: Phrase): Line => [styled(phrase.map(wordsOf).join(''), DIM)];

const cyclesOf = ({ first, last }: Row): string => (first === last ? `${first}` : `${first}-${last}`);

interface Layout {
  readonly cycle: number;
  readonly columns: readonly number[];
  readonly isStaircase: boolean;
  readonly hasStages: boolean;
  readonly tag: number;
  readonly insn: number;
  /** Where the text to the right of the columns starts, and how wide it may be. */
  readonly margin: number;
  readonly text: number;
}

function layoutOf({ columns, rows, insns }: Chart, width: number): Layout {
  const cycle = widest(['cycle', ...rows.map(cyclesOf)]);
  const tag = insns.at(-1)?.tag.length ?? 1;
  const marginOf = (widths: readonly number[]): number => widths.reduce((sum, each) => sum + each + 1, cycle + 3);
  const flat = columns.map(({ head }) => Math.max(widthOf(head), tag));
  const isStaircase = columns.length > 2 && marginOf(flat) + TEXT_WIDTH > width;
  const widths = isStaircase ? columns.map(() => tag) : flat;
  return {
    cycle,
    columns: widths,
    isStaircase,
    hasStages: rows.some(({ entries }) => entries[0]?.stage !== undefined),
    tag,
    insn: Math.min(widest(insns.map(({ text }) => text)), INSN_WIDTH),
    margin: marginOf(widths),
    text: Math.max(width - marginOf(widths), LEAST_TEXT_WIDTH),
  };
}

function chartLines(chart: Chart, width: number): Line[] {
  const layout = layoutOf(chart, width);
  const rows = chart.rows.flatMap((row) => {
    const grid = [
      styled(`${cyclesOf(row).padStart(layout.cycle)}  `, row.stall ? RED : row.entries.length > 0 ? undefined : DIM),
      ...row.cells.flatMap((holder, column) => {
        const cell = holder ? tagged(holder) : styled('·', DIM);
        const before = ' '.repeat((layout.columns[column] - cell.text.length) >> 1);
        return padded([styled(before), cell], layout.columns[column] + 1);
      }),
    ];
    return rowText(row, layout).map((text, line) => [...padded(line === 0 ? grid : [], layout.margin), ...text]);
  });
  return [...headLines(chart, layout).map((head) => [styled(head.trimEnd(), DIM)]), ...rows];
}

function headLines({ columns }: Chart, layout: Layout): string[] {
  const line = (first: string, heads: readonly string[]): string =>
    `${first.padStart(layout.cycle)}  ${heads.map((head, column) => padTo(head, layout.columns[column] + 1)).join('')}`;
  const textHead = layout.hasStages ? ' stage  insn' : ' insn';
  if (!layout.isStaircase) {
    const heads = columns.map(({ head }, column) => padTo(head, layout.columns[column]) + ' ');
    return [line('cycle', heads) + textHead];
  }
  const stems = columns.map(() => '│');
  const stairs = columns.map(({ head }, column) => line('', [...stems.slice(0, column), head]));
  return [...stairs, line('cycle', stems) + textHead];
}

function rowText({ entries, stall, continues }: Row, layout: Layout): Line[] {
  if (entries.length > 0) return entries.flatMap((entry) => entryText(entry, layout));
  if (continues) return [[styled('  ⋮', stall ? RED : DIM)]];
  if (!stall) return [[styled('(after the last issue)', DIM)]];
  const lead = styled(stall.cycles === 1 ? 'stall: ' : `stall ×${stall.cycles}: `, RED);
  return wrapped([lead, tagged(stall.insn), styled(' '), ...inFull(stall.phrase)], layout.text, 2);
}

function entryText(entry: Entry, layout: Layout): Line[] {
  const { stage, text, delay, reservation } = entry;
  const lead = [
    ...(stage === undefined ? [] : [styled(`${stage}  `.padStart(7))]),
    ...padded([tagged(entry)], layout.tag + 2),
  ];
  const indent = lengthOf(lead);
  const insn = [...lead, styled(text)];
  const remark = [
    ...(delay && !delay.isQuiet ? inBrief(delay.phrase) : []),
    ...(reservation === undefined ? [styled(delay ? '; no reservation' : 'no reservation', DIM)] : []),
  ];
  if (remark.length === 0) return wrapped(insn, layout.text, indent + 2);

  const aligned = [...padded(insn, indent + layout.insn), styled('  '), ...remark];
  const oneLine = [aligned, [...insn, styled('  '), ...remark]].find((line) => lengthOf(line) <= layout.text);
  if (oneLine) return [oneLine];
  return [insn, [styled(' '.repeat(indent + 2)), ...remark]].flatMap((line) => wrapped(line, layout.text, indent + 2));
}
