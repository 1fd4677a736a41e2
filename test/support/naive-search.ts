// The length of a shortest sequence that tells two naive pipelines apart, and a check of such a sequence.
import fc from 'fast-check';
import { NaivePipeline, TooManyStates, type NaiveState } from './naive-pipeline';
import type { Pipeline } from './random-pipeline';

const STATE_LIMIT = 150;

/** Skips the case if the pipeline is too large to search. */
export function naiveOf(pipeline: Pipeline, stateLimit = STATE_LIMIT): NaivePipeline {
  try {
    return new NaivePipeline(pipeline, stateLimit);
  } catch (error) {
    fc.pre(!(error instanceof TooManyStates));
    throw error;
  }
}

/** `w` makes every pipeline valid. The naive model does not say which choice `collapse-ndfa` keeps. */
export const tolerant = (pipeline: Pipeline): Pipeline => ({
  ...pipeline,
  options: pipeline.options.includes('ndfa') ? ['ndfa', 'w'] : ['w'],
});

export const joined = (pipeline: Pipeline): Pipeline => ({
  ...pipeline,
  automata: [],
  units: pipeline.units.map((unit) => ({ ...unit, automaton: '' })),
});

/** In issues and cycle advances; undefined if there is none. */
export function shortestLength(first: NaivePipeline, second: NaivePipeline, reservations: number[]) {
  let level: NaiveState[][] = [[first.idle, second.idle]];
  const seen = new Set(level.map((pair) => JSON.stringify(pair)));
  for (let length = 1; level.length > 0; length++) {
    const next = level.flatMap(([one, other]) => [
      [first.advance(one), second.advance(other)],
      ...reservations.map((reservation) => [first.issue(one, reservation), second.issue(other, reservation)]),
    ]);
    if (next.some(([one, other]) => !one !== !other)) return length;
    level = next.filter((pair) => pair[0] && seen.size < seen.add(JSON.stringify(pair)).size);
    fc.pre(seen.size < 4 * STATE_LIMIT);
  }
  return undefined;
}

/** How many of the issues the pipeline takes before one stalls. */
export function issuesTaken(
  pipeline: NaivePipeline,
  issues: readonly { reservation: number; cycle: number }[],
): number {
  let [state, now] = [pipeline.idle, 0];
  for (const [at, { reservation, cycle }] of issues.entries()) {
    for (; now < cycle; now++) state = pipeline.advance(state);
    state = pipeline.issue(state, reservation);
    if (!state) return at;
  }
  return issues.length;
}
