import type { Pipeline } from '../description/pipeline/model';
import type { PipelineData } from '../runtime/automata-data';
import { printable } from '../source/diagnostic';
import { count } from '../source/wording';
import type { FinishedAutomaton } from '../tables/automata/tables';
import { render } from './render';
import { RUNTIMES } from './templates.compiled';

export const automataModule = (data: PipelineData): string =>
  render('automata.ts', { ...data, runtime: RUNTIMES.automata });

export function automataListing({ reservations }: Pipeline, automata: readonly FinishedAutomaton[]): string {
  const views = automata.map(({ plan, tables, classOf, stats, listing }) => ({
    name: printable(plan.name) || '(implicit)',
    size: `${count(tables.states, 'state')}, ${count(stats.arcs, 'arc')}`,
    units: plan.units.map(({ name }) => name).join(', '),
    classes: Array.from({ length: tables.classes }, (_, insnClass) => {
      const members = plan.groups.flatMap((group, index) => (classOf[index] === insnClass ? group.reservations : []));
      return printable(members.map((reservation) => reservations[reservation].name).join(', '));
    }),
    states: listing,
  }));
  return render('automata.dfa', { automata: views });
}
