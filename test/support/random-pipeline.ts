// Random pipeline descriptions that use every construct, yet are small enough to explore state by state.
import fc from 'fast-check';

export type Expression =
  | { kind: 'nothing' }
  | { kind: 'unit' | 'named'; name: string }
  | { kind: 'repeat'; operand: Expression; count: number }
  | { kind: ',' | '|' | '+'; operands: Expression[] };

const SET_KINDS = ['exclusion', 'presence', 'final_presence', 'absence', 'final_absence'] as const;

export type AutomataOption = 'ndfa' | 'collapse-ndfa' | 'no-minimization' | 'no-comb-vect' | 'w';

export interface Pipeline {
  options: AutomataOption[];
  /** Empty when the automaton is implicit; each unit's automaton is then ''. */
  automata: string[];
  units: { name: string; automaton: string; query: boolean }[];
  /** The patterns of an exclusion are single units. */
  sets: { kind: (typeof SET_KINDS)[number]; units: string[]; patterns: string[][] }[];
  named: { name: string; expression: Expression }[];
  reservations: { name: string; latency: number; expression: Expression }[];
  /** Producers and consumers are globs. */
  bypasses: { latency: number; producers: string[]; consumers: string[]; guard?: string }[];
}

interface PipelineChoices {
  /**
   * Whether `+` may join multi-cycle operands that are not flat sequences of units, as in `(a*2,b*2,x)+(c,d,e,f)`.
   * GCC misaligns the later cycles of those, and machgen follows it, so they do not mean what they say.
   */
  misalignedSums: boolean;
}

/** Of odd and even length, which is how a trace tells guards apart. */
export const GUARDS = ['store_data_p', 'early_address_p', 'same_bank', 'forwards'];

const UNITS = ['a', 'b', 'c', 'd', 'e'];
/** Held for long, so that states outgrow a word and delays outgrow four bits. */
const SLOW_UNIT = 'divider';
const AUTOMATA = ['front', 'middle', 'back'];
const FAMILIES = ['alu', 'load', 'mul'];

interface Size {
  cycles: number;
  alternatives: number;
}
/** Each named reservation may use those before it. */
const NAMED_SIZES: Record<string, Size> = {
  slot: { cycles: 2, alternatives: 2 },
  stage: { cycles: 3, alternatives: 3 },
};
const RESERVATION_SIZE: Size = { cycles: 6, alternatives: 8 };

function operandsOf(expression: Expression): Expression[] {
  if (expression.kind === 'repeat') return Array<Expression>(expression.count).fill(expression.operand);
  return 'operands' in expression ? expression.operands : [];
}

/** An upper bound. */
function sizeOf(expression: Expression): Size {
  if (expression.kind === 'named') return NAMED_SIZES[expression.name];
  const sizes = operandsOf(expression).map(sizeOf);
  if (sizes.length === 0) return { cycles: 1, alternatives: 1 };
  const { kind } = expression;
  return sizes.reduce((left, right) => ({
    cycles: kind === '|' || kind === '+' ? Math.max(left.cycles, right.cycles) : left.cycles + right.cycles,
    alternatives: kind === '|' ? left.alternatives + right.alternatives : left.alternatives * right.alternatives,
  }));
}

function isAligned(expression: Expression): boolean {
  const operands = operandsOf(expression);
  const long = expression.kind === '+' ? operands.filter((operand) => sizeOf(operand).cycles > 1) : [];
  const isFlat = (operand: Expression) => operand.kind === ',' && operand.operands.every(({ kind }) => kind === 'unit');
  return (long.length < 2 || long.every(isFlat)) && operands.every(isAligned);
}

function namesIn(expression: Expression): string[] {
  return 'name' in expression ? [expression.name] : operandsOf(expression).flatMap(namesIn);
}

/** The same alternatives in the opposite order. */
function mirrored(expression: Expression): Expression {
  if (expression.kind === 'repeat') return { ...expression, operand: mirrored(expression.operand) };
  if (!('operands' in expression)) return expression;
  const operands = expression.operands.map(mirrored);
  return { kind: expression.kind, operands: expression.kind === '|' ? operands.reverse() : operands };
}

function weighted<Value>(...choices: [number, fc.Arbitrary<Value>][]): fc.Arbitrary<Value> {
  return fc.oneof({ withCrossShrink: true }, ...choices.map(([weight, arbitrary]) => ({ weight, arbitrary })));
}

function chance(percent: number): fc.Arbitrary<boolean> {
  return weighted([100 - percent, fc.constant(false)], [percent, fc.constant(true)]);
}

function some<Value>(item: fc.Arbitrary<Value>, minLength: number, maxLength: number): fc.Arbitrary<Value[]> {
  return fc.array(item, { minLength, maxLength });
}

