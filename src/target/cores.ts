// Finds the attribute that selects the core by what it does, and gives it the value of --cpu.
import { contains } from '../rtl/query';
import type { AttributeContext, AttributeInfo } from '../runtime/attribute-expressions';
import type { Rtl } from '../runtime/rtl';
import { quote } from '../source/wording';
import type { Modules } from './modules';
import { UsageError, wrongName } from './usage-error';

type Tables = Pick<Modules, 'attributes'> & { readonly automata: Pick<Modules['automata'], 'reservations'> };

const FLAG_VALUE = /^(yes|no|true|false|on|off|0|1)$/i;

const isC = ({ code }: Rtl): boolean => code === 'symbol_ref' || code === 'match_test';

/** Of the constant attributes that C sets and that are no mere flags, the one that most reservations depend on. */
export function coreAttribute({ attributes: tables, automata }: Tables): AttributeInfo | undefined {
  const byName = new Map(tables.attributes.map((attribute) => [attribute.name, attribute]));
  const dependents = new Map<AttributeInfo, number>();
  automata.reservations.forEach((_, reservation) => {
    const reached = new Set<AttributeInfo>();
    const visit = ({ code, fields }: Rtl): boolean => {
      const attribute = code === 'eq_attr' || code === 'attr' ? byName.get(fields[0] as string) : undefined;
      if (attribute?.isConstant && reached.size < reached.add(attribute).size) contains(attribute.default, visit);
      return false;
    };
    contains(tables.reservationTest(reservation), visit);
    for (const attribute of reached) dependents.set(attribute, (dependents.get(attribute) ?? 0) + 1);
  });
  return [...dependents.keys()]
    .filter(({ values = [], default: usual }) => contains(usual, isC) && !values.every((one) => FLAG_VALUE.test(one)))
    .sort((a, b) => dependents.get(b)! - dependents.get(a)!)[0];
}

/** The attributes that `cpu` sets. It may leave out the core only if `context` settles it. */
export function chooseCore(tables: Tables, cpu: string | undefined, context: AttributeContext): Map<string, string> {
  const core = coreAttribute(tables);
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
