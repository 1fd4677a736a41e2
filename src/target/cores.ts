// Gives the attribute that selects the core the value of --cpu.
import { coreAttribute } from '../rtl/core-attribute';
import type { AttributeContext, AttributeInfo } from '../runtime/attribute-expressions';
import { quote } from '../source/wording';
import type { Modules } from './modules';
import { UsageError, wrongName } from './usage-error';

type Tables = Pick<Modules, 'attributes'> & { readonly automata: Pick<Modules['automata'], 'reservations'> };

/** The attributes that `cpu` sets. It may leave out the core only if `context` settles it. */
export function chooseCore(tables: Tables, cpu: string | undefined, context: AttributeContext): Map<string, string> {
  const tests = tables.automata.reservations.map((_, reservation) => tables.attributes.reservationTest(reservation));
  const core = coreAttribute(tables.attributes.attributes, tests);
  const given = new Map<string, string>();
  for (const item of cpu?.split(',') ?? []) {
    const equals = item.indexOf('=');
    const attribute = equals < 0 ? core : settableAttribute(tables, item.slice(0, equals).trim());
    const value = item.slice(equals + 1).trim();
    if (!attribute)
      throw new UsageError(`unknown core ${quote(value)}: no attribute of the target selects one, so leave out --cpu`);
    const { name, values = [] } = attribute;
    if (values.includes(value)) given.set(name, value);
    else if (attribute === core) throw wrongName(`unknown core ${quote(value)}`, value, 'cores', values);
    else throw wrongName(`attribute ${quote(name)} has no value ${quote(value)}`, value, 'values', values);
  }
  if (core?.values && !given.has(core.name)) {
    const value = tables.attributes.attributeValue(core.name, 0, 0, { ...context, given });
    if (typeof value === 'object' && core.values.length > 1)
      throw new UsageError(`the target has several cores; choose one with --cpu: ${core.values.join(', ')}`);
  }
  return given;
}

/** Any that has a list of values, since a description need not mark as constant what is. */
function settableAttribute({ attributes: { attributes } }: Tables, name: string): AttributeInfo {
  const listed = attributes.filter(({ values }) => values !== undefined);
  const attribute = listed.find((one) => one.name === name);
  if (attribute) return attribute;
  const problem = `--cpu cannot set ${quote(name)}, which is no attribute with a list of values`;
  const names = listed.map((one) => one.name);
  throw names.length === 0 ? new UsageError(problem) : wrongName(problem, name, 'attributes', names);
}
