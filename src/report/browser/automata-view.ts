// What each automaton costs, and why.
import type { AutomatonCost, PipelineSummary, UnitCost } from '../model';
import { block } from './blocks';
import { listPane } from './controls';
import { counted, faint, html, meter, mono, numeral, remark, section, table, type Content } from './dom';
import { nameOrImplicit } from './names';
import { amend, type View } from './route';
import { Rows } from './rows';
import { stateGraph } from './state-graph';

const METHOD = [
  'A pattern is a set of reserved units that can arise. A unit’s factor is the number of patterns, divided by the ',
  'number that still differ when that unit is masked out of them all. The last column comes from building and ',
  'minimizing the automaton again as if the unit were always free, which is done for the units with the highest ',
  'factors. A unit that keeps insns apart leaves more states behind than there are now. Such a build is given up ',
  'once it is well past the present size, and marked “grows”.',
];

const PAST_BUDGET =
  'The figures count only tables, and a unit’s factor is the number of patterns that it has by itself.';

function unitCells({ units }: AutomatonCost, { name, cycles, factor, statesWithout }: UnitCost): Content[] {
  const share = Math.log(factor) / Math.log(Math.max(units[0].factor, 2));
  const without = typeof statesWithout === 'number' ? numeral(statesWithout) : faint(statesWithout ?? 'not tried');
  return [mono(name), numeral(cycles), [`×${factor.toFixed(1)} `, meter(share)], without];
}

async function automatonDetails(pipeline: PipelineSummary, number: number): Promise<Content> {
  const automaton = pipeline.automata[number];
  const { name, pastBudget, patterns, statesBefore, states, arcs, classes, bytes, units } = automaton;
  const drawing = (await block('drawings'))[number];
  const figures = [
    `${counted(states, 'state')} (${numeral(statesBefore)} before minimization`,
    patterns !== statesBefore && `, from ${counted(patterns, 'pattern')}`,
    `), ${counted(arcs, 'arc')}, ${counted(classes, 'class', 'classes')} of insns and ${counted(bytes, 'byte')} of tables.`,
  ];
  const heads = ['unit', 'cycles ahead', 'factor', 'states without it'];
  return [
    html('h2', {}, nameOrImplicit(name)),
    pastBudget !== undefined &&
      html('p', {}, `It is too large for the state budget, so it ${pastBudget}. `, PAST_BUDGET),
    states > 0 && html('p', {}, figures),
    section(
      'Which units cause it',
      table(
        heads,
        units.map((unit) => unitCells(automaton, unit)),
        'figures',
      ),
    ),
    html('details', {}, html('summary', {}, 'How this is measured'), remark(METHOD)),
    section('State graph', typeof drawing === 'string' ? remark(drawing) : stateGraph(pipeline, drawing)),
  ];
}

function automataOverview({ automata }: PipelineSummary): Content {
  if (automata.length === 0) return remark('The description has no automaton.');
  const total = (key: 'states' | 'arcs' | 'bytes'): number => automata.reduce((sum, each) => sum + each[key], 0);
  const totals = `${counted(total('states'), 'state')}, ${counted(total('arcs'), 'arc')} and ${counted(total('bytes'), 'byte')}`;
  return [
    html('h2', {}, 'Automata'),
    html(
      'p',
      {},
      `${totals} in all. Choose an automaton to see which units cause its size, and its graph if it is small.`,
    ),
    remark('Bytes are those of its tables in the generated ', mono('automata.ts'), '.'),
    remark(METHOD),
  ];
}

export async function automataView(): Promise<View> {
  const pipeline = await block('pipeline');
  const { automata } = pipeline;
  const largestFirst = automata.toSorted((a, b) => b.bytes - a.bytes);
  const list = new Rows<AutomatonCost>({
    label: 'Automata',
    columns: 'minmax(8rem, 1fr) 6.2rem 4.2rem 4.8rem 5rem 4rem',
    heads: ['automaton', 'unminimized', 'states', 'arcs', 'bytes', ''],
    cells: ({ name, statesBefore, states, arcs, bytes }) => [
      html('code', { title: name }, nameOrImplicit(name)),
      ...(states > 0 ? [statesBefore, states, arcs, bytes].map(numeral) : ['', faint('simulated'), '', '']),
      meter(bytes / Math.max(largestFirst[0].bytes, 1)),
    ],
    choose: ({ name }) => amend({ automaton: name }),
  });
  return {
    element: listPane(
      faint(`${counted(automata.length, 'automaton', 'automata')}, the largest first`),
      list.element,
      'figures',
    ),
    show(query): Content | Promise<Content> {
      const chosen = automata.findIndex(({ name }) => name === query.automaton);
      list.show(largestFirst, (automaton) => automaton === automata[chosen]);
      return chosen < 0 ? automataOverview(pipeline) : automatonDetails(pipeline, chosen);
    },
  };
}
