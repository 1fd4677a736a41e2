// An automaton's states and arcs, in the language of Graphviz.
import { addTo } from '../common/collections';
import type { Pipeline } from '../description/pipeline/model';
import { SIGNATURE, isSigned } from '../emit/signature';
import { graphvizString } from '../source/graphviz';
import { buildAutomaton } from '../tables/automata/build';
import { IGNORED } from '../tables/automata/classes';
import type { TablePart } from '../tables/automata/growth/parts';
import type { AutomatonPlan } from '../tables/automata/plan';
import type { InsnClass } from './model';

export interface Arc {
  readonly from: number;
  readonly to: number;
  /** The classes that take it. Empty for the advance of a cycle, which has an arc of its own. */
  readonly label: string;
}

export interface StateGraph {
  /** For each state, what it holds. */
  readonly states: readonly string[];
  readonly arcs: readonly Arc[];
  readonly classes: readonly InsnClass[];
}

/** a to z, then aa. */
const letterOf = (index: number): string =>
  (index < 26 ? '' : letterOf(Math.floor(index / 26) - 1)) + String.fromCharCode(97 + (index % 26));

export function stateGraphOf(plan: AutomatonPlan, { listing: known, classOf, tables }: TablePart): StateGraph {
  const built = known ? undefined : buildAutomaton({ ...plan, wantsListing: true }, () => undefined);
  const listing = known ?? (built?.kind === 'built' ? built.listing! : []);

  const classes = Array.from({ length: tables.classes }, (_, index) => ({
    letter: letterOf(index),
    reservations: [] as number[],
  }));
  plan.groups.forEach(({ reservations }, group) => {
    if (classOf[group] !== IGNORED)
      for (const member of reservations) classes[classOf[group]].reservations.push(member);
  });
  const letters = new Map(classes.map(({ letter }, index) => [`class ${index}`, letter]));

  const arcs = listing.flatMap((state, from): Arc[] => {
    const labels = new Map<number, string[]>();
    const advances: Arc[] = [];
    for (const { label, target } of state.arcs) {
      if (label === 'next cycle') advances.push({ from, to: target, label: '' });
      else if (label !== 'collapse' || target !== from) addTo(labels, target, letters.get(label) ?? label);
    }
    return [...Array.from(labels, ([to, own]) => ({ from, to, label: own.join(',') })), ...advances];
  });
  return { states: listing.map(({ holds }) => holds), arcs, classes };
}

const LONGEST_LABEL = 60;
const shortened = (text: string): string => {
  const characters = [...text];
  return characters.length > LONGEST_LABEL ? `${characters.slice(0, LONGEST_LABEL - 3).join('')}...` : text;
};

/** A state is named by its number, and `of` gives its attributes. */
export function formatDot(
  { states, arcs }: StateGraph,
  heading: readonly string[],
  of?: (state: number) => string,
): string {
  return [
    'digraph {',
    ...heading.map((line) => `  ${line};`),
    ...states.map((_, state) => `  ${state}${of ? ` [${of(state)}]` : ''};`),
    ...arcs.map(({ from, to, label }) => `  ${from} -> ${to} [${label ? `label="${label}"` : 'style=dashed'}];`),
    '}\n',
  ].join('\n');
}

/** For a file of its own, so it spells out the states and the classes. */
export function dotFileOf(graph: StateGraph, name: string, { reservations }: Pipeline): string {
  const key = graph.classes.map(({ letter, reservations: members }) => {
    const others = members.length > 1 ? ` and ${members.length - 1} more` : '';
    return `${letter}: ${shortened(reservations[members[0]].name)}${others}`;
  });
  const caption = graphvizString([shortened(name), ...key, 'dashed: next cycle', ''], '\\l');
  const text = formatDot(
    graph,
    [`label=${caption}`, 'node [shape=box, style=rounded]'],
    (state) => `label=${graphvizString([`${state}`, shortened(graph.states[state])])}`,
  );
  return `// ${SIGNATURE}.\n${text}`;
}

/** Earlier versions did not sign their graphs, which are known by their caption. */
export const isOurDotFile = (text: string): boolean =>
  isSigned(text) || /^digraph \{\r?\n {2}label=".*\\ldashed: next cycle\\l";\r?\n/.test(text);

/** One for each automaton, safe and distinct on any file system. */
export function dotFileNames(names: readonly string[]): string[] {
  const taken = new Set<string>();
  return names.map((name, index) => {
    const plain = name.replace(/[^\w-]/g, '_').slice(0, 100) || 'automaton';
    const stem = taken.has(plain.toLowerCase()) ? `${plain}.${index}` : plain;
    taken.add(plain.toLowerCase());
    return `${stem}.dot`;
  });
}
