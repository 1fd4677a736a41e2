// Latency and throughput of each core's reservations, with their charts and bypasses.
import type { BypassSummary, PipelineSummary, Throughput } from '../model';
import { block } from './blocks';
import { chartsOf } from './charts';
import { keepingLast, listPane, searchBox, statusLine, termsOf } from './controls';
import {
  counted,
  faint,
  html,
  joined,
  listing,
  mono,
  numeral,
  remark,
  section,
  someOf,
  table,
  type Content,
} from './dom';
import { nameOfCore, reservationLinks } from './names';
import { amend, link, type View } from './route';
import { Rows } from './rows';

const WITHOUT_RATE = {
  unlimited: 'No unit holds it back, so any number issue in a cycle.',
  'not alone': 'It does not keep issuing by itself: its units need those of another reservation.',
  never: 'It can never issue.',
  unknown: 'It settles into no rhythm within the cycles that were tried.',
};

function rateOf(throughput: Throughput): string {
  if (throughput.kind !== 'steady') return throughput.kind;
  return throughput.cycles === 1 ? numeral(throughput.issues) : `${throughput.issues}/${throughput.cycles}`;
}

const limitsOf = (throughput: Throughput): readonly string[][] =>
  throughput.kind === 'steady' ? throughput.limits : [];

/** A column has no room for the word that all the reservation's units start with, which is usually the core. */
function briefLimits(limits: readonly string[][], names: readonly string[]): string {
  const prefix = /^[^-_]+[-_]/.exec(names[0] ?? '')?.[0] ?? '';
  const isShared = names.length > 1 && names.every((name) => name.startsWith(prefix) && name !== prefix);
  return limits
    .map((units) => units.map((name) => (isShared ? name.slice(prefix.length) : name)).join(', '))
    .join('; ');
}

function throughputPhrase(throughput: Throughput): Content {
  if (throughput.kind !== 'steady') return WITHOUT_RATE[throughput.kind];
  const { issues, cycles } = throughput;
  return `${counted(issues, 'issue')} ${cycles === 1 ? 'a cycle' : `in ${counted(cycles, 'cycle')}`}`;
}

/** In the order in which they are tried. */
function bypassTable(pipeline: PipelineSummary, bypasses: readonly BypassSummary[], core?: string): Content {
  if (bypasses.length === 0) return remark('None.');
  const rows = bypasses.map(({ latency, guard, producers, consumers, place }) => [
    numeral(latency),
    reservationLinks(pipeline, producers, core),
    reservationLinks(pipeline, consumers, core),
    [guard && html('div', {}, mono(guard)), faint(place)],
  ]);
  return table(['latency', 'from', 'to', 'guard and place'], rows);
}

function reservationDetails(pipeline: PipelineSummary, number: number, core: string | undefined): Content {
  const { name, place, latency, expression, condition, chart, throughput } = pipeline.reservations[number];
  const cores = pipeline.cores.filter(({ name, reservations }) => name !== '' && reservations.includes(number));
  const from = pipeline.bypasses.filter(({ producers }) => producers.includes(number));
  const to = pipeline.bypasses.filter(({ consumers }) => consumers.includes(number));
  const limits = limitsOf(throughput).map((units) => mono(units.join(', ')));
  const facts = [
    ['units', mono(expression)],
    ['latency', counted(latency, 'cycle')],
    ['throughput', throughputPhrase(throughput)],
    ...(limits.length > 0 ? [['limited by', joined(limits, '; and equally by ')]] : []),
    ...(cores.length > 0 ? [['cores', someOf(cores, ({ name }) => link('reservations', { core: name }, name))]] : []),
  ];
  return [
    html('h2', {}, name),
    remark('define_insn_reservation at ', mono(place)),
    table([], facts),
    section('Units against cycles', chartsOf(chart)),
    from.length > 0 &&
      section(
        'Bypasses from it',
        bypassTable(
          pipeline,
          from.map((each) => ({ ...each, producers: [number] })),
          core,
        ),
      ),
    to.length > 0 &&
      section(
        'Bypasses to it',
        bypassTable(
          pipeline,
          to.map((each) => ({ ...each, consumers: [number] })),
          core,
        ),
      ),
    section('Test', listing(condition)),
  ];
}

