// The common guards of bypasses, written from what their names say. Each asks where the consumer uses the result.
import { CODES } from '../rtl/codes';
import { contains, nodesOf, operandOf } from '../rtl/query';
import type { Rtl } from '../runtime/rtl';
import type { Guard } from './options';

/** The registers that the producer writes, and the consumer's pattern. */
type Test = (results: readonly Rtl[], consumer: Rtl, producer: Rtl) => boolean;

const PARTS = ['subreg', 'strict_low_part', 'zero_extract'];
const CONVERSIONS = ['subreg', 'sign_extend', 'zero_extend', 'float_extend', 'truncate', 'neg'];
const SHIFTS = ['ashift', 'ashiftrt', 'lshiftrt', 'rotate', 'rotatert'];
const SUMS = ['plus', 'minus', 'ss_plus', 'ss_minus', 'us_plus', 'us_minus'];

const without = (wrappers: readonly string[], rtl: Rtl): Rtl =>
  wrappers.includes(rtl.code) ? without(wrappers, operandOf(rtl, 0)) : rtl;

const isMemory = ({ code }: Rtl): boolean => code === 'mem';
const setsWithin = (pattern: Rtl): Rtl[] => nodesOf(pattern, ({ code }) => code === 'set');
const sourcesOf = (pattern: Rtl): Rtl[] => setsWithin(pattern).map((set) => operandOf(set, 1));
const addressesIn = (rtl: Rtl): Rtl[] => nodesOf(rtl, isMemory).map((memory) => operandOf(memory, 0));
const storeAddresses = (pattern: Rtl): Rtl[] => setsWithin(pattern).flatMap((set) => addressesIn(operandOf(set, 0)));
const loadAddresses = (pattern: Rtl): Rtl[] => sourcesOf(pattern).flatMap(addressesIn);

const resultsOf = (pattern: Rtl): Rtl[] =>
  nodesOf(pattern, ({ code }) => code === 'set' || code === 'clobber' || CODES.get(code)?.kind === 'autoincrement')
    .map((write) => without(PARTS, operandOf(write, 0)))
    .filter(({ code }) => code === 'reg');

const feeds = (results: readonly Rtl[], places: readonly Rtl[]): boolean =>
  places.some((place) =>
    contains(place, ({ code, fields }) => code === 'reg' && results.some((result) => result.fields[0] === fields[0])),
  );

/** The consumer has such places, and no result goes to one. */
const avoids =
  (placesOf: (consumer: Rtl) => Rtl[]): Test =>
  (results, consumer) => {
    const places = placesOf(consumer);
    return places.length > 0 && !feeds(results, places);
  };

const reaches =
  (placesOf: (consumer: Rtl) => Rtl[]): Test =>
  (results, consumer) =>
    feeds(results, placesOf(consumer));

/** As `reaches`, for a result as wide as the address, and so not an index that is extended first. */
const reachesAsPointer =
  (addressesOf: (consumer: Rtl) => Rtl[]): Test =>
  (results, consumer) =>
    addressesOf(consumer).some((address) =>
      feeds(
        results.filter(({ mode }) => mode === address.mode),
        [address],
      ),
    );

/** Within a sum, RTL may write a shift as a product with a constant. */
const isShift = (rtl: Rtl): boolean =>
  SHIFTS.includes(rtl.code) || (rtl.code === 'mult' && operandOf(rtl, 1).code === 'const_int');
const shiftsOf = (pattern: Rtl): Rtl[] => sourcesOf(pattern).flatMap((source) => nodesOf(source, isShift));
const shiftedValues = (pattern: Rtl): Rtl[] => shiftsOf(pattern).map((shift) => operandOf(shift, 0));
const shiftCounts = (pattern: Rtl): Rtl[] => shiftsOf(pattern).map((shift) => operandOf(shift, 1));

const isProduct = (rtl: Rtl): boolean => without(CONVERSIONS, rtl).code.endsWith('mult');

/** The multiply-accumulates of a pattern. */
function accumulationsOf(pattern: Rtl): { factors: Rtl[]; addend: Rtl }[] {
  return sourcesOf(pattern).flatMap((source) => {
    const { code, fields } = without(CONVERSIONS, source);
    const [a, b, c] = fields as readonly Rtl[];
    if (code === 'fma') return { factors: [a, b], addend: c };
    if (!SUMS.includes(code)) return [];
    return isProduct(a) ? { factors: [a], addend: b } : isProduct(b) ? { factors: [b], addend: a } : [];
  });
}

const onlyAccumulates: Test = (results, consumer) =>
  accumulationsOf(consumer).some(({ factors, addend }) => feeds(results, [addend]) && !feeds(results, factors));

const accumulatesProduct: Test = (results, consumer, producer) =>
  sourcesOf(producer).some(isProduct) && onlyAccumulates(results, consumer, producer);

/** The first whose words are in the name applies. */
const TESTS: readonly (readonly [words: RegExp, test: Test])[] = [
  [/store_data_bypass|no_early_store_addr_dep/, avoids(storeAddresses)],
  [/no_early_load_addr_dep/, avoids(loadAddresses)],
  [/early_store_addr_dep_ptr/, reachesAsPointer(storeAddresses)],
  [/early_load_addr_dep_ptr/, reachesAsPointer(loadAddresses)],
  [/early_store_addr_dep|(^|_)st_address_bypass/, reaches(storeAddresses)],
  [/early_load_addr_dep|(^|_)ld_address_bypass/, reaches(loadAddresses)],
  [/(?<!indexed_)address_bypass|agen_dep|agi_dependent/, reaches(addressesIn)],
  [/no_early_alu_shift_value_dep/, avoids(shiftedValues)],
  [/no_early_alu_shift_dep/, avoids(shiftsOf)],
  [/dep_by_shift_count/, reaches(shiftCounts)],
  [/no_early_mul_dep/, avoids((pattern) => accumulationsOf(pattern).flatMap(({ factors }) => factors))],
  [/mac_accumulator_is_mul_result/, accumulatesProduct],
  [/accumulator_(forwarding|bypass)|mac_accumulator_is_|linked_madd/, onlyAccumulates],
];

export function builtInGuard(name: string): Guard | undefined {
  const test = TESTS.find(([words]) => words.test(name))?.[1];
  return test && ((producer, consumer) => test(resultsOf(producer.pattern), consumer.pattern, producer.pattern));
}
