// A reservation's chart, made from the index, so that it never waits for the full reading.
import { alternativesLister } from '../../description/pipeline/alternatives';
import { alternativesAsGccAligns, mayBeSkewed } from '../../description/pipeline/skew';
import { TermReader, type NamedReservation } from '../../description/pipeline/terms';
import { valueOf } from '../../description/syntax/shapes';
import { chartOf, formatChart } from '../../report/chart';
import { NOWHERE, type Located } from '../../source/file';
import { Reporter } from '../../source/reporter';
import type { Form } from '../index/form';
import { textIn } from '../index/mentions';
import type { Names } from '../index/names';

function expressionOf(form: Form): Located {
  const text = textIn(form.lists()[0].items[form.directive === 'define_reservation' ? 1 : 3]);
  return { text: text ? valueOf(text) : '', span: text ?? NOWHERE };
}

/** For a `define_reservation` or a `define_insn_reservation`. Nothing if its expression is faulty. */
export function chartFor(form: Form, names: Names): string | undefined {
  const units = [...names.ofKind('unit').keys()];
  const named = new Map<string, NamedReservation>();
  for (const [name, [site]] of names.ofKind('reservation'))
    named.set(name, { name: { text: name, span: NOWHERE }, source: expressionOf(site.form) });
  const unitIndex = new Map(units.map((name, index) => [name, index]));
  const term = new TermReader(unitIndex, named, new Reporter()).read(expressionOf(form));
  if (!term) return undefined;
  const alternatives = mayBeSkewed(term)
    ? alternativesAsGccAligns(term, units.length)
    : alternativesLister(units.length)(term);
  return formatChart(
    chartOf(
      alternatives,
      units.map((name) => ({ name })),
    ),
  );
}
