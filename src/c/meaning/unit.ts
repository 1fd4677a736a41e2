// Settles the definitions at the end of the file, and keeps those that can be reached.
import { Fault, type Reporter } from '../../source/reporter';
import { quote } from '../../source/wording';
import type { AsmText, DataDefinition, Global, Label, Unit } from '../tree';
import { alignmentOf } from '../types';
import { dataOf } from './data';
import { survey } from './survey';
import type { Entity, Symbols } from './symbols';
import { describe, isComplete } from './type-rules';

const isInlineOnly = (entity: Entity): boolean =>
  !(entity.isGnuInline ? entity.isExternalInGnu : entity.isExternalInC99);

/** Whether a copy of the function can be compiled, and would not take over the calls that it makes to the real one. */
function standsAlone({ symbol, definition }: Entity): boolean {
  if (!definition) return false;
  const needed = new Set<string>();
  try {
    survey(definition, ({ name }) => needed.add(name));
  } catch (error) {
    if (error instanceof Fault) return false;
    throw error;
  }
  return !needed.has(symbol.name);
}

/** Under `gnu_inline`, an `extern inline` body stands in for a definition elsewhere. Only `always_inline` may have none. */
function dropStandIn(entity: Entity): void {
  const { symbol, isGnuInline, isAlwaysInline } = entity;
  if (!symbol.isDefined || !isGnuInline || !isInlineOnly(entity) || symbol.linkage === 'internal') return;
  if (isAlwaysInline && standsAlone(entity)) return;
  if (!entity.definition) entity.refusal = undefined;
  entity.definition = undefined;
  symbol.isDefined = false;
}

function settle(entity: Entity, reporter: Reporter): void {
  const { symbol } = entity;
  const { type } = symbol;
  if (type.kind === 'function') {
    dropStandIn(entity);
    // No other unit need define it, so calls go to a copy of our own.
    if (symbol.isDefined && isInlineOnly(entity)) symbol.linkage = 'internal';
    if (!symbol.isDefined && symbol.linkage === 'internal') symbol.linkage = 'external';
    return;
  }
  if (isComplete(type) || type.kind === 'array') symbol.alignment = Math.max(symbol.alignment, alignmentOf(type));
  if (!symbol.isDefined || isComplete(type)) return;
  if (type.kind === 'array') symbol.type = { ...type, length: 1 };
  else reporter.error(symbol.span, `${quote(symbol.name)} has the incomplete type ${describe(type)}`);
}

export function finishUnit(symbols: Symbols, assembly: readonly AsmText[], reporter: Reporter): Unit {
  const entities = [...symbols.entities.values()];
  // An asm label can give one symbol a second name in C.
  const defined = new Map<string, Entity>();
  for (const entity of entities) {
    settle(entity, reporter);
    const { name, span, isDefined } = entity.symbol;
    const first = isDefined && defined.get(name);
    if (first) reporter.redefinition('the symbol', name, span, first.symbol.span);
    else if (isDefined) defined.set(name, entity);
  }

  const kept = new Set([...defined.values()].filter(({ symbol, isUsed }) => isUsed || symbol.linkage !== 'internal'));
  const need = (symbol: Global): void => {
    const entity = defined.get(symbol.name) ?? symbols.entities.get(symbol);
    if (entity) kept.add(entity);
  };
  const data = new Map<Entity, DataDefinition>();
  const owners = new Map<Label, Global>();
  for (const { symbol, definition } of entities)
    for (const label of definition?.addressedLabels ?? []) owners.set(label, symbol);
  for (const entity of kept) {
    const { symbol, definition, refusal } = entity;
    if (refusal) reporter.error(refusal.span, refusal.message);
    else if (definition) reporter.attempt(() => survey(definition, need));
    else if (symbol.isDefined && symbol.type.kind !== 'function') {
      const object = dataOf(entity, symbols);
      data.set(entity, object);
      for (const item of object.items) {
        const target = item.kind === 'bytes' ? undefined : 'linkage' in item.of ? item.of : owners.get(item.of);
        if (target) need(target);
      }
    }
  }
  const inOrder = entities.filter((entity) => kept.has(entity));
  return {
    functions: symbols.definitions.flatMap((entity) => (kept.has(entity) && entity.definition) || []),
    data: inOrder.flatMap((entity) => data.get(entity) ?? []),
    assembly,
  };
}
