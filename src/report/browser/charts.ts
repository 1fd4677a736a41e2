// Draws a reservation's units against cycles.
import type { ReservationChart } from '../model';
import { counted, html, numeral, remark, type Content } from './dom';

const MARKS = new Map([
  ['#', { class: 'held', title: 'held' }],
  ['?', { class: 'perhaps', title: 'held in some alternatives' }],
]);

function chartFigure({ units, columns }: ReservationChart, grid: readonly string[], caption: string): HTMLElement {
  const heads = columns.map((cycles) =>
    html('th', { scope: 'col', class: cycles.includes('-') ? 'stretch' : undefined }, cycles.replace('-', '–')),
  );
  const rows = units.map((unit, row) =>
    html(
      'tr',
      {},
      html('th', { scope: 'row' }, unit),
      Array.from(grid[row], (mark) => html('td', MARKS.get(mark))),
    ),
  );
  const top = html('thead', {}, html('tr', {}, html('th', { scope: 'col' }, 'cycle'), heads));
  const chart = html(
    'table',
    { class: 'chart' },
    caption && html('caption', {}, caption),
    top,
    html('tbody', {}, rows),
  );
  return html('div', { class: 'wide' }, chart);
}

export function chartsOf(chart: ReservationChart): Content {
  const { units, overlay, alternatives, alternativeCount } = chart;
  if (units.length === 0) return remark('It reserves no unit.');
  if (alternativeCount === 1) return chartFigure(chart, overlay, '');
  const some = alternatives.length < alternativeCount ? `The first ${alternatives.length} of its` : 'Its';
  return [
    chartFigure(chart, overlay, ''),
    remark(
      `A striped cell is held in some alternatives only. ${some} ${counted(alternativeCount, 'alternative')}, in order:`,
    ),
    html(
      'div',
      { class: 'charts' },
      alternatives.map((grid, index) => chartFigure(chart, grid, numeral(index + 1))),
    ),
  ];
}
