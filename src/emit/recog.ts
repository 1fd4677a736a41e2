import type { RecogData } from '../runtime/recog';
import { literal, printing, renderBytes } from './render';
import { printRow, Rows } from './rows';
import { RUNTIMES } from './templates.compiled';

export function recogModule(data: RecogData): Buffer {
  const rows = new Rows();
  const [definitions, splits, peephole2s, predicates, constraints] = [
    data.definitions,
    data.splits,
    data.peephole2s,
    data.predicates,
    data.constraints,
  ]
    .map((table) => table.map((row) => rows.add(row)))
    .map((table) => printing(table, printRow));
  return renderBytes('recog.ts', {
    shared: rows.shared(),
    definitions,
    splits,
    peephole2s,
    predicates,
    constraints,
    constants: data.constants.map(literal),
    enums: data.enums.map(([name, members]) => ({ name, members: members.map(literal) })),
    tree: printing(data.tree(), literal),
    runtime: RUNTIMES.recog,
  });
}
