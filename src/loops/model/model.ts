// From a loop to its nest.
import type { BasicTypes } from '../../c/meaning/basic-types';
import { arithmetic, compare } from '../../c/meaning/fold';
import { declareWith } from '../../c/meaning/nodes';
import type { Statement } from '../../c/tree';
import { Builder } from '../code/builder';
import { mayMeet } from '../dependences/aliasing';
import { mayTouch } from '../dependences/meetings';
import { footprintOf, OverlapTests, type Footprint } from '../dependences/overlap-tests';
import type { Site } from '../flow/sites';
import { Affine } from '../integer/affine';
import { Concessions, Draft } from './draft';
import { rangeFacts } from './guard';
import { keepSources } from './kept';
import { attempt, Obstacle, type Nest } from './nest';
import { obstacleIn, prepared } from './prepare';
import { Quantity } from './quantity';
import { assignRoles } from './scalars';
import { Structure } from './structure';
import { isComputable, valueAt } from './values';

/** Dependences take time by the square of this. */
const MAX_ACCESSES = 400;

/** A try finds one more link of a chain of scalars. After this many, whole chains are given up at once. */
const PATIENT_TRIES = 3;

const nests = new WeakMap<Site, Nest | Obstacle>();

export function modelNest(site: Site, types: BasicTypes): Nest | Obstacle {
  if (!nests.has(site)) nests.set(site, obstacleIn(site.loop) ?? settle(site, new Builder(types, site.loop.span)));
  return nests.get(site)!;
}

/** Tries again until a draft gives nothing up. */
function settle(site: Site, builder: Builder): Nest | Obstacle {
  const root = prepared(site.loop);
  for (let concessions = new Concessions(), tries = 1; ; tries++) {
    const before = concessions.size;
    const draft = new Draft(site, builder, concessions);
    const nest = attempt(() => complete(draft, new Structure(draft, root)));
    if (concessions.size === before) return nest;
    if (tries >= PATIENT_TRIES) keepSources(root, draft);
  }
}

function complete(draft: Draft, structure: Structure): Nest {
  const { site, guard, parameters } = draft;
  const { loops, statements } = structure;
  if (statements.flatMap(({ accesses }) => accesses).length > MAX_ACCESSES)
    throw new Obstacle(site.loop.span, 'it has too many accesses to analyse');
  const finish = lastValues(draft, structure);
  protectLoads(draft, structure);
  const root = Object.assign(loops[0], { source: site.loop });
  assignRoles(root, site.liveAfter, draft.builder);
  return {
    root,
    loops,
    statements,
    parameters: parameters.quantities,
    facts: [...guard.facts, ...rangeFacts(parameters.quantities)],
    affineOf: (expression) => structure.rewriter.affines.get(expression),
    setUp: parameters.setUp,
    guard: guard.tests,
    finish,
  };
}

function lastValues(draft: Draft, { ending, loops, rewriter }: Structure): Statement[] {
  const { builder, parameters } = draft;
  const { count, variables } = ending!;
  const { iterator, bounds, afterTest } = count;
  const end = new Quantity('parameter', 'end', iterator.range, builder.indexType, builder.span);
  const [always, ifRun]: Statement[][] = [[], []];
  for (const variable of draft.site.liveAfter) {
    if (!rewriter.isReplaced(variable)) continue;
    const stepped = afterTest.get(variable);
    const isInduction = stepped !== undefined && isComputable(stepped);
    const value = isInduction ? stepped : variables.get(variable);
    const isKnown = value && isComputable(value) && !parameters.wouldHoist(value);
    if (!isKnown || !draft.ensure(value.needs, isInduction ? [] : loops[0].domain)) {
      draft.concessions.kept.add(variable);
      continue;
    }
    draft.use(value);
    const last = valueAt(value, iterator, Affine.of(end).minus(isInduction ? 0n : 1n));
    (isInduction ? always : ifRun).push(builder.assign(variable, parameters.codeOf(last, variable.type)));
  }
  if (always.length + ifRun.length === 0) return [];

  const statements: Statement[] = [];
  const { first, last } = builder.limits(iterator, bounds, statements);
  const past = arithmetic('+', last, builder.constant(1), builder.span);
  statements.push(declareWith(end.variable, builder.extreme('max', [first, past], statements)), ...always);
  const hasRun = compare('<=', first, last, builder.span);
  return ifRun.length ? [...statements, builder.when(hasRun, ifRun)] : statements;
}

/** A load is a parameter only if no store of the nest reaches it. */
function protectLoads(draft: Draft, { statements }: Structure): void {
  const stores = statements.flatMap(({ accesses }) => accesses.filter(({ isWrite }) => isWrite));
  const tests = new OverlapTests(draft.builder);
  for (const recipe of draft.parameters.used.keys()) {
    if (!recipe.load) continue;
    const { address, size } = recipe.load;
    const cell: Footprint = { base: address.base!, offset: address.affine, size, loops: [], domain: [], text: '' };
    const threats = stores.filter(({ base }) => mayMeet(base, cell.base));
    const isOverwritten = threats.some((store) => store.base === cell.base && mayTouch(store, cell.offset, size));
    const others = threats.filter(({ base }) => base !== cell.base);
    const found = attempt(() => tests.apart(others.map((store) => [cell, footprintOf(store)])));
    if (isOverwritten || found instanceof Obstacle) draft.concessions.pin(recipe);
    else draft.guard.tests.push(...found);
  }
}
