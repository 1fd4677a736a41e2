// The pipeline of a description, as the page shows it.
import { ascending } from '../common/collections';
import type { Alternative, Pipeline } from '../description/pipeline/model';
import type { Span } from '../source/file';
import type { FinishedAutomaton } from '../tables/automata/tables';
import type { Coverage } from '../tables/coverage/model';
import { chartOf } from './chart';
import { costOf } from './cost';
import type { CoverageMatrix, PipelineSummary, Place, ReservationChart } from './model';
import { layOutRtl } from './rtl-text';
import { measureThroughputs } from './throughput';

export function summarizePipeline(
  pipeline: Pipeline,
  automata: readonly FinishedAutomaton[],
  { cores }: Coverage,
  placeOf: (span: Span) => Place,
): PipelineSummary {
  const throughputs = measureThroughputs(pipeline, automata);
  const charts = new Map<readonly Alternative[], ReservationChart>();
  return {
    reservations: pipeline.reservations.map(({ name, span, latency, condition, expression, alternatives }, index) => {
      if (!charts.has(alternatives)) charts.set(alternatives, chartOf(alternatives, pipeline.units));
      return {
        name,
        place: placeOf(span),
        latency,
        condition: layOutRtl(condition),
        expression: expression.trim().replace(/\s+/g, ' '),
        chart: charts.get(alternatives)!,
        throughput: throughputs[index],
      };
    }),
    bypasses: pipeline.bypasses.map(({ span, latency, guard, producers, consumers }) => ({
      place: placeOf(span),
      latency,
      guard,
      producers,
      consumers,
    })),
    cores: cores.map(({ name, reservations }) => ({ name, reservations })),
    automata: automata.map(costOf),
  };
}

const EXAMPLES = 12;

export const coverageMatrix = ({ typeAttribute = '', types, cores, groups }: Coverage): CoverageMatrix => ({
  attribute: typeAttribute,
  rows: types.map((type, row) => ({
    type,
    cells: cores.map((core) => {
      const { status, reservations, uncoveredGroups } = core.types[row];
      const members = uncoveredGroups.flatMap((group) => groups[group]).filter(({ isReal }) => isReal);
      const codes = ascending(new Set(members.map(({ code }) => code)));
      return { status, reservations, uncovered: codes.length, examples: codes.slice(0, EXAMPLES) };
    }),
  })),
});
