// Scalars that carry nothing from one iteration to another, and so ask only that iterations do not mingle.
import type { Variable } from '../../c/tree';
import { primed } from '../dependences/dependence';
import { Affine } from '../integer/affine';
import { implies, isEmpty } from '../integer/omega';
import { atMost, equal, type Polyhedron } from '../integer/polyhedron';
import type { Access, Nest, NestLoop, NestStatement } from '../model/nest';
import { isInside, pointsOf, secondOf, timeAt, type Schedule } from './schedule';

const isTo = ({ base }: Access, variable: Variable): boolean => base.kind === 'scalar' && base.variable === variable;

export const usersOf = ({ statements }: Nest, variable: Variable): NestStatement[] =>
  statements.filter(({ accesses }) => accesses.some((access) => isTo(access, variable)));

/** The innermost loop around all uses of the scalar, if each iteration of it could have a copy of its own. */
export const ownerOf = (nest: Nest, variable: Variable): NestLoop | undefined =>
  nest.loops.findLast((loop) => {
    const role = loop.scalars.get(variable);
    return role?.kind === 'private' && !role.isLiveAfter && usersOf(nest, variable).every((one) => isInside(one, loop));
  });

/**
 * Whether the uses in one iteration of `owner` are over before those of another start. They are if some first times
 * are equal within an iteration and differ between any two. Iterations that use different copies may mingle.
 */
export function staysApart(users: Schedule, owner: NestLoop, copy = Affine.ZERO): boolean {
  const iterators = [...owner.loops, owner].map(({ iterator }) => iterator);
  const pairs = users.flatMap((one) =>
    users.map(secondOf).map((other) => ({
      points: [...pointsOf(one), ...other.points],
      agreeAt: (level: number) => equal(timeAt(one, level), timeAt(other, level)),
    })),
  );
  const together: Polyhedron = iterators.map((iterator) => equal(iterator, primed(iterator)));
  const isOneCopy = equal(
    copy,
    copy.substitute((unknown) => Affine.of(primed(unknown))),
  );
  const levels = Math.max(...users.map(({ times }) => times.length));
  let shared = 0;
  while (shared < levels && pairs.every(({ points, agreeAt }) => implies([...points, ...together], agreeAt(shared))))
    shared++;
  return pairs.every(({ points, agreeAt }) => {
    const mingled = [...points, ...Array.from({ length: shared }, (_, level) => agreeAt(level))];
    return iterators.every(
      (iterator) => isEmpty([...mingled, isOneCopy, atMost(Affine.of(iterator).plus(1n), primed(iterator))]) === true,
    );
  });
}
