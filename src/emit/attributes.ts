import type { AttributeData } from '../runtime/attributes';
import { renderBytes } from './render';
import { printRow, Rows, seriesPrinter } from './rows';
import { RUNTIMES } from './templates.compiled';

/** All of the module that the pipeline has no part in, with its RTL as text. */
export interface PrintedAttributes {
  readonly attributes: readonly (readonly [
    name: string,
    values: readonly string[] | null,
    isConstant: boolean,
    usual: string,
  ])[];
  /** Equal rows are one object. */
  readonly settings: readonly (readonly [string])[];
  readonly asmSettings: string;
  readonly delaySlots: number;
}

export function printAttributes({ attributes, settings, asmSettings, delaySlots }: AttributeData): PrintedAttributes {
  const print = seriesPrinter();
  const textOf = (cell: AttributeData['asmSettings']): string => (typeof cell === 'string' ? cell : print(cell));
  const rows = new Map<string, readonly [string]>();
  return {
    attributes: attributes.map(([name, values, isConstant, usual]) => [name, values, isConstant, textOf(usual)]),
    settings: settings.map(textOf).map((text) => rows.get(text) ?? rows.set(text, [text]).get(text)!),
    asmSettings: textOf(asmSettings),
    delaySlots,
  };
}

export function attributesModule(data: PrintedAttributes, reservationTests: AttributeData['tests']): Buffer {
  const rows = new Rows();
  const defaults = data.attributes.map((attribute) => rows.add([attribute[3]]));
  const settings = data.settings.map((row) => rows.add(row));
  const tests = reservationTests.map((test) => rows.add([test]));
  const asmSettings = rows.add([data.asmSettings]);
  return renderBytes('attributes.ts', {
    shared: rows.shared(),
    attributes: data.attributes.map(([name, values, isConstant], index) => ({
      name,
      values,
      isConstant,
      usual: printRow(defaults[index]),
    })),
    settings: settings.map(printRow),
    asmSettings: printRow(asmSettings),
    tests: tests.map(printRow),
    delaySlots: data.delaySlots,
    runtime: RUNTIMES.attributes,
  });
}
