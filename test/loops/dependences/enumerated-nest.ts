// Seeded nests as C, and their dependences by running through every iteration. Nothing here uses the analysis.
import type { Dice } from '../../support/dice';
import { times } from '../../support/times';

/** A constant, then a coefficient for each counter. */
type Sum = number[];

interface Reference {
  array: string;
  subscripts: Sum[];
}

interface Assignment {
  condition?: { sum: Sum; operator: '>=' | '==' | '!=' };
  /** The first is written. */
  references: Reference[];
}

interface Loop {
  start: Sum;
  limit: Sum;
  step: number;
  body: (Loop | Assignment)[];
}

const COUNTERS = 'ijk';
const MIDDLE = 100;
/** `h` reads and writes the halves of `a`. */
const ARRAYS = { a: { rank: 1, size: 4 }, h: { rank: 1, size: 2 }, m: { rank: 2, size: 4 } };

export function randomNest(dice: Dice, depth = 0): Loop {
  const sum = (counters: number, constant: number, factors: number[]) => [
    constant,
    ...times(counters, () => dice.pick(factors)),
  ];
  const reference = (): Reference => {
    const array = dice.pick(['a', 'a', 'h', 'm', 'm']);
    const middle = array === 'h' ? 2 * MIDDLE : MIDDLE;
    const subscript = () => sum(depth + 1, middle + dice.below(5) - 2, [0, 0, 1, 1, 1, -1, 2, 3]);
    return { array, subscripts: times(ARRAYS[array].rank, subscript) };
  };
  const assignment = (): Assignment => ({
    condition: dice.oneIn(4)
      ? {
          sum: [...sum(depth, dice.below(5) - 2, [0, 1, -1]), dice.pick([1, -1, 2])],
          operator: dice.pick(['>=', '==', '!='] as const),
        }
      : undefined,
    references: times(1 + dice.below(3), reference),
  });
  const step = dice.pick([1, 1, 1, -1, 2, -3]);
  const ends = [sum(depth, dice.below(3) - 1, [0, 0, 1]), sum(depth, 2 + dice.below(3), [0, 0, 0, 1])];
  const [start, limit] = step > 0 ? ends : ends.reverse();
  const item = () => (depth < 2 && !dice.oneIn(3) ? randomNest(dice, depth + 1) : assignment());
  return { start, limit, step, body: times(dice.oneIn(3) ? 2 : 1, item) };
}

const spell = ([constant, ...factors]: Sum) =>
  [constant, ...factors.flatMap((factor, depth) => (factor ? `${factor} * ${COUNTERS[depth]}` : []))].join(' + ');

function codeOf(item: Loop | Assignment, depth: number): string {
  if ('body' in item) {
    const { start, limit, step, body } = item;
    const name = COUNTERS[depth];
    const head = `int ${name} = ${spell(start)}; ${name} ${step > 0 ? '<=' : '>='} ${spell(limit)}; ${name} += ${step}`;
    return `for (${head}) {\n${body.map((part) => codeOf(part, depth + 1)).join('\n')}\n}`;
  }
  const [target, ...operands] = item.references.map(
    ({ array, subscripts }) =>
      (array === 'h' ? '((short *)a)' : array) + subscripts.map((one) => `[${spell(one)}]`).join(''),
  );
  const test = item.condition ? `if (${spell(item.condition.sum)} ${item.condition.operator} 0) ` : '';
  return `${test}${target} = ${['1', ...operands].join(' + ')};`;
}

export const sourceOf = (nest: Loop) => `int a[400], m[400][400];\nvoid f(void) {\n${codeOf(nest, 0)}\n}\n`;

interface Touch {
  /** Counts through the text, an assignment's reads before its write. */
  access: number;
  isWrite: boolean;
  loops: Loop[];
  /** The counter, its negation, or the number of steps taken. */
  iterators: number[];
}

const valueOf = ([constant, ...factors]: Sum, counters: number[]) =>
  factors.reduce((total, factor, depth) => total + factor * counters[depth], constant);

function touchesByByte(nest: Loop) {
  const inOrder = ({ references: [target, ...operands] }: Assignment) => [...operands, target];
  const all = (item: Loop | Assignment): Reference[] => ('body' in item ? item.body.flatMap(all) : inOrder(item));
  const references = all(nest);
  const bytes = new Map<string, Touch[]>();
  function execute(item: Loop | Assignment, loops: Loop[], counters: number[], iterators: number[]) {
    if ('body' in item) {
      const { step } = item;
      for (
        let at = valueOf(item.start, counters), count = 0;
        (valueOf(item.limit, counters) - at) * step >= 0;
        at += step, count++
      ) {
        const iterator = Math.abs(step) === 1 ? at * step : count;
        for (const part of item.body) execute(part, [...loops, item], [...counters, at], [...iterators, iterator]);
      }
      return;
    }
    const tested = item.condition && valueOf(item.condition.sum, counters);
    if (item.condition && !{ '>=': tested >= 0, '==': tested === 0, '!=': tested !== 0 }[item.condition.operator])
      return;
    for (const reference of inOrder(item)) {
      const { size } = ARRAYS[reference.array];
      const start = size * reference.subscripts.reduce((index, one) => index * 400 + valueOf(one, counters), 0);
      const touch = {
        access: references.indexOf(reference),
        isWrite: reference === item.references[0],
        loops,
        iterators,
      };
      for (let byte = start; byte < start + size; byte += 2) {
        const key = `${reference.array === 'm'} ${byte}`;
        bytes.set(key, [...(bytes.get(key) ?? []), touch]);
      }
    }
  }
  execute(nest, [], [], []);
  return bytes.values();
}

/** Each as `KIND SOURCE SINK LEVEL: LOW..HIGH …`, sorted. */
export function enumeratedDependences(nest: Loop) {
  const found = new Map<string, number[][]>();
  for (const touches of touchesByByte(nest)) {
    for (const [index, sink] of touches.entries()) {
      for (const source of touches.slice(0, index).filter(({ isWrite }) => isWrite || sink.isWrite)) {
        const shared = source.loops.filter((loop, depth) => sink.loops[depth] === loop);
        const distances = shared.map((_, depth) => sink.iterators[depth] - source.iterators[depth]);
        const kind = !source.isWrite ? 'anti' : sink.isWrite ? 'output' : 'flow';
        const key = `${kind} ${source.access} ${sink.access} ${distances.findIndex((distance) => distance !== 0)}`;
        const known = found.get(key);
        found.set(
          key,
          distances.map((one, depth) => [
            Math.min(one, known?.[depth][0] ?? one),
            Math.max(one, known?.[depth][1] ?? one),
          ]),
        );
      }
    }
  }
  return [...found].map(([key, ranges]) => `${key}: ${ranges.map((range) => range.join('..')).join(' ')}`).sort();
}
