// What was done to a loop, in words.
import type { Iteration } from './lanes/iteration';
import type { Plan } from './plan';
import { describeCycles } from './scalar-cost';

export function describePlan({ results }: Iteration, { loops, scalarCycles }: Plan): string {
  const [{ cycles, tests, alignment, groups }] = loops;
  const { factor, size } = loops.at(-1)!;
  const runs = groups.filter(({ isScattered }) => !isScattered);
  const notes: [applies: unknown, text: string][] = [
    [loops.length > 1, 'unrolled twice'],
    ...results.map(({ variable: { name }, operator }): [unknown, string] => [
      operator,
      `'${operator}' reduction${name && ` of '${name}'`}`,
    ]),
    [runs.some(({ stride }) => stride.constant < 0n), 'reversed access'],
    [runs.some(({ slots }) => slots.length > 1), 'interleaved access'],
    [runs.length < groups.length, 'access lane by lane'],
    [alignment.peeled, 'peeled for alignment'],
    [alignment.tested.length, 'versioned for alignment'],
    [tests.length, `versioned on ${tests.length} overlap test${tests.length > 1 ? 's' : ''}`],
  ];
  const features = notes.filter(([applies]) => applies).map(([, text]) => `, ${text}`);
  return `factor ${factor} in ${size}-byte vectors${features.join('')}; ${describeCycles(cycles, scalarCycles)}`;
}
