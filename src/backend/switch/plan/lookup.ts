// Plans a lookup for segments whose arms only pick constants.
import { isFloatMode } from '../../../rtl/modes';
import { rtlEqual } from '../../../runtime/match';
import type { Rtl } from '../../../runtime/rtl';
import { bitsOf, bytesOf } from '../../ir/values';
import { entriesOf, memberTest } from './members';
import { totalWeight } from './types';
import type { Arm, Cluster, Constant, Formula, Segment, Setting } from './types';

type Elements = readonly (Constant | undefined)[];
type Priced = readonly [formula: Formula, cost: number];

const INSTRUCTION_BYTES = 4;
const MAX_COLUMNS = 8;
const isIdle = ({ registers, stores }: Arm): boolean => registers.size + stores.length === 0;

/** Whether lookups are likely enough for the partition to count on them. */
export function picksConstants(cases: readonly Segment[], { arms }: Setting): boolean {
  const join = arms && cases.length > 0 && arms.of(cases[0].target).join;
  if (!join || !cases.every(({ target }) => arms.of(target).join === join)) return false;
  return cases.some(({ target }) => !isIdle(arms.of(target)));
}

function progressionOf(elements: Elements, bits: number): Priced | undefined {
  const from = elements.findIndex(Boolean);
  const to = elements.findIndex((element, offset) => element && offset > from);
  const step = BigInt.asIntN(bits, elements[to]!.value - elements[from]!.value) / BigInt(to - from);
  const first = BigInt.asIntN(bits, elements[from]!.value - step * BigInt(from));
  const holds = elements.every(
    (element, offset) => !element || element.value === BigInt.asIntN(bits, first + step * BigInt(offset)),
  );
  const scaling = step === 1n ? 0 : (step & (step - 1n)) === 0n ? 1 : 2;
  return holds ? [{ form: 'progression', first, step }, scaling + (first === 0n ? 0 : 1)] : undefined;
}

function packedOf(elements: Elements, least: bigint, greatest: bigint, setting: Setting): Priced | undefined {
  const widthFor = (value: bigint): number => 2 ** Math.ceil(Math.log2(value.toString(2).length));
  const bias = least >= 0n && widthFor(greatest) === widthFor(greatest - least) ? 0n : least;
  const width = widthFor(greatest - bias);
  if (width * elements.length > setting.wordBits) return undefined;
  const bits = elements.reduceRight((sum, element) => (sum << BigInt(width)) | ((element?.value ?? bias) - bias), 0n);
  const { costs } = setting;
  return [{ form: 'packed', bits, width, bias }, costs.constant(bits) + (width > 1 ? 3 : 2) + (bias === 0n ? 0 : 1)];
}

function arrayOf(elements: Elements, size: number, isSigned: boolean, { costs }: Setting): Priced {
  return [{ form: 'array', elements, size, isSigned }, costs.load(size)];
}

/** The cheapest formula that gives these elements in a mode. */
function formulaOf(elements: Elements, mode: string, setting: Setting): Priced {
  const known = elements.filter((element) => element !== undefined);
  const [{ symbol, value }] = known;
  if (known.every((other) => other.value === value && other.symbol?.fields[0] === symbol?.fields[0]))
    return [{ form: 'constant', constant: known[0] }, 1];
  if (isFloatMode(mode) || known.some((element) => element.symbol))
    return arrayOf(elements, bytesOf(mode), false, setting);
  const progression = progressionOf(elements, bitsOf(mode));
  if (progression) return progression;

  const least = known.reduce((one, other) => (other.value < one ? other.value : one), value);
  const greatest = known.reduce((one, other) => (other.value > one ? other.value : one), value);
  const isSigned = least < 0n;
  const fit = (bytes: number, end: bigint): boolean => BigInt[isSigned ? 'asIntN' : 'asUintN'](8 * bytes, end) === end;
  const size = [1, 2, 4, 8].find((bytes) => fit(bytes, least) && fit(bytes, greatest))!;
  const array = arrayOf(elements, size, isSigned, setting);
  const packed = packedOf(elements, least, greatest, setting);
  const dataCost = setting.prefersSize ? (size * elements.length) / INSTRUCTION_BYTES : 0;
  return packed && packed[1] <= array[1] + dataCost ? packed : array;
}

/** One target may differ from the others, if a guard is allowed. */
export function lookupOf(segments: readonly Segment[], setting: Setting, allowsGuard: boolean): Cluster | undefined {
  const { arms, costs, wordBits } = setting;
  if (!arms) return undefined;
  const targets = [...new Set(segments.map(({ target }) => target))];
  // A few arms are enough to see that most switches are no lookup.
  if (new Set(targets.slice(0, 3).map((target) => arms.of(target).join)).size > 2) return undefined;
  const busy = targets.map((target) => arms.of(target)).filter((arm) => !isIdle(arm));
  // The odd one out may be the first, but then it is not the second.
  for (const model of busy.slice(0, 2)) {
    const isLike = ({ join, stores }: Arm): boolean =>
      join === model.join &&
      stores.length === model.stores.length &&
      stores.every(({ place }, index) => rtlEqual(place, model.stores[index].place));
    const registers = [...new Set(busy.filter(isLike).flatMap((arm) => [...arm.registers.keys()]))];
    if (registers.length > MAX_COLUMNS) continue;
    const valueIn = (arm: Arm, register: Rtl): Constant | undefined =>
      arm.registers.get(register) ?? arms.before.get(register);
    const odd = targets.filter((target) => {
      const arm = arms.of(target);
      return !isLike(arm) || !registers.every((register) => valueIn(arm, register));
    });
    if (odd.length > (allowsGuard && targets.length > 2 ? 1 : 0)) continue;

    const entries = entriesOf(segments);
    const rows = entries.map((target) => (target && target !== odd[0] ? arms.of(target) : undefined));
    const weight = totalWeight(segments);
    const oddShare = totalWeight(segments.filter(({ target }) => target === odd[0])) / weight;
    let cost = odd.length === 0 ? 0 : entries.length <= wordBits ? costs.bitTest(entries.length) : costs.load(1) + 1;
    const column = (place: Rtl, pick: (arm: Arm) => Constant | undefined): { place: Rtl; formula: Formula } => {
      const elements = rows.map((arm) => arm && pick(arm));
      const [formula, price] = formulaOf(elements, place.mode, setting);
      cost += price * (1 - oddShare);
      return { place, formula };
    };
    const columns = [
      ...model.stores.map(({ place }, index) => column(place, ({ stores }) => stores[index].constant)),
      ...registers.map((register) => column(register, (arm) => valueIn(arm, register))),
    ];
    const guard = odd.length > 0 ? memberTest(entries, odd[0], oddShare) : undefined;
    const [{ low }, { high }] = [segments[0], segments.at(-1)!];
    return { kind: 'lookup', low, high, weight, cost, guard, columns, join: model.join };
  }
  return undefined;
}
