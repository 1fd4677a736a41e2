// One insn: what its form expands to, and the form itself.
import type { Expansion } from '../model';
import { block, expansionOf } from './blocks';
import { faint, html, joined, listing, mono, remark, section, someOf, table, type Content } from './dom';
import { queryOfInsn, type Copy, type InsnIndex } from './insn-index';
import { nameOfCore, reservationLinks } from './names';
import { amend } from './route';

export async function insnDetails(copy: Copy, index: InsnIndex): Promise<Content> {
  const { form, code, name } = copy;
  const expansion = await expansionOf(code);
  const { pattern, condition, operands, templates, alternatives } = expansion;
  const common = expansion.attributes.filter(([, values]) => values.length <= 1);
  const operandRows = operands.map(([mode, predicate, constraint], number) => [
    `${number}`,
    mono(mode),
    mono(predicate),
    mono(constraint),
  ]);
  return [
    html('h2', {}, name),
    remark(`${form.directive} at `, mono(form.place), `, insn code ${code}`),
    form.copies.length > 1 && copyChooser(copy, index),
    section('Pattern', listing(pattern)),
    condition !== '' && section('Condition', listing(condition)),
    operands.length > 0 && section('Operands', table(['', 'mode', 'predicate', 'constraint'], operandRows)),
    alternatives > 1 && section('Alternatives', alternativesTable(expansion)),
    templates.length === 1 && templates[0] !== '' && section('Template', listing(templates[0])),
    expansion.code !== '' && section('C code', listing(expansion.code)),
    common.length > 0 &&
      section(
        'Attributes',
        table(
          [],
          common.map(([attribute, [value]]) => [attribute, mono(value)]),
        ),
      ),
    await reservationsOf(expansion),
    section('Source', listing(form.source)),
  ];
}

function copyChooser({ form, code }: Copy, index: InsnIndex): HTMLElement {
  const options = form.copies.map(([own, name, iterators]) =>
    html('option', { value: own, selected: own === code ? '' : undefined }, `${name}${iterators && `: ${iterators}`}`),
  );
  const chooser = html('select', { id: 'copy' }, options);
  chooser.onchange = (): void => amend(queryOfInsn(index.byCode[Number(chooser.value)]));
  return html('label', { class: 'copies' }, `One of ${form.copies.length} copies`, chooser);
}

function alternativesTable({ operands, alternatives, templates, attributes }: Expansion): HTMLElement {
  const columns: (readonly [string, readonly string[]])[] = [
    ...operands.flatMap(([, , constraint], number) =>
      constraint ? [[`%${number}`, constraint.split(',')] as const] : [],
    ),
    ...(templates.length > 1 ? [['template', templates] as const] : []),
    ...attributes.filter(([, values]) => values.length > 1),
  ];
  const rows = Array.from({ length: alternatives }, (_, number) => [
    `${number}`,
    ...columns.map(([, values]) => mono(values[number]?.trim())),
  ]);
  return table(['', ...columns.map(([head]) => head)], rows, 'unbroken');
}

/** A row for each core. Alternatives that fare alike share a line. */
async function reservationsOf({ groups }: Expansion): Promise<Content> {
  const [pipeline, outcomes] = await Promise.all([block('pipeline'), block('outcomes')]);
  if (groups.length === 0 || outcomes.length === 0) return undefined;
  const rows = pipeline.cores.map(({ name }, core) => {
    const alike = new Map<string, number[]>();
    groups.forEach((group, alternative) => {
      const key = JSON.stringify(outcomes[core][group]);
      alike.set(key, [...(alike.get(key) ?? []), alternative]);
    });
    const lines = Array.from(alike.values(), (members) => {
      const { reservations, mayHaveNone } = outcomes[core][groups[members[0]]];
      const choices = [
        reservations.length > 0 && reservationLinks(pipeline, reservations, name),
        mayHaveNone && faint('none'),
      ];
      const which = alike.size > 1 && faint(someOf(members, String, 20), ': ');
      return html('div', {}, which, joined(choices.filter(Boolean), ' or '));
    });
    return [nameOfCore(name), lines];
  });
  return section(
    'Reservations',
    remark('By core and alternative. Where there are several, C code decides.'),
    table([], rows),
  );
}