function randomExpression(named: string[], limit: Size, choices: PipelineChoices): fc.Arbitrary<Expression> {
  const reference = (kind: 'unit' | 'named', names: string[]) =>
    fc.constantFrom(...names).map((name): Expression => ({ kind, name }));
  const joined = (kind: ',' | '|' | '+', operand: fc.Arbitrary<Expression>, most = 3) =>
    some(operand, 2, most).map((operands): Expression => ({ kind, operands }));
  const repeated = (operand: fc.Arbitrary<Expression>) =>
    fc
      .tuple(operand, fc.integer({ min: 2, max: 3 }))
      .map(([operand, count]): Expression => ({ kind: 'repeat', operand, count }));

  const unit = reference('unit', UNITS);
  const leaf = weighted<Expression>(
    [12, unit],
    [2, fc.constant({ kind: 'nothing' })],
    [2, named.length > 0 ? reference('named', named) : unit],
  );
  // Left to chance, sums of sequences would be rare.
  const sumOfSequences = joined(
    '+',
    joined(',', choices.misalignedSums ? weighted([1, unit], [1, repeated(unit)]) : unit, 4),
    2,
  );
  const nested = (depth: number, leafWeight: number): fc.Arbitrary<Expression> => {
    if (depth === 0) return leaf;
    const inner = nested(depth - 1, 14);
    return weighted(
      [leafWeight, leaf],
      [4, joined(',', inner)],
      [4, joined('|', inner)],
      [3, joined('+', inner)],
      [2, repeated(inner)],
      [1, sumOfSequences],
    );
  };

  return nested(3, 2).filter((expression) => {
    const { cycles, alternatives } = sizeOf(expression);
    return (
      cycles <= limit.cycles && alternatives <= limit.alternatives && (choices.misalignedSums || isAligned(expression))
    );
  });
}

/** Ways to write a glob that matches the reservation `family_index`, and often others. */
const GLOBS: ((family: string, index: number) => string)[] = [
  (family, index) => `${family}_${index}`,
  (family) => `${family}*`,
  (family) => `${family}_?`,
  (_, index) => `*_[0-${index}]`,
  (family, index) => `${family}_[!${index + 1}]`,
  () => '*',
];

/** Independent draws, so that each shrinks alone. `assemble` makes them agree with one another. */
function randomParts(choices: PipelineChoices) {
  const names = Object.keys(NAMED_SIZES);
  const latency = fc.nat(9);
  const someUnits = fc.uniqueArray(fc.constantFrom(...UNITS), { minLength: 1, maxLength: 2 });
  const globs = some(
    fc.record({ of: fc.nat(9), style: weighted([1, fc.constant(0)], [1, fc.nat(GLOBS.length - 1)]) }),
    1,
    2,
  );
  return fc.record({
    options: fc.record({
      ndfa: chance(30),
      'collapse-ndfa': chance(12),
      'no-minimization': chance(15),
      'no-comb-vect': chance(20),
      w: chance(85),
    }),
    automatonCount: fc.constantFrom(0, 0, 1, 1, 2, 2, 3),
    units: some(fc.record({ automaton: fc.nat(5), query: chance(25) }), UNITS.length + 1, UNITS.length + 1),
    sets: some(
      fc.record({ kind: fc.constantFrom(...SET_KINDS), units: someUnits, patterns: some(someUnits, 1, 3) }),
      0,
      3,
    ),
    named: fc.tuple(...names.map((name, index) => randomExpression(names.slice(0, index), NAMED_SIZES[name], choices))),
    reservations: some(
      fc.record({
        family: fc.constantFrom(...FAMILIES),
        latency,
        expression: randomExpression(names, RESERVATION_SIZE, choices),
        mirrorsPrevious: chance(20),
        slowCycles: weighted([24, fc.constant(0)], [1, fc.integer({ min: 8, max: 36 })]),
      }),
      1,
      9,
    ),
    bypasses: some(
      fc.record({
        latency,
        producers: globs,
        consumers: globs,
        guard: fc.constantFrom(undefined, undefined, ...GUARDS),
      }),
      0,
      5,
    ),
  });
}
type Parts = ReturnType<typeof randomParts> extends fc.Arbitrary<infer Value> ? Value : never;

function followedBy(start: Expression, operand: Expression, count: number): Expression {
  return { kind: ',', operands: [start, { kind: 'repeat', operand, count }] };
}

function assembleReservations(parts: Parts['reservations']): Pipeline['reservations'] {
  return parts.map(({ family, latency, expression, mirrorsPrevious, slowCycles }, index) => {
    if (mirrorsPrevious && index > 0) expression = mirrored(parts[index - 1].expression);
    if (slowCycles > 0) {
      expression = followedBy(expression, { kind: 'unit', name: SLOW_UNIT }, slowCycles);
    }
    // GCC aborts if a misaligned sum comes out longer than every reservation as written, so one is padded.
    if (index === parts.length - 1 && !parts.every((part) => isAligned(part.expression))) {
      expression = followedBy(expression, { kind: 'nothing' }, 2 * RESERVATION_SIZE.cycles);
    }
    return { name: `${family}_${index}`, latency, expression };
  });
}

