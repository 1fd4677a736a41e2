// The offsets of a nest's accesses as subscripts, with a dimension for each row that all of them provably stay within.
import { floorDivide, gcd } from '../../common/integers';
import { nodesOf } from '../flow/variables';
import { Affine, Unknown } from '../integer/affine';
import { implies } from '../integer/omega';
import { atLeast, atMost, equal, type Polyhedron } from '../integer/polyhedron';
import type { Access, Nest } from '../model/nest';
import { factorsOf, isInvariant, Product, Quantity, splitBy } from '../model/quantity';

/** The elements that an access touches. Any unknown in the constraints that is not a quantity may have any value. */
export interface Elements {
  readonly subscripts: readonly Unknown[];
  readonly constraints: Polyhedron;
  readonly isExact: boolean;
}

interface Cell {
  readonly access: Access;
  /** Outermost first. Only the first may be split further. */
  readonly indexes: readonly Affine[];
  /** Bounds the unknown that runs over the elements of a wide access. */
  readonly parts: Polyhedron;
}

function split(cell: Cell, width: bigint | Unknown, facts: Polyhedron): Cell | undefined {
  const [index, ...inner] = cell.indexes;
  const rows =
    typeof width === 'bigint'
      ? Affine.sum(
          [...index.terms].map(([unknown, factor]) => [unknown, factor / width] as const),
          floorDivide(index.constant, width),
        )
      : splitBy(index, width).quotient;
  const rest = typeof width === 'bigint' ? index.minus(rows.times(width)) : splitBy(index, width).rest;
  for (const shift of [0n, 1n, -1n]) {
    const column = rest.minus(Affine.of(width).times(shift));
    const isWithin = [atLeast(column, 0n), atMost(column.plus(1n), width)].every((bound) =>
      cell.access.domains.every((domain) => implies([...facts, ...domain, ...cell.parts], bound)),
    );
    if (isWithin) return { ...cell, indexes: [rows.plus(shift), column, ...inner] };
  }
  return undefined;
}

/** The widths to try: constant ones from the sizes of the rows in the source, and parameters from products. */
function widthsOf(cells: readonly Cell[], rowSize: bigint): (bigint | Unknown)[] {
  const sizes = cells
    .flatMap(({ access }) => nodesOf(access.place))
    .flatMap((node) => (node.kind === 'offset' && node.scale.kind === 'integer' ? [node.scale.value] : []))
    .filter((size) => size > rowSize && size % rowSize === 0n);
  const products = cells.flatMap(({ indexes }) => indexes[0].unknowns).filter((term) => term instanceof Product);
  const constants = sizes.map((size) => size / rowSize).sort((a, b) => Number(a - b));
  return [...new Set([...constants, ...products.flatMap(factorsOf).filter(isInvariant)])];
}

function inRows(cells: readonly Cell[], rowSize: bigint, facts: Polyhedron): readonly Cell[] {
  for (const width of widthsOf(cells, rowSize)) {
    const parted = cells.flatMap((cell) => split(cell, width, facts) ?? []);
    if (parted.length === cells.length)
      return inRows(parted, typeof width === 'bigint' ? rowSize * width : rowSize, facts);
  }
  return cells;
}

function cellsOf(accesses: readonly Access[], facts: Polyhedron): readonly Cell[] {
  const { kind } = accesses[0].base;
  if (kind === 'scalar' || kind === 'unknown') return accesses.map((access) => ({ access, indexes: [], parts: [] }));
  const unit =
    accesses.flatMap(({ offset, size }) => [offset.content, offset.constant, BigInt(size)]).reduce(gcd) || 1n;
  const cells = accesses.map((access): Cell => {
    const [index, length] = [access.offset.dividedBy(unit)!, BigInt(access.size) / unit];
    if (length === 1n) return { access, indexes: [index], parts: [] };
    const part = new Unknown('part');
    return { access, indexes: [index.plus(Affine.of(part))], parts: [atLeast(part, 0n), atMost(part, length - 1n)] };
  });
  return inRows(cells, unit, facts);
}

export function elementsOf({ statements, facts }: Nest): Map<Access, Elements> {
  const accesses = statements.flatMap((statement) => statement.accesses);
  const bases = [...new Set(accesses.map(({ base }) => base))];
  const cells = bases.flatMap((base) =>
    cellsOf(
      accesses.filter((access) => access.base === base),
      facts,
    ),
  );
  return new Map(
    cells.map(({ access, indexes, parts }) => {
      const subscripts = indexes.map((_, at) => new Unknown(`s${at + 1}`));
      const constraints = [...indexes.map((index, at) => equal(index, subscripts[at])), ...parts];
      const isKnown = (term: Unknown): boolean =>
        term instanceof Quantity || parts.some(({ affine }) => affine.terms.has(term));
      const isExact = access.base.kind !== 'unknown' && indexes.every(({ unknowns }) => unknowns.every(isKnown));
      return [access, { subscripts, constraints, isExact }];
    }),
  );
}
