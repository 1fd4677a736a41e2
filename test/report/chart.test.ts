import fc from 'fast-check';
import { chartOf, formatChart } from '../../src/report/chart';

const UNITS = [{ name: 'left' }, { name: 'right' }, { name: 'divider' }];
const held = (unit: number, first: number, cycles = 1) =>
  Array.from({ length: cycles }, (_, offset) => (first + offset) * UNITS.length + unit);

test('alternatives stand side by side, and a long hold is one column', () => {
  const alternatives = [0, 1].map((unit) => [...held(unit, 0), ...held(2, 2, 30)]);
  expect(formatChart(chartOf(alternatives, UNITS)).split('\n')).toEqual([
    'cycle    0 1 2-31 or 0 1 2-31',
    'left     # . ....    . . ....',
    'right    . . ....    # . ....',
    'divider  . . ####    . . ####',
    '',
  ]);
});

test('alternatives that are not all shown are laid over each other', () => {
  const alternatives = [0, 1].map((unit) => [...held(unit, 0), ...held(2, 1)]);
  expect(formatChart(chartOf(alternatives, UNITS, 1))).toBe(
    'cycle    0 1\nleft     ? .\nright    ? .\ndivider  . #\n2 alternatives: # in all, ? in some\n',
  );
});

test('a reservation of nothing has no chart', () =>
  expect(formatChart(chartOf([[]], UNITS))).toBe('reserves no unit\n'));

test('every alternative can be read back from its grid', () => {
  const holds = fc.array(fc.tuple(fc.nat(2), fc.nat(20), fc.integer({ min: 1, max: 12 })), { maxLength: 4 });
  const alternative = holds.map((list) => [...new Set(list.flatMap((hold) => held(...hold)))].sort((a, b) => a - b));
  fc.assert(
    fc.property(fc.array(alternative, { minLength: 1, maxLength: 4 }), (alternatives) => {
      const chart = chartOf(alternatives, UNITS);
      const usesIn = (row: string, index: number) =>
        chart.columns.flatMap((cycles, column) => {
          const [first, last = first] = cycles.split('-').map(Number);
          const unit = UNITS.findIndex(({ name }) => name === chart.units[index]);
          return row[column] === '#' ? held(unit, first, last - first + 1) : [];
        });
      expect(chart.alternatives.map((grid) => grid.flatMap(usesIn).sort((a, b) => a - b))).toEqual(alternatives);
    }),
    { seed: 1 },
  );
});
