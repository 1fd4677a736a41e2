// From a band to a legal schedule, and from that to the code that stands for the nest.
import type { Statement, Variable } from '../../c/tree';
import { Builder } from '../code/builder';
import { replaceNest } from '../code/replace-nest';
import type { LoopContext, LoopSettings } from '../context';
import type { Dependence } from '../dependences/dependence';
import { disjointTests } from '../dependences/overlap-tests';
import type { Nest } from '../model/nest';
import { depthOf, tilesIn, type Band } from './band';
import { expanded, withElements, type Expansion, type Expansions } from './expansion';
import { forbidding, overlapsAtStake } from './legality';
import { scheduleOf, sideOf, type Side } from './perfect';
import { ownerOf } from './private-scalars';
import { instantiate, scan } from './scan';
import type { Schedule } from './schedule';

interface Plan {
  readonly schedule: Schedule;
  readonly expansions?: Expansions;
  /** What it took, each as a clause. */
  readonly means: readonly string[];
}

export const isPlan = (outcome: Plan | Dependence): outcome is Plan => 'schedule' in outcome;

const DISTRIBUTED = 'distributed the statements beside the inner loops';

/** Whether the loops down to this depth no longer stand around all that was in them. */
function splitsAt(band: Band, depth: number): boolean {
  const values = band.rows.map(({ value }) => value);
  const shared = values.slice(
    0,
    values.findIndex((value) => depthOf(band, value) > depth),
  );
  return shared.length < depth + tilesIn(band, shared).length;
}

const distributes = (band: Band): boolean =>
  [...band.members].some(
    ({ loops, body }) => body.length > 1 && loops.length + 1 < band.loops.length && splitsAt(band, loops.length + 1),
  );

/** Which ways to a perfect nest may be taken besides distribution. */
interface Means {
  readonly maySink: boolean;
  readonly mayExpand: boolean;
}

function byDistribution(
  nest: Nest,
  given: Band,
  settings: LoopSettings,
  { keepsOrder = false, mayExpand = false },
): Plan | Dependence {
  const expansions = new Map<Variable, Expansion>();
  const means = distributes(given) ? [DISTRIBUTED] : [];
  for (let band = given; ;) {
    const schedule = scheduleOf(nest, band, { keepsOrder });
    const breach = forbidding(nest, schedule, settings, expansions);
    if (!breach) return { schedule, expansions, means };
    const { base } = breach.source;
    if (base.kind !== 'scalar' || expansions.has(base.variable) || !mayExpand) return breach;
    const owner = ownerOf(nest, base.variable);
    const found = owner && expanded(band, base.variable, owner);
    if (!found) return breach;
    band = found.band;
    expansions.set(base.variable, found.expansion);
    means.push(`gave '${base.name}' a copy for each iteration of a strip`);
  }
}

/** Without a plan, gives the dependence that is in the way. */
export function planOf(
  nest: Nest,
  band: Band,
  settings: LoopSettings,
  { maySink, mayExpand }: Means,
): Plan | Dependence {
  const sides = [...new Set(nest.statements.flatMap((statement) => sideOf(statement, band) ?? []))];
  let outcome = byDistribution(nest, band, settings, { mayExpand });
  if (isPlan(outcome) || sides.length === 0) return outcome;
  const inOrder = byDistribution(nest, band, settings, { keepsOrder: true });
  if (isPlan(inOrder)) return inOrder;
  if (!maySink || band.members.size > band.loops.length) return outcome;
  const choices: Side[][] = sides.length > 1 ? [['before'], ['after'], ['before', 'after']] : [sides];
  for (const sunk of choices) {
    const schedule = scheduleOf(nest, band, { sunk });
    const breach = forbidding(nest, schedule, settings);
    if (!breach) return { schedule, means: [`sank the statements ${sunk.join(' and ')} the inner loops`] };
    outcome = breach;
  }
  return outcome;
}

export interface Rewritten {
  readonly code: Statement;
  /** For the remark. */
  readonly text: string;
}

/** Throws an `Obstacle` if a bound might overflow, or an overlap that matters cannot be tested. */
export function carryOut(nest: Nest, plan: Plan, deeds: readonly string[], { types }: LoopContext): Rewritten {
  const { schedule, expansions = new Map<Variable, Expansion>(), means } = plan;
  const { span } = nest.root;
  const builder = new Builder(types, span);
  const overlaps = overlapsAtStake(nest, schedule);
  const tests = disjointTests(nest, builder, overlaps);
  const arrays = [...expansions.values()].map(({ array }): Statement => ({ kind: 'declare', variable: array, span }));
  const loops = scan(nest, schedule, builder, (statement, valueOf) =>
    withElements(instantiate(statement, valueOf), expansions, builder, valueOf),
  );
  const names = new Set(overlaps.flatMap(({ first, second }) => [first, second].map(({ base }) => `'${base.name}'`)));
  const proviso = tests.length > 0 ? [`tests at run time for overlaps of ${[...names].join(', ')}`] : [];
  return {
    code: replaceNest(nest, builder, [...arrays, ...loops], tests),
    text: [...deeds, ...means, ...proviso].join('; '),
  };
}