/** Trims each set to one automaton, and drops what would have a unit forbid itself: `w` excuses neither. */
function assembleSets(sets: Pipeline['sets'], declared: Pipeline['units']): Pipeline['sets'] {
  const automatonOf = (unit: string) => declared.find(({ name }) => name === unit)?.automaton;
  return sets.flatMap((set) => {
    const home = automatonOf(set.units[0]);
    const isLocal = (unit: string) => home !== undefined && automatonOf(unit) === home;
    const units = set.units.filter(isLocal);
    const patterns = (set.kind === 'exclusion' ? [...new Set(set.patterns.flat())].map((unit) => [unit]) : set.patterns)
      .map((pattern) => pattern.filter(isLocal))
      .filter((pattern) => pattern.length > 0)
      .filter((pattern) => set.kind.endsWith('presence') || pattern.length > 1 || !units.includes(pattern[0]));
    return patterns.length > 0 ? [{ kind: set.kind, units, patterns }] : [];
  });
}

function assemble(parts: Parts): Pipeline {
  const options = (Object.keys(parts.options) as AutomataOption[]).filter((option) => parts.options[option]);
  const reservations = assembleReservations(parts.reservations);
  const allNamed = Object.keys(NAMED_SIZES).map((name, index) => ({ name, expression: parts.named[index] }));

  // An unused declaration is an error, unless `w` makes it a warning.
  const used = new Set(reservations.flatMap(({ expression }) => namesIn(expression)));
  const isKept = ({ name }: { name: string }) => parts.options.w || used.has(name);
  for (const { expression, name } of allNamed.toReversed()) {
    if (isKept({ name })) namesIn(expression).forEach((inner) => used.add(inner));
  }
  const units = [...UNITS, SLOW_UNIT]
    .map((name, index) => {
      const { automaton, query } = parts.units[index];
      return { name, query, automaton: parts.automatonCount === 0 ? '' : AUTOMATA[automaton % parts.automatonCount] };
    })
    .filter(isKept);
  const automata = AUTOMATA.slice(0, parts.automatonCount).filter(
    (name) => parts.options.w || units.some(({ automaton }) => automaton === name),
  );

  const glob = ({ of, style }: { of: number; style: number }) => {
    const index = of % reservations.length;
    return GLOBS[style](parts.reservations[index].family, index);
  };
  // So is a repeated bypass. One glob a side and one bypass a guard cannot repeat anything.
  const most = parts.options.w ? Infinity : 1;
  const bypasses = parts.bypasses
    .filter(({ guard }, index, all) => parts.options.w || all.findIndex((other) => other.guard === guard) === index)
    .map(({ latency, producers, consumers, guard }) => ({
      latency,
      producers: producers.slice(0, most).map(glob),
      consumers: consumers.slice(0, most).map(glob),
      guard,
    }));

  return {
    options,
    automata,
    units,
    sets: assembleSets(parts.sets, units),
    named: allNamed.filter(isKept),
    reservations,
    bypasses,
  };
}

/** With the option `w` every pipeline is valid. Without it a few are not: their sets conflict, or bar a reservation. */
export function randomPipeline(choices: PipelineChoices): fc.Arbitrary<Pipeline> {
  return randomParts(choices).map(assemble);
}

const LOOSEST_FIRST = [',', '|', '+', 'repeat'];

/** Brackets only where precedence or nesting needs them. */
function expressionText(expression: Expression, parent = -1): string {
  if (expression.kind === 'nothing') return 'nothing';
  if ('name' in expression) return expression.name;
  const level = LOOSEST_FIRST.indexOf(expression.kind);
  if (expression.kind === 'repeat') return `${expressionText(expression.operand, level)}*${expression.count}`;
  const text = expression.operands.map((operand) => expressionText(operand, level)).join(expression.kind);
  return level <= parent ? `(${text})` : text;
}

export function pipelineText({ options, automata, units, sets, named, reservations, bypasses }: Pipeline): string {
  const optional = (text?: string) => (text ? ` "${text}"` : '');
  const types = reservations.map(({ name }) => name);
  const lines = [
    `(define_attr "type" "${types.join(',')}" (const_string "${types[0]}"))`,
    ...options.map((option) => `(automata_option "${option}")`),
    ...(automata.length > 0 ? [`(define_automaton "${automata.join(', ')}")`] : []),
    ...units.map(
      ({ name, automaton, query }) => `(define_${query ? 'query_' : ''}cpu_unit "${name}"${optional(automaton)})`,
    ),
    ...sets.map(
      (set) => `(${set.kind}_set "${set.units.join(', ')}" "${set.patterns.map((p) => p.join(' ')).join(', ')}")`,
    ),
    ...named.map(({ name, expression }) => `(define_reservation "${name}" "${expressionText(expression)}")`),
    ...reservations.map(
      ({ name, latency, expression }) =>
        `(define_insn_reservation "${name}" ${latency} (eq_attr "type" "${name}") "${expressionText(expression)}")`,
    ),
    ...bypasses.map(
      ({ latency, producers, consumers, guard }) =>
        `(define_bypass ${latency} "${producers.join(', ')}" "${consumers.join(', ')}"${optional(guard)})`,
    ),
  ];
  return lines.join('\n') + '\n';
}
