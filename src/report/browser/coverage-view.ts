// The matrix of types by cores.
import type { CoverageCell, CoverageMatrix, PipelineSummary } from '../model';
import { block } from './blocks';
import { keepingLast, listPane, searchBox, statusLine, termsOf } from './controls';
import { counted, html, joined, mono, numeral, remark, section, table, type Content } from './dom';
import { loadInsnIndex, queryOfInsn } from './insn-index';
import { nameOfCore, reservationLinks } from './names';
import { amend, currentRoute, link, type View } from './route';
import { Rows } from './rows';

type TypeRow = CoverageMatrix['rows'][number];

const STATUSES: Readonly<Record<CoverageCell['status'], readonly [sign: string, meaning: string]>> = {
  covered: ['✓', 'Every insn of the type has a reservation.'],
  uncertain: ['?', 'C code decides whether some insns of the type have a reservation.'],
  partial: ['½', 'Some insns of the type have no reservation.'],
  missing: ['✕', 'No insn of the type has a reservation.'],
  unused: ['·', 'No insn that is printed has the type.'],
};

const hasGap = ({ status }: CoverageCell): boolean => status === 'missing' || status === 'partial';
const nameOfType = (type: string): string => type || '(all insns)';

const signOf = (status: CoverageCell['status'], title?: string, isChosen = false): HTMLElement =>
  html('span', { class: `sign ${status}${isChosen ? ' chosen' : ''}`, title }, STATUSES[status][0]);

async function cellDetails(pipeline: PipelineSummary, { type, cells }: TypeRow, core: number): Promise<Content> {
  const { status, reservations, uncovered, examples } = cells[core];
  const { name } = pipeline.cores[core];
  const copies = examples.length > 0 ? (await loadInsnIndex()).byCode : [];
  const links = examples.map((code) => link('insns', queryOfInsn(copies[code]), mono(copies[code].name)));
  const more = uncovered > examples.length && ` and ${numeral(uncovered - examples.length)} more`;
  return [
    html('h2', {}, nameOfType(type), name && ` on ${name}`),
    html('p', {}, signOf(status), ' ', STATUSES[status][1]),
    reservations.length > 0 && section('Reservations', reservationLinks(pipeline, reservations, name)),
    uncovered > 0 && section('Insns without one', joined(links), more),
  ];
}

function coverageOverview({ cores }: PipelineSummary, { attribute, rows }: CoverageMatrix): Content {
  const gaps = cores.map(({ name }, core) => [
    link('reservations', { core: name }, nameOfCore(name)),
    ...['missing', 'partial'].map((status) =>
      numeral(rows.filter(({ cells }) => cells[core].status === status).length),
    ),
  ]);
  return [
    html('h2', {}, 'Coverage'),
    remark(
      attribute ? ['A row is a value of the attribute ', mono(attribute)] : 'One row stands for all insns',
      ', and a column is a core. Choose a cell to see its reservations, and the insns that lack one.',
    ),
    table(
      [],
      Object.entries(STATUSES).map(([status, [, meaning]]) => [signOf(status as CoverageCell['status']), meaning]),
    ),
    section('Types with gaps', table(['core', 'wholly', 'partly'], gaps, 'figures')),
  ];
}

export async function coverageView(): Promise<View> {
  const [pipeline, matrix] = await Promise.all([block('pipeline'), block('coverage')]);
  const { cores } = pipeline;
  const chosenCore = (): number =>
    Math.max(
      cores.findIndex(({ name }) => name === currentRoute().query.core),
      0,
    );
  const isUpright = cores.length > 6;
  const list = new Rows<TypeRow>({
    label: 'Types by cores',
    columns: `11rem repeat(${cores.length}, ${isUpright ? '26px' : '7rem'})`,
    heads: [
      matrix.attribute,
      ...cores.map(({ name }) => html('span', { class: isUpright ? 'upright' : undefined }, nameOfCore(name))),
    ],
    cells: ({ type, cells }, isActive) => [
      html('code', { title: type }, nameOfType(type)),
      ...cells.map(({ status }, core) =>
        signOf(status, `${cores[core].name}: ${status}`, isActive && core === chosenCore()),
      ),
    ],
    choose: ({ type }, column) => amend({ type, core: cores[column ? column - 1 : chosenCore()].name }),
  });
  list.element.addEventListener('keydown', (event) => {
    const core = cores[chosenCore() + (event.key === 'ArrowRight' ? 1 : -1)];
    if (!['ArrowLeft', 'ArrowRight'].includes(event.key) || event.altKey || !core) return;
    event.preventDefault();
    amend({ core: core.name });
  });
  const search = searchBox('Search types', () => list.enter());
  const onlyGaps = html('input', { type: 'checkbox' });
  onlyGaps.onchange = (): void => amend({ gaps: onlyGaps.checked ? 'only' : undefined });
  const status = statusLine();
  const lastRows = keepingLast<TypeRow[]>();

  return {
    element: listPane([search.box, html('label', {}, onlyGaps, ' only with gaps'), status], list.element, 'matrix'),
    show(query): Content | Promise<Content> {
      search.follow(query);
      onlyGaps.checked = query.gaps !== undefined;
      const terms = termsOf(query);
      const isWanted = ({ type, cells }: TypeRow): boolean =>
        terms.every((term) => type.toLowerCase().includes(term)) && (!onlyGaps.checked || cells.some(hasGap));
      const rows = lastRows([terms, query.gaps], () => matrix.rows.filter(isWanted));
      status.textContent = counted(rows.length, 'type');
      const chosen = matrix.rows.find(({ type }) => type === query.type);
      list.show(rows, (row) => row === chosen);
      list.element.querySelector('.chosen')?.scrollIntoView({ block: 'nearest', inline: 'nearest' });
      return chosen ? cellDetails(pipeline, chosen, chosenCore()) : coverageOverview(pipeline, matrix);
    },
  };
}
