// What a description defines by name, as items: predicates, constraints, constants, attributes and delay slots.
import { rtxAt, vectorAt } from '../rtl/rtx';
import { byFields, changesOf, compareByLabel, pairUp, type Item } from './items';
import { mapBoth, type Both, type Changes } from './model';
import type { Printer } from './printer';
import type { Side } from './side';

export const predicateItems = ({ modules }: Side, printer: Printer): Item[] =>
  Array.from(modules.recog.predicates, ([label, { isSpecial, test, body }]) => ({
    label,
    fields: { kind: isSpecial ? 'special' : 'normal', test: printer.rtl(test), body: printer.c(body) },
  }));

const constraintItems = ({ modules }: Side, printer: Printer): Item[] =>
  Array.from(modules.recog.constraints, ([label, constraint]): Item => {
    const { kind } = constraint;
    if (kind === 'generic') return { label, fields: { kind } };
    return kind === 'register'
      ? { label, fields: { kind, class: printer.c(constraint.registerClass), filter: printer.c(constraint.filter) } }
      : { label, fields: { kind, test: printer.rtl(constraint.test) } };
  });

/** A folder may have been generated with GCC's common.md, which spells out the generic constraints. */
export function compareConstraints(sides: Both<Side>, printers: Both<Printer>, readsSource: boolean): Changes {
  const changes = compareByLabel(mapBoth(sides, (own, side) => constraintItems(own, printers[side])));
  const isGeneric = (name: string): boolean =>
    [sides.old, sides.new].some(({ modules }) => modules.recog.constraints.get(name)?.kind === 'generic');
  return { ...changes, changed: changes.changed.filter(({ name }) => readsSource || !isGeneric(name)) };
}

/** An unspec has no value that matters. */
export const constantItems = ({ modules }: Side, isUnspec: (name: string) => boolean): Item[] =>
  Array.from(modules.recog.constants, ([label, value]) => ({ label, fields: { value: isUnspec(label) ? '' : value } }));

/** The order of the values matters only where C picks one by its number. */
export const attributeItems = ({ modules }: Side, printer: Printer): Item[] =>
  modules.attributes.attributes.map(({ name, values, isConstant, default: usual }) => {
    const text = printer.attribute(usual);
    const listed = /^(?:\(const )?\(symbol_ref /.test(text) ? values : values?.toSorted();
    const kind = `${isConstant ? 'constant' : 'varying'} ${values ? 'list' : 'number'}`;
    return { label: name, fields: { kind, values: listed?.join(', ') ?? '', default: text } };
  });

/** A generated folder keeps only the greatest number of slots. */
export function compareDelays(sides: Both<Side>, printers: Both<Printer>, readsSource: boolean): Changes {
  const items = mapBoth(sides, ({ modules, description }, side): Item[] => {
    if (!readsSource) return [{ label: 'slots', fields: { most: String(modules.attributes.delaySlots) } }];
    const printer = printers[side];
    return description!.delays.map((delay) => {
      const test = printer.attribute(rtxAt(delay, 0));
      const slots = vectorAt(delay, 1).map((slot) => printer.attribute(slot));
      return { label: `after ${test}`, fields: { test, slots: slots.join(' ') } };
    });
  });
  return changesOf(pairUp(items, [byFields('test', 'slots'), ({ label }) => label, byFields('slots')]));
}
