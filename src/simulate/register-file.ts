// The values of the hard registers. Bits that a description leaves unknown hold junk, so that relying on them shows.
import { bitsOf } from '../backend/ir/values';

/** In the signed range of its mode. For a floating-point mode, its bits. */
export type Value = () => bigint;

const JUNK = BigInt.asIntN(64, 0xdead_beef_a5c3_96e1n);
const UPPER_JUNK = Number(JUNK >> 32n);

export class RegisterFile {
  readonly values: BigInt64Array;
  /** The same bytes, for reading without a conversion. */
  readonly halves: Int32Array;
  /** What a vector has beyond its first 64 bits. */
  private readonly uppers: bigint[];
  private readonly doubles: Float64Array;
  private readonly singles: Float32Array;

  constructor(
    readonly size: number,
    private readonly zero: number | undefined,
  ) {
    this.values = new BigInt64Array(size).fill(JUNK);
    this.halves = new Int32Array(this.values.buffer);
    this.uppers = new Array<bigint>(size).fill(JUNK);
    this.doubles = new Float64Array(this.values.buffer);
    this.singles = new Float32Array(this.values.buffer);
    if (zero !== undefined) this.values[zero] = 0n;
  }

  /** Gives what puts all the present values back. */
  save(): () => void {
    const [values, uppers] = [this.values.slice(), this.uppers.slice()];
    return () => {
      this.values.set(values);
      for (let number = 0; number < uppers.length; number++) this.uppers[number] = uppers[number];
    };
  }

  reader(number: number, mode: string): Value {
    const { values, halves } = this;
    const bits = bitsOf(mode);
    if (bits === 64) return () => values[number];
    if (bits > 64) return () => (this.uppers[number] << 64n) | BigInt.asUintN(64, values[number]);
    const unused = 32 - bits;
    return () => BigInt((halves[2 * number] << unused) >> unused);
  }

  realReader(number: number, mode: string): () => number {
    const { doubles, singles } = this;
    return mode === 'DF' ? () => doubles[number] : () => singles[2 * number];
  }

  writer(number: number, mode: string): (value: bigint) => void {
    const { values, halves } = this;
    const bits = bitsOf(mode);
    if (number === this.zero) return () => {};
    if (bits > 64 || (bits === 64 && mode !== 'DI')) {
      return (value) => {
        values[number] = value;
        this.uppers[number] = bits > 64 ? value >> 64n : JUNK;
      };
    }
    if (bits === 64) return (value) => void (values[number] = value);
    if (bits === 32) {
      return (value) => {
        values[number] = value;
        halves[2 * number + 1] = UPPER_JUNK;
      };
    }
    const mask = (1n << BigInt(bits)) - 1n;
    const junk = JUNK & ~mask;
    return (value) => void (values[number] = (value & mask) | junk);
  }

  clobber(number: number): void {
    if (number !== this.zero) this.values[number] = this.uppers[number] = JUNK;
  }
}
