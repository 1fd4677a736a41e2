// What the search for delays can know ahead of time, for templates/insn-automata-search.hbs.
import type { PartData, PipelineData } from '../../runtime/automata-data';
import { reachesFor, wantsPresence } from '../../runtime/automata-help';
import { SEARCH_WORDS } from '../../runtime/automata-search';

/** Stands for `Infinity`, with room to add cycles to it. */
const UNBOUNDED = 2 ** 30;
/** What the search in TypeScript counts for a node beside its state. */
const WORDS_OF_KEEPING = 32;

function reachesOf(part: PartData): (number[] | null)[] {
  if (part.kind === 'table') return [];
  return part.alternatives.map((ways, goal) =>
    ways.some(wantsPresence) ? reachesFor(part, goal).map((reach) => Math.min(reach, UNBOUNDED)) : null,
  );
}

/** Of a state in the TypeScript, by which its search reckons its size. */
const wordsOf = (part: PartData): number =>
  part.kind === 'table' ? 1 : 1 + part.words + Number(part.isNondeterministic);

export const searchView = ({ parts, collapses }: PipelineData): object => ({
  collapses,
  hasSimulated: parts.some(({ kind }) => kind === 'simulated'),
  unbounded: UNBOUNDED,
  mostNodes: Math.floor(SEARCH_WORDS / parts.reduce((sum, part) => sum + wordsOf(part), WORDS_OF_KEEPING)),
  parts: parts.map((part) => ({
    // An insn can change which member a collapse keeps.
    isAlwaysHelped: part.kind === 'table' ? part.hasDelays : collapses && part.isNondeterministic,
    reaches: reachesOf(part),
  })),
});
