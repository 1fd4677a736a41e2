// The whole comparison of two sides.
import { attributeItems, compareConstraints, compareDelays, constantItems, predicateItems } from './definitions';
import { changesOf, compareByLabel, isEmpty, keepsOrder, type Item } from './items';
import { mapBoth, type Both, type Changes, type Difference } from './model';
import { ASM_CODE, AttributeValues, compareAttributeValues } from './patterns/attribute-values';
import { insnItems, pairInsns, pairRewrites, rewriteItems, type PatternItem } from './patterns/insns';
import { findReordered, type Shape } from './patterns/order';
import { Overlap } from './patterns/overlap';
import { compareHazards } from './pipeline/hazards';
import { compareBypasses, compareLatencies } from './pipeline/latencies';
import { coresOf, findReorderedReservations, pairReservations } from './pipeline/reservations';
import { compareSizes } from './pipeline/sizes';
import { Printer } from './printer';
import type { Side } from './side';
import { Unspecs } from './unspecs';

const DEFAULT_BUDGET = 30_000_000;

/** What a generated folder lacks, as far as the sides have any. */
function lackedByFolders(sides: Both<Side>): string[] {
  const either = [sides.old.modules, sides.new.modules];
  const hasCode = either.some(({ insns }) => insns.some(({ output }) => output.kind === 'code'));
  const hasDelays = either.some(({ attributes }) => attributes.delaySlots > 0);
  return [...(hasCode ? ['the C of output templates'] : []), ...(hasDelays ? ['the tests of define_delay'] : [])];
}

type Part<Names extends keyof Difference> = Pick<Difference, Names>;

/** `budget` limits the steps of the search for a sequence, in each group of automata that changed. */
export function compareSides(sides: Both<Side>, budget = DEFAULT_BUDGET): Difference {
  const readsSource = sides.old.description !== undefined && sides.new.description !== undefined;
  const unspecs = new Unspecs(sides);
  const printers = mapBoth(sides, (_, side) => new Printer((unspec) => unspecs.nameOf(unspec, side)));
  const values = mapBoth(sides, (own, side) => new AttributeValues(own, printers[side]));
  const byName = (itemsOf: (side: Side, printer: Printer) => Item[]): Changes =>
    compareByLabel(mapBoth(sides, (own, side) => itemsOf(own, printers[side])));

  const { attributeValues, ...patterns } = comparePatterns(sides, printers, values, readsSource);
  const { reservations, sizes, ...timing } = comparePipelines(sides, printers, values.new, budget);
  const definitions = {
    predicates: byName(predicateItems),
    constraints: compareConstraints(sides, printers, readsSource),
    constants: byName((side) => constantItems(side, (name) => unspecs.isUnspec(name))),
    attributes: byName(attributeItems),
    delays: compareDelays(sides, printers, readsSource),
  };
  const differs =
    !Object.values({ ...patterns, ...definitions, reservations }).every(isEmpty) ||
    [attributeValues, sizes.automata, ...Object.values(timing)].some(({ length }) => length > 0);
  const notCompared = readsSource ? [] : lackedByFolders(sides);
  return {
    version: 1,
    differs,
    ...patterns,
    ...definitions,
    attributeValues,
    reservations,
    ...timing,
    sizes,
    notCompared,
  };
}

function comparePatterns(
  sides: Both<Side>,
  printers: Both<Printer>,
  values: Both<AttributeValues>,
  readsSource: boolean,
): Part<'insns' | 'splits' | 'peephole2s' | 'attributeValues'> {
  const overlap = new Overlap(sides.new.modules.recog.predicates, printers.new.nameOfUnspec);
  const insns = mapBoth(sides, (own, side) => insnItems(own, printers[side], readsSource));
  const pairing = pairInsns(insns, (item, side) => values[side].settingsText(item.index));
  const ofKind = (kind: string): Both<PatternItem>[] =>
    pairing.pairs.filter((pair) => pair.old.fields.kind === kind && pair.new.fields.kind === kind);
  const compareRewrites = (kind: 'split' | 'peephole2', shape: Shape): Changes => {
    const rewrites = pairRewrites(mapBoth(sides, (own, side) => rewriteItems(kind, own, printers[side], insns[side])));
    return changesOf(rewrites, findReordered(rewrites.pairs, shape, overlap));
  };
  const [plain, peepholes] = [ofKind('define_insn'), ofKind('define_peephole')];
  return {
    insns: changesOf(pairing, [
      ...findReordered(plain, 'parallel', overlap),
      ...findReordered(peepholes, 'sequence', overlap),
    ]),
    splits: compareRewrites('split', 'parallel'),
    peephole2s: compareRewrites('peephole2', 'sequence'),
    attributeValues: compareAttributeValues(values, [
      ...[...plain, ...peepholes].map((pair) => ({ label: pair.new.label, ...mapBoth(pair, ({ index }) => index) })),
      { label: 'asm statements', old: ASM_CODE, new: ASM_CODE },
    ]),
  };
}

function comparePipelines(
  sides: Both<Side>,
  printers: Both<Printer>,
  values: AttributeValues,
  budget: number,
): Part<'reservations' | 'latencies' | 'bypasses' | 'hazards' | 'sizes'> {
  const pairing = pairReservations(sides, printers);
  const shared = pairing.pairs;
  const cores = coresOf(sides.new, shared);
  const isInOrder = keepsOrder(shared);
  const reordered = isInOrder ? [] : findReorderedReservations(sides.new, shared, cores, values.distinctInsns());
  return {
    reservations: changesOf(pairing, reordered),
    latencies: compareLatencies(sides, shared),
    bypasses: compareBypasses(sides, shared),
    hazards: compareHazards(sides, shared, cores, budget),
    sizes: compareSizes(sides, isInOrder),
  };
}
