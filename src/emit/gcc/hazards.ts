// The half of the C++ that knows states: the parts, where each lies in a state, and the reservations' steps in them.
import type { AutomatonData, PartData, PipelineData } from '../../runtime/automata-data';
import { render } from '../render';
import { CHAR32, arrayLiteral, narrowestType, stringLiteral } from './literals';
import { searchView } from './search';
import { simulationsView } from './simulations';
import { Slices, type Slice } from './slices';
import { layOutTable, placeOfLock, placeOfQuery } from './table';

interface Step {
  readonly part: number;
  readonly insnClass: number;
}

interface PlacedPart {
  readonly index: number;
  readonly title: string;
  readonly data: PartData;
  readonly words: Slice;
  /** Its automaton's place among those that are more than one table, or -1. */
  readonly joint: number;
}

const titleOf = ({ name }: AutomatonData): string => `Automaton ${stringLiteral(name)}`;

function greatestOf(values: ArrayLike<number>): number {
  let greatest = 0;
  for (let index = 0; index < values.length; index++) if (values[index] > greatest) greatest = values[index];
  return greatest;
}

/** Gives the template's view, and for each reservation its slice of the steps. */
export function hazardsView(data: PipelineData): { view: object; steps: Slice[] } {
  const joints = data.automata.filter(({ parts }) => parts.length > 1 || data.parts[parts[0]]?.kind === 'simulated');
  const parts = placeParts(data, joints);
  const stepLists = data.reservations.map(([, , , pairs]) =>
    Array.from({ length: pairs.length / 2 }, (_, at): Step => ({ part: pairs[2 * at], insnClass: pairs[2 * at + 1] })),
  );
  const allSteps = new Slices<Step>();
  const steps = stepLists.map((list) => allSteps.add(list));

  const moves = new Slices<Slice>();
  const jointViews = joints.map((automaton, joint) => {
    const own = stepLists.map((list) => list.filter(({ part }) => parts[part].joint === joint));
    const [first, last] = [parts[automaton.parts[0]], parts[automaton.parts.at(-1)!]];
    return {
      title: titleOf(automaton),
      parts: { first: first.index, last: last.index + 1 },
      words: { first: first.words.first, last: last.words.last },
      moves: moves.add([...new Set(own.filter(({ length }) => length > 0).map((list) => allSteps.add(list)))]),
      canLock: automaton.canLock,
    };
  });

  const partViews = parts.map(({ data, words, joint }) => ({
    offset: words.first,
    isTable: data.kind === 'table',
    joint,
  }));
  const searches = parts.some(({ data, joint }) => joint >= 0 && data.hasDelays);
  const simulated = parts.flatMap(({ data, ...rest }) => (data.kind === 'simulated' ? { ...rest, data } : []));
  const mostStates = greatestOf(parts.map(({ data }) => (data.kind === 'table' ? data.states : 0)));
  const { collapses } = data;
  const hasSimulated = simulated.length > 0;

  const view = {
    ...tablesView(parts, mostStates, collapses),
    collapses,
    parts: partViews,
    joints: jointViews,
    stepLists: allSteps.lists,
    mostSteps: Math.max(greatestOf(stepLists.map(({ length }) => length)), 1),
    stateWords: parts.at(-1)!.words.last,
    wordType: hasSimulated || mostStates > 0x10000 ? 'uint32_t' : 'uint16_t',
    delayOfAdvance: hasSimulated || mostStates > 1 ? 0 : -1,
    queryUnits: data.queryUnits.map((name) => ({ name: stringLiteral(name), ...flagOfUnit(parts, name) })),
    hasSimulated,
    searches,
    hasSequences: hasSimulated || searches,
    sequences: render('insn-automata-sequences', {}).trimEnd(),
    simulations: render('insn-automata-simulations', simulationsView(simulated)).trimEnd(),
    simulator: render('insn-automata-simulator', {
      collapses,
      mostWords: greatestOf(simulated.map(({ data }) => data.words)),
    }).trimEnd(),
    jointCode: render('insn-automata-joints', {
      joints: jointViews,
      moveLists: moves.lists,
      searches,
      search: searches ? render('insn-automata-search', searchView(data)).trimEnd() : '',
    }).trimEnd(),
  };
  return { view, steps };
}

function placeParts({ automata, parts }: PipelineData, joints: readonly AutomatonData[]): PlacedPart[] {
  let words = 0;
  return automata.flatMap((automaton) =>
    automaton.parts.map((index, place) => {
      const data = parts[index];
      const length = data.kind === 'simulated' && !data.isNondeterministic ? data.words : 1;
      return {
        index,
        title: titleOf(automaton) + (automaton.parts.length > 1 ? `, part ${place + 1}` : ''),
        data,
        words: { first: words, last: (words += length) },
        joint: joints.indexOf(automaton),
      };
    }),
  );
}

function tablesView(parts: readonly PlacedPart[], mostStates: number, collapses: boolean): object {
  const tables = parts.flatMap(({ data, ...rest }) =>
    data.kind === 'table' ? { ...rest, data, ...layOutTable(data, collapses) } : [],
  );
  const target = narrowestType(mostStates - 1);
  const entry = narrowestType(greatestOf(tables.map(({ profiles }) => greatestOf(profiles))));
  return {
    targetType: target.name,
    entryType: entry.name,
    tables: tables.map(({ index, title, data, starts, rows, profiles }) => ({
      index,
      title,
      states: data.states,
      starts: arrayLiteral(starts, CHAR32),
      rows: arrayLiteral(rows, target),
      profiles: arrayLiteral(profiles, entry),
    })),
    locks: tables
      .filter(({ joint, hasLockedState }) => joint < 0 && hasLockedState)
      .map(({ index, data }) => ({ part: index, place: placeOfLock(data) })),
  };
}

function flagOfUnit(parts: readonly PlacedPart[], name: string): { part: number; place: number } {
  for (const { index, data } of parts) {
    const unit = data.queryUnits.indexOf(name);
    if (unit < 0) continue;
    const place = data.kind === 'table' ? placeOfQuery(data, unit) : data.queryBits[unit];
    if (place >= 0) return { part: index, place };
  }
  return { part: -1, place: 0 };
}
