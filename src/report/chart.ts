// A reservation as a chart of units against cycles.
import { ascending } from '../common/collections';
import type { Alternative, Unit } from '../description/pipeline/model';
import { padTo, widest } from '../source/columns';
import { count } from '../source/wording';
import type { Grid, ReservationChart } from './model';

/** A stretch of so many equal cycles becomes one column. */
const SHORTEST_FOLD = 4;

/** `units` are all those of the pipeline. */
export function chartOf(
  alternatives: readonly Alternative[],
  units: readonly Pick<Unit, 'name'>[],
  mostAlternatives = 16,
): ReservationChart {
  const holders = new Map<number, number>();
  const changes = new Set([0]);
  for (const uses of alternatives) {
    const held = new Set(uses);
    for (const use of uses) {
      holders.set(use, (holders.get(use) ?? 0) + 1);
      const cycle = Math.floor(use / units.length);
      if (!held.has(use - units.length)) changes.add(cycle);
      if (!held.has(use + units.length)) changes.add(cycle + 1);
    }
  }
  const used = ascending(new Set(Array.from(holders.keys(), (use) => use % units.length)));
  const stretches = stretchesBetween(ascending(changes));
  const gridOf = (mark: (use: number) => string): Grid =>
    used.map((unit) => stretches.map(([first]) => mark(first * units.length + unit)).join(''));
  return {
    units: used.map((unit) => units[unit].name),
    columns: stretches.map(([first, last]) => (first === last ? `${first}` : `${first}-${last}`)),
    alternativeCount: alternatives.length,
    overlay: gridOf((use) => (!holders.has(use) ? '.' : holders.get(use) === alternatives.length ? '#' : '?')),
    alternatives: alternatives.slice(0, mostAlternatives).map((uses) => {
      const held = new Set(uses);
      return gridOf((use) => (held.has(use) ? '#' : '.'));
    }),
  };
}

const stretchesBetween = (changes: readonly number[]): (readonly [first: number, last: number])[] =>
  changes.slice(1).flatMap((end, index) => {
    const first = changes[index];
    if (end - first >= SHORTEST_FOLD) return [[first, end - 1] as const];
    return Array.from({ length: end - first }, (_, offset) => [first + offset, first + offset] as const);
  });

const TEXT_WIDTH = 72;

/** For a fixed-width font. Alternatives stand side by side if all fit, and are otherwise laid over each other. */
export function formatChart({ units, columns, alternativeCount, overlay, alternatives }: ReservationChart): string {
  if (units.length === 0) return 'reserves no unit\n';
  const nameWidth = widest(['cycle', ...units]);
  const heads = columns.join(' ');
  const fits =
    alternatives.length === alternativeCount && nameWidth + alternativeCount * (heads.length + 4) <= TEXT_WIDTH;
  const grids = fits ? alternatives : [overlay];
  const line = (name: string, parts: readonly string[], joint: string): string =>
    `${padTo(name, nameWidth)}  ${parts.join(joint)}\n`;
  const cells = (row: string): string =>
    Array.from(row, (mark, column) => mark.repeat(columns[column].length)).join(' ');
  const rows = units.map((name, unit) =>
    line(
      name,
      grids.map((grid) => cells(grid[unit])),
      '    ',
    ),
  );
  const key = fits || alternativeCount === 1 ? '' : `${count(alternativeCount, 'alternative')}: # in all, ? in some\n`;
  return line('cycle', Array<string>(grids.length).fill(heads), ' or ') + rows.join('') + key;
}
