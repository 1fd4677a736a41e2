// Which nest each scop of a file is for.
import { Fault } from '../../source/reporter';
import { count } from '../../source/wording';
import type { Nest } from '../model/nest';
import type { Scop } from './scop';

const startOf = ({ root: { span } }: Nest): { line: number; column: number } => span.file.position(span.start);

/** By its coordinates, or else by its place in the file, or else by its shape. `taken` are spoken for. Throws a `Fault`. */
export function nestFor(scop: Scop, scops: readonly Scop[], nests: readonly Nest[], taken: ReadonlySet<Nest>): Nest {
  const { place, statements, span } = scop;
  if (place) {
    const { line, column, lastLine } = place;
    const near = nests.filter((nest) => startOf(nest).line >= line && startOf(nest).line <= Math.max(line, lastLine));
    const exact = near.filter((nest) => startOf(nest).line === line && startOf(nest).column === column);
    // The loops of one macro all start at one place.
    const nest = (exact.length > 0 ? exact : near).find((one) => !taken.has(one));
    if (nest) return nest;
    throw new Fault(
      place.span,
      near.length ? 'an earlier scop is for this nest too' : `no affine nest starts at line ${line}`,
    );
  }
  if (scops.length === nests.length && scops.every((other) => !other.place)) return nests[scops.indexOf(scop)];
  const alike = nests.filter(
    (nest) =>
      !taken.has(nest) &&
      nest.statements.length === statements.length &&
      nest.statements.every(({ loops }, at) => loops.length === statements[at].domain.parts[0].outputs),
  );
  if (alike.length === 1) return alike[0];
  throw new Fault(
    span,
    `the program has ${count(alike.length, 'nest')} of this shape; add '<coordinates>' to say which is meant`,
  );
}
