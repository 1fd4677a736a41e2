// Gathers all that the report says about a description.
import type { Description } from '../description/description';
import type { Span } from '../source/file';
import { count, formatNumber } from '../source/wording';
import { singleTableOf } from '../tables/automata/growth/parts';
import type { FinishedAutomaton } from '../tables/automata/tables';
import { coverageOf } from '../tables/coverage/coverage';
import type { InsnData } from '../tables/insns/table';
import { startGraphviz } from './drawing';
import { dotFileNames, dotFileOf, stateGraphOf, type StateGraph } from './graph';
import { expansionsOf, formsOf } from './insns';
import type { Blocks, Expansion, Place } from './model';
import { formatReport } from './page';
import { coverageMatrix, summarizePipeline } from './pipeline';

interface Subject {
  readonly title: string;
  readonly description: Description;
  readonly insns: readonly InsnData[];
  readonly automata: readonly FinishedAutomaton[];
  /** The name under which a file is shown. */
  readonly nameOfFile: (path: string) => string;
}

export interface Report {
  readonly page: string;
  /** The text of each .dot file, by its name. */
  readonly graphs: ReadonlyMap<string, string>;
}

const EXPANSIONS_IN_BLOCK = 256;
/** Graphviz takes seconds over more, and nobody could follow them. */
const MOST_ARCS = 200;

/** An automaton gets a graph if it has at most `graphStates` states. */
export async function buildReport(subject: Subject, graphStates: number): Promise<Report> {
  const { title, description, insns, automata, nameOfFile } = subject;
  const { pipeline } = description;
  const placeOf = ({ file, start }: Span): Place => `${nameOfFile(file.path)}:${file.position(start).line}`;
  const coverage = coverageOf(description);
  const expansions = expansionsOf(description, insns, coverage);
  const graphs = automata.map((each) => {
    const table = singleTableOf(each);
    if (!table) return 'It is not one table, so it has no graph.';
    if (table.tables.states <= graphStates) return stateGraphOf(each.plan, table);
    return `It has more than ${count(graphStates, 'state')}. The flag --graph-states moves that limit.`;
  });

  const blocks: Blocks = {
    forms: formsOf(description, insns, expansions, placeOf),
    pipeline: summarizePipeline(pipeline, automata, coverage, placeOf),
    coverage: coverageMatrix(coverage),
    outcomes: pipeline.reservations.length > 0 ? coverage.cores.map(({ outcomes }) => outcomes) : [],
    drawings: await draw(graphs),
    ...inBlocks(expansions),
  };
  const totals = [
    count(expansions.length, 'insn'),
    count(pipeline.reservations.length, 'reservation'),
    count(coverage.cores.length, 'core'),
    count(automata.length, 'automaton', 'automata'),
  ];
  const names = dotFileNames(automata.map(({ plan }) => plan.name));
  return {
    page: formatReport(title, totals.join(', '), blocks),
    graphs: new Map(
      graphs.flatMap((graph, index) =>
        typeof graph === 'object' ? [[names[index], dotFileOf(graph, automata[index].plan.name, pipeline)]] : [],
      ),
    ),
  };
}

function inBlocks(expansions: readonly Expansion[]): Record<`expansions-${number}`, Expansion[]> {
  const blocks: Record<`expansions-${number}`, Expansion[]> = {};
  for (let start = 0; start < expansions.length; start += EXPANSIONS_IN_BLOCK)
    blocks[`expansions-${start + 1}`] = expansions.slice(start, start + EXPANSIONS_IN_BLOCK);
  return blocks;
}

async function draw(graphs: readonly (StateGraph | string)[]): Promise<Blocks['drawings']> {
  const place = await startGraphviz();
  return graphs.map((graph) => {
    if (typeof graph === 'string') return graph;
    if (graph.arcs.length <= MOST_ARCS) return place(graph);
    return `Its ${formatNumber(graph.arcs.length)} arcs are too many to draw here. The flag --dot writes them to a file.`;
  });
}
