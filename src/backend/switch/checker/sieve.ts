// Follows code that scrambles too many indexes to try, as a hash does. It keeps only bounds, which show that each load
// is within its array, up to a branch that only an element of such an array can get past. Those few are then tried.
import { contains, operandOf, registerOf } from '../../../rtl/query';
import type { Rtl } from '../../../runtime/rtl';
import { singleSetOf } from '../../ir/effects';
import { targetsOf } from '../../ir/flow';
import type { Block, Insn } from '../../ir/insn';
import { bitsOf, bytesOf, valueOf } from '../../ir/values';
import { Path, type History, type Surroundings } from './path';
import { UNKNOWN, Unproved } from './values';

/** `symbol + first + stride * n` for some n from 0 to `steps`, without wrapping round. */
interface Bounded {
  readonly symbol?: string;
  readonly first: bigint;
  readonly stride: bigint;
  readonly steps: bigint;
  /** If known, all that it can be, as unsigned. */
  readonly choices?: readonly bigint[];
}

/** Of the path's indexes, all but `survivors` come to `miss` with this history. */
interface Sifted {
  /** Ascending. */
  readonly survivors: readonly bigint[];
  readonly miss: Block;
  readonly history: History | undefined;
}

const upTo = (steps: bigint): Bounded => ({ first: 0n, stride: 1n, steps });
const anyOf = (mode: string): Bounded => upTo(BigInt.asUintN(bitsOf(mode), -1n));
const oneOf = (choices: readonly bigint[]): Bounded => ({
  ...upTo(choices.reduce((most, choice) => (choice > most ? choice : most), 0n)),
  choices,
});

function greatestOf({ symbol, first, stride, steps }: Bounded): bigint {
  if (symbol) throw new Unproved('it scrambles an address');
  return first + stride * steps;
}

class Sieve {
  private readonly bounded = new Map<number, Bounded>();

  constructor(
    private readonly path: Path,
    private readonly surroundings: Surroundings,
  ) {}

  run(insns: readonly Insn[]): Sifted {
    let compared: Rtl | undefined;
    for (const insn of insns) {
      const set = singleSetOf(insn.pattern);
      if (!set) break;
      const [to, from] = [operandOf(set, 0), operandOf(set, 1)];
      if (insn.kind === 'branch') {
        const test = operandOf(from, 0);
        if (test.code !== 'ne' || (compared && registerOf(operandOf(compared, 0)) !== operandOf(test, 0).fields[0]))
          break;
        const survivors = this.survivorsOf(compared ? operandOf(compared, 1) : test);
        return { survivors, miss: targetsOf(insn)[0], history: this.path.history };
      }
      if (insn.kind !== 'plain' || to.code !== 'reg' || compared) break;
      if (from.code === 'compare') compared = set;
      else if (from.code === 'lshiftrt' || this.isScrambled(from)) {
        this.bounded.set(registerOf(to), this.bound(from));
        this.path.history = { earlier: this.path.history, register: registerOf(to), value: UNKNOWN };
      } else {
        this.bounded.delete(registerOf(to));
        this.path.execute(insn.pattern);
      }
    }
    throw new Unproved('it scrambles the index and does not compare it with a key');
  }

  private isScrambled(expression: Rtl): boolean {
    return contains(expression, (part) => part.code === 'reg' && this.bounded.has(registerOf(part)));
  }

  private survivorsOf(comparison: Rtl): bigint[] {
    const sides = [operandOf(comparison, 0), operandOf(comparison, 1)];
    const [index, key] = this.isScrambled(sides[0]) ? sides.reverse() : sides;
    const { choices } = this.bound(key);
    const { slope, offset, bits, symbol } = this.path.evaluate(index);
    const { low, high } = this.path;
    const width = bitsOf(index.mode);
    if (!choices || slope !== 1n || symbol || bits < width || (high - low) >> BigInt(width) !== 0n)
      throw new Unproved('it does not compare the whole index with a key');
    const distances = BigUint64Array.from(choices, (choice) => BigInt.asUintN(width, choice - offset - low)).sort();
    const kept = distances.filter((distance, place) => distance <= high - low && distance !== distances[place - 1]);
    return Array.from(kept, (distance) => low + distance);
  }

  private bound(expression: Rtl): Bounded {
    const { code, mode } = expression;
    const operand = (index: number): Bounded => this.bound(operandOf(expression, index));
    if (code !== 'lshiftrt' && !this.isScrambled(expression)) {
      const { slope, offset, symbol, less, bits } = this.path.evaluate(expression);
      const isFixed = slope === 0n && !less && bits >= bitsOf(mode);
      return isFixed ? { symbol, first: BigInt.asUintN(bitsOf(mode), offset), stride: 0n, steps: 0n } : anyOf(mode);
    }
    const fitting = (value: Bounded): Bounded => (greatestOf(value) > anyOf(mode).steps ? anyOf(mode) : value);
    const count = code === 'lshiftrt' || code === 'ashift' ? valueOf(operandOf(expression, 1)) : undefined;
    if (count !== undefined && count >= 0n && count < bitsOf(mode)) {
      const value = operand(0);
      if (code === 'lshiftrt') return upTo(greatestOf(value) >> count);
      return fitting({
        symbol: value.symbol,
        first: value.first << count,
        stride: value.stride << count,
        steps: value.steps,
      });
    }
    switch (code) {
      case 'reg':
        return this.bounded.get(registerOf(expression))!;
      case 'subreg':
        return bitsOf(mode) <= bitsOf(operandOf(expression, 0).mode) ? fitting(operand(0)) : anyOf(mode);
      case 'zero_extend':
        return operand(0);
      case 'sign_extend': {
        const [{ choices }, from] = [operand(0), bitsOf(operandOf(expression, 0).mode)];
        return choices
          ? oneOf(choices.map((choice) => BigInt.asUintN(bitsOf(mode), BigInt.asIntN(from, choice))))
          : anyOf(mode);
      }
      case 'xor':
        return upTo(2n ** BigInt((greatestOf(operand(0)) | greatestOf(operand(1))).toString(2).length) - 1n);
      case 'plus': {
        const sides = [operand(0), operand(1)];
        const [base, { first, stride, steps, symbol }] = sides[0].symbol ? sides : sides.reverse();
        if (!base.symbol || base.steps !== 0n || symbol) return anyOf(mode);
        return { symbol: base.symbol, first: base.first + first, stride, steps };
      }
      case 'mem':
        return this.load(operand(0), bytesOf(mode));
      default:
        throw new Unproved(`it has a '${code}' in a hash`);
    }
  }

  private load({ symbol, first, stride, steps }: Bounded, bytes: number): Bounded {
    const choices: bigint[] = [];
    for (let step = 0n; step <= steps; step++) {
      const element = symbol && this.surroundings.load(symbol, first + stride * step, bytes);
      if (!element || element.symbol) throw new Unproved('it may read outside its tables');
      choices.push(element.offset);
    }
    return oneOf(choices);
  }
}

/** `insns` are the rest of a block. */
export function sift({ low, high, history }: Path, insns: readonly Insn[], surroundings: Surroundings): Sifted {
  const handOn = (): never => {
    throw new Unproved('it treats the indexes of a hash differently');
  };
  return new Sieve(new Path({ ...surroundings, handOn }, low, high, history), surroundings).run(insns);
}
