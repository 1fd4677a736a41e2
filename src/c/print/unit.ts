// A typed tree as one self-contained file of GNU C, for a target with the same data model.
import type { BasicTypes } from '../meaning/basic-types';
import type { DataDefinition, FunctionDefinition, Global, Label, Unit } from '../tree';
import { printData, type UnitPrinting } from './data';
import { FunctionPrinter } from './functions';
import { Globals, quoted } from './globals';
import { TypePrinter, erased } from './types';

const PREAMBLE = `/* Printed by machgen, whose signed arithmetic wraps and whose accesses of any types may alias. */
#pragma GCC optimize("wrapv", "no-strict-aliasing", "fp-contract=off")`;

const mentionsOf = ({ items }: DataDefinition): (Global | Label)[] =>
  items.flatMap((item) => (item.kind === 'bytes' ? [] : [item.of]));

/** Data that names a label, or names such data, can only be defined in the label's function. */
function ownersOf({ functions, data }: Unit): Map<Global | Label, FunctionDefinition> {
  const owners = new Map<Global | Label, FunctionDefinition>();
  for (const definition of functions) for (const label of definition.addressedLabels) owners.set(label, definition);
  for (const object of data) {
    const owner = mentionsOf(object)
      .map((mention) => owners.get(mention))
      .find(Boolean);
    if (owner) owners.set(object.symbol, owner);
  }
  return owners;
}

/** The tree must have no vectors. */
export function printUnit(unit: Unit, basics: BasicTypes): string {
  const [types, globals] = [new TypePrinter(), new Globals(unit)];
  const printing: UnitPrinting = { basics, types, globals };
  const functions = unit.functions.map((definition) => new FunctionPrinter(definition, printing));
  const data = unit.data
    .filter(({ symbol }) => !globals.of(symbol).isLiteral)
    .map((definition) => ({ symbol: definition.symbol, ...printData(definition, printing) }));
  for (const global of globals.all) global.type = erased(global.type);
  for (const { definition, type } of functions) globals.of(definition.symbol).type = type;
  for (const { symbol, type } of data) globals.of(symbol).type = type;

  function declare(symbol: Global, storage?: string): string {
    const global = globals.of(symbol);
    return globals.declaration(global, types.declaration(global.type, global.name), storage);
  }
  const owners = ownersOf(unit);
  const dataOf = (owner?: FunctionPrinter): string[] =>
    data
      .filter(({ symbol }) => owners.get(symbol) === owner?.definition)
      .map(
        ({ symbol, value }) =>
          `${declare(symbol)}${value ? ` = ${value((label) => owner!.context.nameOfLabel(label))}` : ''};`,
      );

  const defined = new Set([...unit.functions, ...unit.data].map(({ symbol }) => symbol));
  const mentioned = new Set(unit.data.flatMap(mentionsOf).map((mention) => mention.name));
  const isDeclaredAhead = ({ symbol }: { symbol: Global }): boolean =>
    mentioned.has(symbol.name) && !owners.has(symbol);
  const declarations = [
    ...[...globals.all.filter(({ symbol }) => !defined.has(symbol)), ...data.filter(isDeclaredAhead)].map(
      ({ symbol }) => declare(symbol, 'extern '),
    ),
    ...functions.map(({ definition, head }) => globals.declaration(globals.of(definition.symbol), head)),
  ];
  const parts = [
    declarations.map((declaration) => `${declaration};`).join('\n'),
    dataOf().join('\n'),
    ...unit.assembly.map(({ text }) => `__asm__(${quoted(text)});`),
    ...functions.map((printer) => printer.print(dataOf(printer))),
  ];
  return `${[PREAMBLE, ...types.definitions(), ...parts].filter(Boolean).join('\n\n')}\n`;
}
