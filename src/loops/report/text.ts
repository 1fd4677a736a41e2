// The report as `loops` prints it.
import { lineUp } from '../../source/columns';
import { printable } from '../../source/diagnostic';
import { count, formatNumber, quote } from '../../source/wording';
import type {
  AccessEntry,
  DependenceEntry,
  LoopEntry,
  LoopRemark,
  LoopReport,
  NestEntry,
  Reason,
  ScalarEntry,
} from './report';

const OUTCOMES = { transform: 'transformed', threads: 'threaded', vectorize: 'vectorized' } as const;
/** Of one table. The JSON has them all. */
const MAX_ROWS = 24;
/** A distance that only the range of a type bounds is shown as open. */
const FAR = 1 << 24;

const indent = (lines: readonly string[]): string[] => lines.map((line) => `  ${line}`);
const vector = (entries: readonly string[]): string => `(${entries.join(', ')})`;

function aligned(rows: readonly (readonly string[])[]): string[] {
  const shown = rows.slice(0, MAX_ROWS);
  const lines = lineUp(shown).map((line) => line.trimEnd());
  const more = rows.length - shown.length;
  return more > 0 ? [...lines, `and ${formatNumber(more)} more, which --json lists`] : lines;
}

function formatAccess({ write, text, base, offset, conditional }: AccessEntry): string[] {
  const address = offset === null ? 'not affine' : offset === '0' ? base : `${base} + ${offset}`.replace('+ -', '- ');
  return [`${conditional ? 'may ' : ''}${write ? 'write' : 'read'}${conditional ? '' : 's'}`, text, address];
}

const formatStatements = ({ statements, accesses }: NestEntry): string[] =>
  statements.flatMap(({ name, line, text, domain }) => {
    const own = accesses.filter(({ statement, scalar }) => statement === name && !scalar);
    return [
      `${name}, line ${line}: ${text}`,
      ...indent([`for ${domain.join(', ')}`, ...aligned(own.map(formatAccess))]),
    ];
  });

function formatDistance({ low, high }: DependenceEntry['distances'][number]): string {
  if (low !== null && low === high) return String(low);
  const [from, to] = [low, high].map((end) => (end === null || Math.abs(end) >= FAR ? '' : end));
  return from === '' && to === '' ? '*' : `${from}..${to}`;
}

function formatDependences({ accesses, dependences, overlaps }: NestEntry): string[] {
  const end = (index: number): string => `${accesses[index].statement} ${accesses[index].text}`;
  // The roles of scalars say the same in fewer words.
  const inMemory = dependences.filter(({ source }) => !accesses[source].scalar);
  const rows = [...inMemory]
    .sort((a, b) => (a.carrier ?? a.iterators.length) - (b.carrier ?? b.iterators.length))
    .map(({ kind, source, sink, iterators, distances, directions, carrier, test }) => [
      kind,
      end(source),
      end(sink),
      vector(distances.map(formatDistance)),
      vector(directions),
      carrier === null ? '-' : iterators[carrier],
      test,
    ]);
  const bases = overlaps.map(({ source, sink }) =>
    [source, sink]
      .map((index) => quote(accesses[index].base))
      .sort()
      .join(' and '),
  );
  return [
    ...(rows.length > 0
      ? aligned([['dependence', 'from', 'to', 'distance', 'direction', 'carrier', 'test'], ...rows])
      : ['no dependences in memory']),
    ...aligned([...new Set(bases)].map((pair) => [`${pair} may overlap`])),
  ];
}

function formatNest(nest: NestEntry): string[] {
  const { parameters, guarded } = nest;
  return [
    ...(parameters.length > 0 ? [`parameters: ${parameters.join(', ')}`] : []),
    ...(guarded ? ['the model holds behind a test at run time'] : []),
    ...formatStatements(nest),
    ...formatDependences(nest),
  ];
}

const formatScalar = ({ name, role, operator }: ScalarEntry): string =>
  `${name} is ${role === 'reduction' ? `a reduction by ${operator}` : role}`;

function outcomeOf({ pass, done }: LoopRemark, loop: LoopEntry): string {
  const outcome = OUTCOMES[pass];
  return done ? outcome : `not ${outcome}${loop[outcome] && pass !== 'transform' ? ' in another copy' : ''}`;
}

function formatLoop(loop: LoopEntry): string[] {
  const { iterator, obstacle, scalars, remarks } = loop;
  function formatReason({ text, at }: Reason): string {
    const isHere = !at || (at.file === loop.file && at.line === loop.line);
    return isHere ? text : `${text} (${at.file === loop.file ? 'line ' : `${at.file}:`}${at.line})`;
  }
  return [
    `${placeOf(loop)}: loop${iterator ? ` over ${iterator}` : ''} in ${quote(loop.function)}`,
    ...indent([
      ...(obstacle ? [`not a static control part: ${formatReason(obstacle)}`] : []),
      ...(scalars.length > 0 ? [`scalars: ${scalars.map(formatScalar).join(', ')}`] : []),
      ...remarks
        .filter(({ done, text }) => done || text !== obstacle?.text)
        .map((remark) => `${outcomeOf(remark, loop)}: ${formatReason(remark)}`),
    ]),
  ];
}

const placeOf = ({ file, line, column }: LoopEntry): string => `${file}:${line}:${column}`;

function formatTotals(loops: readonly LoopEntry[]): string {
  const tally = (outcome: 'transformed' | 'threaded' | 'vectorized'): string =>
    `${formatNumber(loops.filter((loop) => loop[outcome]).length)} ${outcome}`;
  return `${count(loops.length, 'loop')}: ${tally('transformed')}, ${tally('threaded')}, ${tally('vectorized')}`;
}

export function formatLoopReport({ loops }: LoopReport): string {
  const lines = loops.flatMap((loop, index) => [
    ...(index > 0 && (loop.nest || loop.depth === 0) ? [''] : []),
    ...(loop.nest ? [`${placeOf(loop)}: nest in ${quote(loop.function)}`, ...indent(formatNest(loop.nest))] : []),
    ...formatLoop(loop),
  ]);
  return [...lines, ...(loops.length > 0 ? [''] : []), formatTotals(loops)]
    .map((line) => `${printable(line)}\n`)
    .join('');
}
