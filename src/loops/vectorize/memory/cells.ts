// The places in memory that one iteration touches. Each is loaded at most once and stored at most once.
import type { Type, VectorType } from '../../../c/types';
import { describeAccess } from '../../dependences/dependence';
import { Affine } from '../../integer/affine';
import { Obstacle, type Access, type Base, type Nest } from '../../model/nest';
import { factorsOf, mentions, Quantity, substituteFactors } from '../../model/quantity';
import type { Path } from '../lanes/paths';

export interface Cell {
  readonly base: Base;
  /** In bytes, like the stride, which is what each iteration adds to it. */
  readonly offset: Affine;
  readonly stride: Affine;
  readonly type: VectorType['element'];
  /** In the order of the text. */
  readonly accesses: Access[];
  readonly reads: Path[];
  readonly writes: Path[];
  /** Whether a read takes the value that the same iteration has assigned. */
  isForwarded: boolean;
}

export const isFixed = ({ stride }: Cell): boolean => stride.equals(Affine.ZERO);

function cellOf(access: Access, iterator: Quantity, type: VectorType['element']): Cell {
  const { base, offset } = access;
  const next = substituteFactors(offset, (unknown) => (unknown === iterator ? Affine.of(unknown).plus(1n) : undefined));
  const stride = next.minus(offset);
  const isKnown = offset.unknowns.flatMap(factorsOf).every((factor) => factor instanceof Quantity);
  if (base.kind === 'unknown' || !isKnown || mentions(stride, iterator))
    throw new Obstacle(access.place.span, `the address of ${describeAccess(access)} does not move by equal steps`);
  return { base, offset, stride, type, accesses: [], reads: [], writes: [], isForwarded: false };
}

export function findCells(
  { root, statements }: Nest,
  typeOf: (type: Type) => VectorType['element'],
): Map<Access, Cell> {
  const cells = new Map<Access, Cell>();
  const known = new Map<Base, Map<string, Cell>>();
  for (const access of statements.flatMap(({ accesses }) => accesses)) {
    if (access.base.kind === 'scalar') continue;
    const type = typeOf(access.place.type);
    const ofBase = known.get(access.base) ?? new Map<string, Cell>();
    const key = `${access.offset.key} ${type.kind} ${type.size}`;
    const cell = ofBase.get(key) ?? cellOf(access, root.iterator, type);
    known.set(access.base, ofBase.set(key, cell));
    cell.accesses.push(access);
    cells.set(access, cell);
  }
  return cells;
}
