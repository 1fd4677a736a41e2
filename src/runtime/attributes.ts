// The attributes of insns, and so their reservations.
import {
  AttributeEvaluation,
  type AttributeContext,
  type AttributeInfo,
  type AttributeValue,
} from './attribute-expressions';
import type { Rtl, Unknown } from './rtl';
import { readRtl, type StoredRtl } from './stored-rtl';

export interface AttributeData {
  readonly attributes: readonly (readonly [
    name: string,
    values: readonly string[] | null,
    isConstant: boolean,
    usual: StoredRtl,
  ])[];
  /** By insn code. */
  readonly settings: readonly StoredRtl[];
  readonly asmSettings: StoredRtl;
  /** By reservation. */
  readonly tests: readonly StoredRtl[];
  readonly delaySlots: number;
}

/** A reservation whose test holds, or may. */
interface Candidate {
  readonly reservation: number;
  readonly holds: true | Unknown;
}

export class AttributeTables {
  readonly attributes: readonly AttributeInfo[];
  readonly delaySlots: number;
  private readonly byName: ReadonlyMap<string, AttributeInfo>;
  private readonly settings = new Map<number, readonly Rtl[]>();
  private readonly tests = new Map<number, Rtl>();

  constructor(private readonly data: AttributeData) {
    this.attributes = data.attributes.map(([name, values, isConstant, usual]) => ({
      name,
      values: values ?? undefined,
      isConstant,
      default: readRtl(usual)[0]!,
    }));
    this.byName = new Map(this.attributes.map((attribute) => [attribute.name, attribute]));
    this.delaySlots = data.delaySlots;
  }

  settingsOf(code: number): readonly Rtl[] {
    const stored = code === -1 ? this.data.asmSettings : this.data.settings[code];
    if (stored === undefined) throw new RangeError('there is no insn code ' + String(code));
    if (!this.settings.has(code)) this.settings.set(code, readRtl(stored));
    return this.settings.get(code)!;
  }

  reservationTest(reservation: number): Rtl {
    const stored = this.data.tests[reservation];
    if (stored === undefined) throw new RangeError('there is no reservation ' + String(reservation));
    if (!this.tests.has(reservation)) this.tests.set(reservation, readRtl(stored)[0]!);
    return this.tests.get(reservation)!;
  }

  attributeValue(name: string, code: number, alternative: number, context: AttributeContext = {}): AttributeValue {
    if (!this.byName.has(name)) throw new RangeError('there is no attribute ' + JSON.stringify(name));
    return this.evaluation(code, alternative, context).valueOf(name);
  }

  possibleReservations(context: AttributeContext = {}): number[] {
    const evaluation = new AttributeEvaluation(this.byName, context);
    return [...this.data.tests.keys()].filter((index) => evaluation.holds(this.reservationTest(index)) !== false);
  }

  reservationsOf(
    code: number,
    alternative: number,
    context: AttributeContext = {},
    among: Iterable<number> = this.data.tests.keys(),
  ): Candidate[] {
    const evaluation = this.evaluation(code, alternative, context);
    const candidates: Candidate[] = [];
    for (const reservation of among) {
      const holds = evaluation.holds(this.reservationTest(reservation));
      if (holds !== false) candidates.push({ reservation, holds });
      if (holds === true) break;
    }
    return candidates;
  }

  private evaluation(code: number, alternative: number, context: AttributeContext): AttributeEvaluation {
    return new AttributeEvaluation(this.byName, context, { settings: this.settingsOf(code), alternative });
  }
}
