// Vector code touches a cell in every lane, so the source must too, or else that must be harmless.
import { unary } from '../../../c/meaning/fold';
import type { Expression } from '../../../c/tree';
import { sizeOf } from '../../../c/types';
import type { Builder } from '../../code/builder';
import { describeAccess } from '../../dependences/dependence';
import type { Affine } from '../../integer/affine';
import { isEmpty } from '../../integer/omega';
import { atLeast, atMost, type Polyhedron } from '../../integer/polyhedron';
import { project, withoutImplied } from '../../integer/project';
import { Obstacle, type Base, type Nest } from '../../model/nest';
import { coverAll } from '../lanes/paths';
import { isFixed, type Cell } from './cells';

/** The iterations in which these bytes may lie outside their object. Absent if its size is not known. */
export function straysOf({ root, facts }: Nest, base: Base, offset: Affine, size: bigint): Polyhedron[] | undefined {
  if (base.kind !== 'object' || (base.variable.kind === 'global' && base.variable.linkage === 'weak')) return undefined;
  const end = BigInt(sizeOf(base.variable.type));
  if (end === 0n) return undefined;
  const strays = [atMost(offset, -1n), atLeast(offset.plus(size), end + 1n)].map((stray) => [...root.domain, stray]);
  return strays.filter((stray) => !isEmpty([...stray, ...facts]));
}

/** Throws an `Obstacle`, or gives what must be found true at run time. */
export function safetyTests(nest: Nest, cell: Cell, builder: Builder): Expression[] {
  const { base, offset, type, reads, writes, accesses } = cell;
  const name = describeAccess(accesses[0]);
  const refuse = (reason: string): Obstacle => new Obstacle(accesses[0].place.span, reason);
  if (writes.length > 0 && isFixed(cell)) throw refuse(`every iteration stores to ${name}`);
  if (writes.length > 0 && !coverAll(writes))
    throw refuse(`${name} is stored only under a condition, and a vector would store every lane`);
  if (reads.length === 0 || coverAll([...reads, ...writes])) return [];

  const risks = straysOf(nest, base, offset, BigInt(type.size))?.map((stray) =>
    withoutImplied(project(stray, [nest.root.iterator]), nest.facts),
  );
  if (!risks || risks.some(({ length }) => length === 0) || !cell.stride.isConstant)
    throw refuse(`${name} is read only under a condition, and might not be there otherwise`);
  return risks.map((risk) => unary('!', builder.all(risk.map((one) => builder.holds(one))), builder.span));
}
