// What was done to a loop, in words.
import type { Iteration } from './lanes/iteration';
import type { Plan } from './plan';
import { describeCycles } from './scalar-cost';

export function describePlan({ results, boundsTests }: Iteration, { loops, scalarCycles, limit }: Plan): string {
  const [{ cycles, tests, alignment, groups, lacked }] = loops;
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
    [boundsTests.length, 'versioned on the bounds of arrays'],
    [tests.length, `versioned on ${tests.length} overlap test${tests.length > 1 ? 's' : ''}`],
    [lacked.size, `working around the lack of '${[...lacked].join("', '")}'`],
  ];
  const features = notes.filter(([applies]) => applies).map(([, text]) => `, ${text}`);
  const whyNotMore = limit ? `; no larger vectors, since ${limit.message}` : '';
  return `factor ${factor} in ${size}-byte vectors${features.join('')}; ${describeCycles(cycles, scalarCycles)}${whyNotMore}`;
}
