// Keeps a cell of memory that a loop updates, such as `c[i][j] += …`, in a local while the loop runs.
import type { BasicTypes } from '../../c/meaning/basic-types';
import { compare } from '../../c/meaning/fold';
import { declareWith, evaluate, local } from '../../c/meaning/nodes';
import { unqualified } from '../../c/meaning/type-rules';
import type { Expression, Place, Statement, Variable } from '../../c/tree';
import { isScalar, isSigned } from '../../c/types';
import { replace, type Node } from '../../c/walk';
import { Builder } from '../code/builder';
import { replaceNest } from '../code/replace-nest';
import { findDependences } from '../dependences/find';
import { disjointTests } from '../dependences/overlap-tests';
import type { Polyhedron } from '../integer/polyhedron';
import { withoutImplied } from '../integer/project';
import { modelNest } from '../model/model';
import { attempt, firstVisitOf, Obstacle, type Access, type Nest } from '../model/nest';
import { isInvariant } from '../model/quantity';
import type { Site } from './sites';
import { nodesOf } from './variables';

interface Cell {
  readonly accesses: readonly Access[];
  /** Where this holds, the source touches the cell. */
  readonly reach: Polyhedron;
  readonly isSurelyWritten: boolean;
}

const isSameCell = (a: Access, b: Access): boolean =>
  a.base === b.base &&
  a.offset.equals(b.offset) &&
  a.size === b.size &&
  a.place.type.kind === b.place.type.kind &&
  isSigned(a.place.type) === isSigned(b.place.type);

function cellsOf(nest: Nest): Cell[] {
  const all = nest.statements.flatMap(({ accesses }) => accesses);
  const cells: Cell[] = [];
  for (const store of all) {
    const { isWrite, base, offset, place } = store;
    if (!isWrite || (base.kind !== 'object' && base.kind !== 'pointer') || !isScalar(place.type)) continue;
    if (!offset.unknowns.every(isInvariant) || all.find((one) => one.isWrite && isSameCell(one, store)) !== store)
      continue;
    const accesses = all.filter((access) => isSameCell(access, store));
    const isShared = findDependences(nest).dependences.some(
      ({ source, sink }) => accesses.includes(source) !== accesses.includes(sink),
    );
    const certain = accesses.filter(({ isConditional, statement }) => !isConditional && firstVisitOf(statement));
    const witness = certain.find((access) => access.isWrite) ?? certain.at(0);
    // Without a sure store, only a changed value may be stored, and floats that compare equal can differ.
    if (isShared || !witness || (!witness.isWrite && place.type.kind === 'float')) continue;
    cells.push({ accesses, reach: firstVisitOf(witness.statement)!, isSurelyWritten: witness.isWrite });
  }
  return cells;
}

function placeOf({ place, base, offset }: Access, builder: Builder): Place {
  if (!nodesOf(place).some(({ kind }) => kind === 'dereference')) return place;
  return {
    kind: 'dereference',
    pointer: builder.address(base, offset, place.type),
    type: place.type,
    span: place.span,
  };
}

function promote(nest: Nest, cells: readonly Cell[], builder: Builder): Statement {
  const { span } = builder;
  const [loads, stores]: Statement[][] = [[], []];
  const locals = new Map<Node, Variable>();
  for (const { accesses, isSurelyWritten } of cells) {
    const place = placeOf(accesses[0], builder);
    const type = unqualified(place.type);
    const variable = local(/^\w+$/.test(accesses[0].base.name) ? accesses[0].base.name : '', type, span);
    const value = builder.read(variable);
    const store = evaluate({ kind: 'assign', place, value, yieldsOld: false, type, span });
    loads.push(declareWith(variable, place));
    stores.push(isSurelyWritten ? store : builder.when(compare('!=', value, place, span), [store]));
    for (const access of accesses) locals.set(access.place, variable);
  }
  const isPromoted = ({ place }: Access): boolean => locals.has(place);
  const overlaps = findDependences(nest).overlaps.filter(
    ({ first, second }) => isPromoted(first) || isPromoted(second),
  );
  const reach = withoutImplied(
    cells.flatMap((cell) => cell.reach),
    nest.facts,
  );
  const tests = [...reach.map((one) => builder.holds(one)), ...disjointTests(nest, builder, overlaps)];
  const loop = replace(builder.item(nest.root), (node): Expression | undefined => {
    const variable = locals.get(node);
    return variable && builder.read(variable);
  });
  return replaceNest(nest, builder, [...loads, loop, ...stores], tests);
}

/** Absent if there is no such cell. */
export function promoteAccumulators(site: Site, types: BasicTypes): Statement | undefined {
  const nest = modelNest(site, types);
  if (nest instanceof Obstacle) return undefined;
  const hasEffect = ({ place }: Access): boolean => nodesOf(place).some(({ kind }) => kind === 'assign');
  const cells = cellsOf(nest).filter(({ accesses }) => !accesses.some(hasEffect));
  const code = cells.length ? attempt(() => promote(nest, cells, new Builder(types, site.loop.span))) : undefined;
  return code instanceof Obstacle ? undefined : code;
}
