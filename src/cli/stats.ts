import type { Analysis } from '../driver/analyze';
import { printable } from '../source/diagnostic';
import { count, formatNumber } from '../source/wording';
import { formatTable } from './table';

const nameOf = (name: string): string => printable(name) || '(implicit)';

export function formatStats({ description, insns, automata }: Analysis): string {
  const { units, reservations, bypasses } = description.pipeline;
  const runs = new Set(insns.map(({ operands }) => operands).filter(({ length }) => length > 0));
  const totals = [
    count(insns.length, 'insn code'),
    count(runs.size, 'run of operands', 'runs of operands'),
    count(units.length, 'unit'),
    count(reservations.length, 'reservation'),
    count(bypasses.length, 'bypass', 'bypasses'),
  ];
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
  const rows = automata.map(({ plan, tables: { states, classes, combSlots }, stats }) => [
    nameOf(plan.name),
    ...[
      plan.units.length,
      stats.patterns,
      stats.deterministicStates,
      states,
      stats.arcs,
      classes,
      combSlots || states * classes,
    ].map(formatNumber),
    combSlots ? 'comb' : 'full',
  ]);
  return `${totals.join(', ')}\n${rows.length > 0 ? formatTable([heading, ...rows]) : ''}`;
}

export function formatTimes({ automata }: Analysis, totalMilliseconds: number): string {
  const row = (name: string, milliseconds: number): string[] => [name, `${(milliseconds / 1000).toFixed(3)} s`];
  const rows = automata.map(({ plan, stats }) => row(`automaton ${nameOf(plan.name)}`, stats.milliseconds));
  return formatTable([['step', 'time'], ...rows, row('whole run', totalMilliseconds)]);
}
