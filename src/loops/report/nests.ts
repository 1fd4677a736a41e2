// A nest's model and dependences as plain data.
import { directionOf, type Dependence } from '../dependences/dependence';
import { findDependences } from '../dependences/find';
import { nodesOf } from '../flow/variables';
import { Affine, type Unknown } from '../integer/affine';
import { describeConstraint, type Constraint } from '../integer/polyhedron';
import type { Access, Nest, NestLoop, NestStatement } from '../model/nest';
import { factorsOf, Varying } from '../model/quantity';
import { excerptOf } from './excerpt';
import { positionOf, type AccessEntry, type DependenceEntry, type NestEntry } from './report';

const iteratorsOf = (loops: readonly NestLoop[]): string[] => loops.map(({ iterator }) => iterator.name);

/** Each iterator between its bounds, as in `0 <= i <= n - 1`, and then whatever else holds. */
function describeDomain({ loops, domain }: NestStatement): string[] {
  const rest = new Set(domain);
  function take(iterator: Unknown, inner: readonly Unknown[], sign: bigint): string | undefined {
    const isBound = ({ affine, isEquality }: Constraint): boolean =>
      !isEquality && affine.coefficientOf(iterator) === sign && !inner.some((other) => affine.terms.has(other));
    const found = [...rest].filter(isBound);
    for (const constraint of found) rest.delete(constraint);
    const ends = found.map(({ affine }) => Affine.of(iterator).minus(affine.times(sign)).toString());
    return ends.length > 1 ? `${sign > 0n ? 'max' : 'min'}(${ends.join(', ')})` : ends.at(0);
  }
  const ranges = loops.flatMap(({ iterator }, depth) => {
    const inner = loops.slice(depth + 1).map((loop) => loop.iterator);
    const chain = [take(iterator, inner, 1n), iterator.name, take(iterator, inner, -1n)].filter(Boolean);
    return chain.length > 1 ? [chain.join(' <= ')] : [];
  });
  return [...ranges, ...[...rest].map(describeConstraint)];
}

function describeOneAccess(access: Access): AccessEntry {
  const { statement, place, isWrite, base, offset, size, isConditional } = access;
  const isAffine = base.kind !== 'unknown' && !offset.unknowns.flatMap(factorsOf).some((one) => one instanceof Varying);
  return {
    ...positionOf(place.span),
    statement: statement.name,
    text: access.text,
    write: isWrite,
    base: base.name,
    scalar: base.kind === 'scalar',
    offset: isAffine ? offset.toString() : null,
    size,
    conditional: isConditional,
  };
}

const numberOf = (end: bigint | undefined): number | null => (Number.isSafeInteger(Number(end)) ? Number(end) : null);

export function describeNest(nest: Nest): NestEntry {
  const accesses = nest.statements.flatMap((statement) => statement.accesses);
  const indexes = new Map(accesses.map((access, index) => [access, index]));
  // Of nodes that share a span, the outermost.
  const sources = new Map(
    nodesOf(nest.root.source)
      .reverse()
      .map((node) => [node.span, node]),
  );
  const { dependences, overlaps } = findDependences(nest);
  const describe = ({ kind, source, sink, loops, distances, carrier, test, excuse }: Dependence): DependenceEntry => ({
    kind,
    source: indexes.get(source)!,
    sink: indexes.get(sink)!,
    iterators: iteratorsOf(loops),
    distances: distances.map(({ low, high }) => ({ low: numberOf(low), high: numberOf(high) })),
    directions: distances.map(directionOf),
    carrier: carrier ? loops.indexOf(carrier) : null,
    test,
    excuse: excuse ?? null,
  });
  return {
    parameters: nest.parameters.map(({ name }) => name),
    guarded: nest.guard.length > 0,
    statements: nest.statements.map((statement) => ({
      name: statement.name,
      ...positionOf(statement.span),
      text: excerptOf(sources.get(statement.span) ?? statement.code),
      iterators: iteratorsOf(statement.loops),
      domain: describeDomain(statement),
    })),
    accesses: accesses.map(describeOneAccess),
    dependences: dependences.map(describe),
    overlaps: overlaps.map(({ first, second }) => ({ source: indexes.get(first)!, sink: indexes.get(second)! })),
  };
}
