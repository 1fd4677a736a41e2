import type { RecogData } from '../runtime/recog';
import { render } from './render';
import { printed, Rows } from './rows';
import { RUNTIMES } from './templates.compiled';

export function recogModule(data: RecogData): string {
  const rows = new Rows();
  const [definitions, splits, peephole2s, predicates, constraints] = [
    data.definitions,
    data.splits,
    data.peephole2s,
    data.predicates,
    data.constraints,
  ]
    .map((table) => table.map((row) => rows.add(row)))
    .map(printed);
  return render('recog.ts', {
    shared: rows.shared(),
    definitions,
    splits,
    peephole2s,
    predicates,
    constraints,
    constants: data.constants,
    enums: data.enums.map(([name, members]) => ({ name, members })),
    tree: data.tree(),
    runtime: RUNTIMES.recog,
  });
}
