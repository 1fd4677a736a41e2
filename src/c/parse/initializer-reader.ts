// Follows the braces and designators of an initializer through the parts of its type.
import { Fault } from '../../source/reporter';
import { formatNumber } from '../../source/wording';
import { convertForStore } from '../meaning/conversions';
import { Refusal, refuseType } from '../meaning/faults';
import { isUnion, partCount, partOf, partType } from '../meaning/initial-values';
import { pathToMember } from '../meaning/members';
import { isPure, saved } from '../meaning/nodes';
import type { Initial } from '../meaning/symbols';
import { areCompatibleUnqualified, describe, innermostElement } from '../meaning/type-rules';
import type { Expression } from '../tree';
import { isScalar, sizeOf, type Type } from '../types';
import { operand, parseIntegerConstant } from './constants';
import type { Parser } from './parser';

/** An aggregate that is being filled, and the part that comes next. */
interface Level {
  readonly type: Type;
  readonly initial: Initial;
  index: number;
}

const MAX_REPEATS = 1 << 20;

export class InitializerReader {
  /** A range is read once for each index. Its values are worked out once, and found again by their position. */
  private readonly repeated = new Map<number, { value: Expression; end: number }>();
  private openRanges = 0;
  private repeats = 0;

  constructor(private readonly p: Parser) {}

  read(type: Type, initial: Initial): void {
    if (this.p.at('{')) this.p.nested(() => this.readBraces(type, initial));
    else this.setValue(type, initial, this.readValue());
  }

  private readValue(): Expression {
    const { p } = this;
    const start = p.position;
    if (!this.openRanges) return p.grammar.assignment(p);
    let known = this.repeated.get(start);
    if (!known) {
      const value = p.grammar.assignment(p);
      known = { value: isPure(value) ? value : saved(operand(p, value), p.pending), end: p.position };
      this.repeated.set(start, known);
    }
    p.position = known.end;
    return known.value;
  }

  /** Whether the value stands for all of an aggregate, and not for its first scalar. */
  private fills(type: Type, value: Expression): boolean {
    if (type.kind === 'record') return areCompatibleUnqualified(type, value.type);
    if (type.kind !== 'array') return true;
    const entity = this.p.symbols.entityOf(value);
    if (entity?.isLiteral) return areCompatibleUnqualified(type, value.type);
    return (
      Boolean(entity?.units) &&
      type.element.kind === 'integer' &&
      type.element.size === sizeOf(innermostElement(value.type))
    );
  }

  private setValue(type: Type, initial: Initial, value: Expression): void {
    const { p } = this;
    if (type.kind === 'array' && !this.fills(type, value))
      throw new Fault(
        value.span,
        `an array of type ${describe(type)} needs braces or a fitting string as its initializer`,
      );
    const known = isScalar(type) || !p.isInStaticInitializer ? undefined : p.symbols.entityOf(value);
    const content = known && (known.isLiteral || value.type.isConst) && this.fills(type, value) && known.initial;
    if (content) Object.assign(initial, { value: undefined, parts: undefined }, copyOf(content));
    else {
      initial.parts = undefined;
      initial.value = type.kind === 'array' ? value : convertForStore(operand(p, value), type, p.types);
    }
  }

  private readBraces(type: Type, initial: Initial): void {
    const { p } = this;
    if (type.kind === 'opaque') throw refuseType(p.token, type);
    p.expect('{');
    initial.value = initial.parts = undefined;
    const levels: Level[] = [{ type, initial, index: 0 }];
    for (let isFirst = true; !p.at('}'); isFirst = false) {
      if (p.at('.') || p.at('[') || (p.token.kind === 'name' && p.peek().text === ':')) {
        levels.length = 1;
        this.readDesignated(levels);
      } else if (isFirst && isScalar(type)) this.read(type, initial);
      else this.readNext(levels, isFirst);
      if (!p.accept(',')) break;
    }
    p.expect('}');
  }

  private readNext(levels: Level[], isFirst = false): void {
    const { p } = this;
    while (levels.length > 1 && isFull(last(levels))) {
      levels.pop();
      advance(last(levels));
    }
    const span = p.token;
    const value = p.at('{') ? undefined : this.readValue();
    const [root] = levels;
    if (isFirst && value && root.type.kind === 'array' && this.fills(root.type, value)) {
      this.setValue(root.type, root.initial, value);
      root.index = Infinity;
      return;
    }
    for (let level = last(levels); !isFull(level); level = this.descend(levels)) {
      const type = partType(level.type, level.index);
      if (value && !this.fills(type, value)) continue;
      const part = partOf(level.initial, level.type, level.index, p.symbols);
      if (value) this.setValue(type, part, value);
      else this.read(type, part);
      return advance(level);
    }
    if (!value) p.skipBraces();
    p.reporter.warning(
      'excess-initializer',
      span,
      `${describe(last(levels).type)} has no room for this value, so it is dropped`,
    );
  }

  private descend(levels: Level[]): Level {
    const { type, initial, index } = last(levels);
    levels.push({ type: partType(type, index), initial: partOf(initial, type, index, this.p.symbols), index: 0 });
    return last(levels);
  }

  /** Reads one designator, and all that follows it up to the end of the value. */
  private readDesignated(levels: Level[]): void {
    const { p } = this;
    const level = last(levels);
    if (!p.at('[')) {
      const hasDot = p.accept('.');
      const [first, ...inner] = pathToMember(level.type, p.expectName('a member'));
      level.index = first;
      for (const index of inner) this.descend(levels).index = index;
      if (!hasDot) p.expect(':');
      return this.readAfterDesignator(levels);
    }
    const [low, high] = this.readIndices(level.type);
    const [{ position }, depth] = [p, levels.length];
    const isRange = Number(high > low);
    this.openRanges += isRange;
    for (let index = low; index <= high; index++) {
      [p.position, levels.length, level.index] = [position, depth, index];
      this.readAfterDesignator(levels);
    }
    this.openRanges -= isRange;
  }

  private readAfterDesignator(levels: Level[]): void {
    const { p } = this;
    if (p.at('.') || p.at('[')) {
      this.descend(levels);
      p.nested(() => this.readDesignated(levels));
    } else {
      p.accept('=');
      this.readNext(levels);
    }
  }

  private readIndices(type: Type): [number, number] {
    const { p } = this;
    const open = p.next();
    if (type.kind !== 'array') throw new Fault(open, `${describe(type)} is not an array, so it takes no index`);
    const low = Number(parseIntegerConstant(p, 'an index in an initializer'));
    const high = p.accept('...') ? Number(parseIntegerConstant(p, 'an index in an initializer')) : low;
    p.expect(']');
    if (high < low) throw new Fault(open, `the range ${low} ... ${high} is empty`);
    if (low < 0 || high >= Math.min(partCount(type), Number.MAX_SAFE_INTEGER))
      throw new Fault(open, `the index ${low < 0 ? low : high} lies outside ${describe(type)}`);
    this.repeats += high - low;
    if (this.repeats > MAX_REPEATS)
      throw new Refusal(open, `an initializer whose ranges cover more than ${formatNumber(MAX_REPEATS)} elements`);
    return [low, high];
  }
}

const last = (levels: readonly Level[]): Level => levels[levels.length - 1];

const isFull = ({ type, index }: Level): boolean => index >= partCount(type);

function advance(level: Level): void {
  level.index = isUnion(level.type) ? Infinity : level.index + 1;
}

const copyOf = ({ value, parts }: Initial): Initial => ({
  value,
  parts: parts && new Map(Array.from(parts, ([index, part]) => [index, copyOf(part)])),
});
