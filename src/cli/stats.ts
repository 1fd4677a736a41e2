import type { PipelineSummary, Summary, TableSummary } from '../driver/summary';
import { formatTable } from '../source/columns';
import { printable } from '../source/diagnostic';
import { count, formatNumber } from '../source/wording';

const nameOf = (name: string): string => printable(name) || '(implicit)';

export function formatStats(summary: Summary): string {
  const runs = count(summary.operandRuns, 'run of operands', 'runs of operands');
  return `${count(summary.insnCodes, 'insn code')}, ${runs}, ${formatPipelineStats(summary)}`;
}

export function formatPipelineStats({ units, reservations, bypasses, automata }: PipelineSummary): string {
  const totals = [count(units, 'unit'), count(reservations, 'reservation'), count(bypasses, 'bypass', 'bypasses')];
  const heading = [
    'automaton',
    'units',
    'NDFA states',
    'DFA states',
    'final states',
    'arcs',
    'insn classes',
    'table slots',
    'layout',
  ];
  const rows = automata.flatMap(({ name, parts }) =>
    parts.map(({ units, table }, index) => [
      parts.length > 1 ? `${nameOf(name)}, part ${index + 1}` : nameOf(name),
      formatNumber(units),
      ...(table ? cellsOf(table) : [...heading.slice(3).map(() => '-'), 'simulated']),
    ]),
  );
  const accounts = automata
    .filter(({ account }) => account.length > 0)
    .map(({ name, account }) => `\n${nameOf(name)}:\n${account.map((line) => `  ${printable(line)}\n`).join('')}`);
  return `${totals.join(', ')}\n${rows.length > 0 ? formatTable([heading, ...rows]) : ''}${accounts.join('')}`;
}

const cellsOf = ({ patterns, deterministicStates, states, arcs, classes, combSlots }: TableSummary): string[] => [
  ...[patterns, deterministicStates, states, arcs, classes, combSlots || states * classes].map(formatNumber),
  combSlots ? 'comb' : 'full',
];

export function formatTimes({ automata }: PipelineSummary, totalMilliseconds: number): string {
  const row = (name: string, milliseconds: number): string[] => [name, `${(milliseconds / 1000).toFixed(3)} s`];
  const rows = automata.map(({ name, milliseconds }) => row(`automaton ${nameOf(name)}`, milliseconds));
  return formatTable([['step', 'time'], ...rows, row('whole run', totalMilliseconds)]);
}
