import type { Rtx } from '../../rtl/rtx';
import { Fault, type Reporter } from '../../source/reporter';
import { count, formatNumber, quote } from '../../source/wording';
import { bothConditions } from '../conditions';
import { DIRECTIVES, FORM_FORMATS } from '../directives';
import { LIMITS } from '../limits';
import type { Chunk } from '../syntax/lexer';
import { loseNamesOf, parseChunk } from '../syntax/parser';
import type { List } from '../syntax/tree';
import { Bindings, reused, valueIn, type Varying } from './bindings';
import { inExpansionOrder } from './iterator-order';
import type { FormIterator, Scope } from './scope';
import { compileForm } from './template';

/** A form that is not parsed yet, with the names it can see. */
export interface PendingForm {
  readonly chunk: Chunk;
  readonly scope: Scope;
}

/** One copy of a top-level form. */
export interface Form {
  readonly rtx: Rtx;
  /** The C condition that its iterators' values bring. */
  readonly condition: string;
  /** The substs that its attributes call for. */
  readonly substs: readonly string[];
  /** Adds the iterators' values to each message. */
  readonly reporter: Reporter;
  /** Each of its iterators, with the value that it has in this copy. */
  readonly iteratorValues: () => (readonly [name: string, value: string])[];
}

/** What earlier forms leave for the next. */
interface Carried {
  /** How many more copies the limit allows. */
  room: number;
  lastIterators: readonly FormIterator[];
}

/** Parses forms and makes their copies, in order. A faulty form is reported and gives none. */
export function* expandForms(pending: readonly PendingForm[], reporter: Reporter): Generator<Form> {
  const carried: Carried = { room: LIMITS.totalCopies, lastIterators: [] };
  for (const { chunk, scope } of pending) {
    const list = parseForm(chunk, reporter);
    const copies = list && reporter.attempt(() => expandForm(list, scope, carried, reporter));
    if (list && !copies) loseNamesOf(chunk, reporter);
    yield* copies ?? [];
  }
}

/** The chunk's directive. Any other list in it has no directive at its head, or it would have begun a chunk. */
export function parseForm(chunk: Chunk, reporter: Reporter): List | undefined {
  const lists = parseChunk(chunk, reporter);
  const form = DIRECTIVES.has(chunk.directive) ? lists.shift() : undefined;
  for (const list of lists) {
    const name = list.head?.text ?? '';
    reporter.unknown(
      list.head ?? list,
      `${quote(name || '(')} does not start any top-level form`,
      name,
      () => DIRECTIVES,
    );
    loseNamesOf(
      { directive: name, tokens: chunk.tokens.filter(({ start }) => start >= (list.items.at(0)?.start ?? list.end)) },
      reporter,
    );
  }
  return form;
}

function expandForm(list: List, scope: Scope, carried: Carried, reporter: Reporter): Form[] | undefined {
  const errorsBefore = reporter.errorCount;
  const { rtx, uses } = compileForm(list, FORM_FORMATS.get(list.head!.text)!, scope, reporter);
  if (reporter.errorCount > errorsBefore && !mayGoOn(list)) return undefined;

  const used = uses.length < 2 ? uses : [...new Set(uses)];
  const iterators = inExpansionOrder(used, scope);
  const total = iterators.reduce((product, { values }) => product * values.length, 1);
  if (total > LIMITS.iteratorCopies) {
    const factors = iterators.map(({ name, values }) => `${name} (${values.length})`).join(' x ');
    const message = `the iterators ${factors} make more copies than the limit of ${formatNumber(LIMITS.iteratorCopies)}`;
    throw new Fault(list.head!, message);
  }
  if (total > carried.room)
    throw new Fault(list.head!, `this brings the description past the limit of ${count(LIMITS.totalCopies, 'form')}`);
  carried.room -= total;

  if (iterators.length > 0) carried.lastIterators = iterators;
  const bindings = new Bindings(
    iterators,
    scope,
    iterators.length > 0 ? undefined : new Bindings(carried.lastIterators, scope),
  );
  const withConditions = used.filter(({ values }) => values.some(({ condition }) => condition !== ''));
  const conditional = uses.filter((iterator) => withConditions.includes(iterator));
  const substs = used.filter(({ group }) => group === 'subst');
  const conditionIn = reused(() => {
    let all = '';
    for (let use = 0; use < conditional.length; use++)
      all = bothConditions(all, bindings.of(conditional[use]).condition);
    return all;
  });
  const copies: Form[] = [];
  for (let copy = 0; copy < total; copy++) {
    const own =
      iterators.length === 0 ? reporter : reporter.within(() => new Bindings(iterators, scope).moveTo(copy).notes());
    bindings.moveTo(copy);
    const made = makeCopy(rtx, bindings, own);
    if (!made) return undefined;
    copies.push({
      rtx: made,
      condition: conditionIn(bindings),
      substs: substs.length === 0 ? NO_SUBSTS : substsIn(bindings, substs),
      reporter: own,
      iteratorValues: () => iterators.map((iterator) => [iterator.name, bindings.moveTo(copy).of(iterator).value]),
    });
  }
  return copies;
}

/** Apart, so that what a copy keeps does not keep the template alive. */
const makeCopy = (rtx: Varying<Rtx>, bindings: Bindings, reporter: Reporter): Rtx | undefined =>
  reporter.attempt(() => valueIn(rtx, bindings));

const NO_SUBSTS: readonly string[] = [];

const substsIn = (bindings: Bindings, substs: readonly FormIterator[]): string[] =>
  substs.filter((subst) => bindings.of(subst).value === 'yes').map(({ name }) => name);

/** A faulty insn is checked further for more faults, unless it has attributes, which a mistyped iterator would leave unset. */
const mayGoOn = ({ head, file, start, end }: List): boolean =>
  head!.text.startsWith('define_insn') &&
  !head!.text.endsWith('_reservation') &&
  !/<[\w:]+>/.test(file.text.slice(start, end));
