import type { Pipeline } from '../description/pipeline/model';
import type { PipelineData } from '../runtime/automata-data';
import { printable } from '../source/diagnostic';
import { count } from '../source/wording';
import { classesOf } from '../tables/automata/growth/parts';
import type { FinishedAutomaton } from '../tables/automata/tables';
import { render } from './render';
import { RUNTIMES } from './templates.compiled';

/** A module carries only the code that its parts need. */
function runtimeFor({ automata, parts }: PipelineData): { hazardsClass: string; runtime: string } {
  if (parts.some(({ kind }) => kind === 'simulated')) return { hazardsClass: 'Hazards', runtime: RUNTIMES.automata };
  if (parts.length > automata.length) return { hazardsClass: 'JointHazards', runtime: RUNTIMES['automata-joint'] };
  return { hazardsClass: 'PlainHazards', runtime: RUNTIMES['automata-plain'] };
}

/** The inside of a string literal that goes on over many lines. Digits need no escapes. */
const continued = (lines: readonly string[]): string => lines.join(' \\\n');

export function automataModule(data: PipelineData): string {
  const parts = data.parts.map((part) =>
    part.kind === 'table'
      ? { ...part, isTable: true, profiles: continued(part.profiles), rows: continued(part.rows) }
      : { ...part, isTable: false },
  );
  return render('automata.ts', { ...data, parts, ...runtimeFor(data) });
}

export function automataListing({ reservations }: Pipeline, automata: readonly FinishedAutomaton[]): string {
  const views = automata.flatMap(({ plan, parts }) =>
    parts.map((part, index) => ({
      name: `${printable(plan.name) || '(implicit)'}${parts.length > 1 ? `, part ${index + 1}` : ''}`,
      size:
        part.kind === 'table' ? `${count(part.tables.states, 'state')}, ${count(part.stats.arcs, 'arc')}` : 'simulated',
      units: printable(part.units.map((unit) => plan.units[unit].name).join(', ')),
      classes: Array.from({ length: classesOf(part) }, (_, insnClass) => {
        const members = plan.groups.flatMap((one, group) =>
          part.classOf[group] === insnClass ? one.reservations : [],
        );
        return printable(members.map((reservation) => reservations[reservation].name).join(', '));
      }),
      states: part.kind === 'table' ? part.listing?.map((state) => ({ ...state, holds: printable(state.holds) })) : [],
    })),
  );
  return render('automata.dfa', { automata: views });
}