function coreOverview(pipeline: PipelineSummary, numbers: readonly number[], core: string | undefined): Content {
  if (pipeline.reservations.length === 0) return remark('The description has no insn reservation.');
  const own = new Set(numbers);
  const bypasses = pipeline.bypasses
    .map((bypass) => ({
      ...bypass,
      producers: bypass.producers.filter((number) => own.has(number)),
      consumers: bypass.consumers.filter((number) => own.has(number)),
    }))
    .filter(({ producers, consumers }) => producers.length > 0 && consumers.length > 0);
  return [
    html('h2', {}, core || 'Reservations'),
    html('p', {}, 'Choose a reservation to see its chart of units against cycles.'),
    remark(
      'Throughput is measured on the automata: the reservation issues again and again, as early as it can and with ',
      'nothing else, until the states repeat. It is limited by a set of units if those give the same rate with all ',
      'other units left out, and none of them can be spared. A semicolon separates sets that limit it equally.',
    ),
    section('Bypasses', bypassTable(pipeline, bypasses, core)),
  ];
}

export async function reservationsView(): Promise<View> {
  const pipeline = await block('pipeline');
  const { reservations, cores, bypasses } = pipeline;
  const bypassed = reservations.map(() => new Set<number>());
  for (const { producers, latency } of bypasses) for (const producer of producers) bypassed[producer].add(latency);

  const list = new Rows<number>({
    label: 'Reservations',
    columns: 'minmax(9rem, 5fr) 5.5rem 5.5rem minmax(7rem, 4fr)',
    heads: ['reservation', 'latency (bypass)', 'issues a cycle', 'limited by'],
    cells(number): Content[] {
      const { name, latency, throughput, chart } = reservations[number];
      const others = [...bypassed[number]].sort((a, b) => a - b);
      const limits = limitsOf(throughput);
      return [
        html('code', { title: name }, name),
        [numeral(latency), others.length > 0 && faint(` (${others.join(', ')})`)],
        rateOf(throughput),
        html('code', { class: 'faint', title: limits.flat().join(' ') }, briefLimits(limits, chart.units)),
      ];
    },
    choose: (number) => amend({ reservation: reservations[number].name }),
  });
  const search = searchBox('Search names, units, tests', () => list.enter());
  const coreOptions = cores.map(({ name }) => html('option', {}, nameOfCore(name)));
  const chooser = html('select', { 'aria-label': 'Core' }, html('option', {}, 'all cores'), coreOptions);
  chooser.onchange = (): void => amend({ core: cores[chooser.selectedIndex - 1]?.name, reservation: undefined });
  const status = statusLine();
  const lastRows = keepingLast<number[]>();
  const texts = reservations.map(({ name, expression, condition, chart }) =>
    [name, expression, condition, ...chart.units].join(' ').toLowerCase(),
  );

  return {
    element: listPane([cores.some(({ name }) => name) && chooser, search.box, status], list.element, 'roomy'),
    show(query): Content {
      search.follow(query);
      const terms = termsOf(query);
      const at = cores.findIndex(({ name }) => name === query.core);
      chooser.selectedIndex = at + 1;
      const own = cores[at]?.reservations ?? reservations.map((_, number) => number);
      const rows = lastRows([at, terms], () =>
        own.filter((number) => terms.every((term) => texts[number].includes(term))),
      );
      status.textContent = counted(rows.length, 'reservation');
      const chosen = reservations.findIndex(({ name }) => name === query.reservation);
      list.show(rows, (number) => number === chosen);
      const core = cores[at]?.name;
      return chosen < 0 ? coreOverview(pipeline, own, core) : reservationDetails(pipeline, chosen, core);
    },
  };
}
