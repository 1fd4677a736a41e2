// Value numbering: what is known of the versions of pseudos and of memory, at one point of a walk.
import { modeSize } from '../../rtl/modes';
import { operandOf } from '../../rtl/query';
import { isRtlVector } from '../../runtime/match';
import type { Rtl } from '../../runtime/rtl';
import { ZERO, isPseudo, isReadOnly, memory, splitOffset, valueOf } from '../ir/values';
import { isPure } from './traits';
import { UNKNOWN, type Versions } from './versions';

/** How many stores a load looks back over. */
const MAX_STORES = 24;
const THROUGH_POINTER = memory('QI', ZERO).remark;

interface Access {
  readonly mem: Rtl;
  readonly base: string | undefined;
  readonly offset: number;
}

interface Store extends Access {
  readonly value: Rtl;
  /** The version of memory before it. */
  readonly previous: number;
}

/** A pseudo, as long as it has this version. */
interface Holder {
  readonly pseudo: Rtl;
  readonly version: number;
}

const endOf = ({ mem, offset }: Access): number => offset + (modeSize(mem.mode) ?? Infinity);

function mayOverlap(first: Access, second: Access): boolean {
  if (first.base !== undefined && first.base === second.base)
    return second.offset < endOf(first) && first.offset < endOf(second);
  const objects = [first.mem.remark, second.mem.remark];
  return objects[0] === objects[1] || objects.includes(THROUGH_POINTER) || objects.includes(undefined);
}

/** Equal for equal expressions. Absent if that of a pseudo in it is. */
export function expressionKey(value: Rtl, keyOfPseudo: (pseudo: Rtl) => string | undefined): string | undefined {
  if (value.code === 'const_int') return `#${valueOf(value)}`;
  if (isPseudo(value)) return keyOfPseudo(value);
  let key = `${value.code}${value.mode}(${value.code === 'const_double' ? value.remark : ''}`;
  for (const field of value.fields) {
    for (const part of typeof field === 'object' && isRtlVector(field) ? field : [field]) {
      const text = typeof part === 'object' ? expressionKey(part, keyOfPseudo) : JSON.stringify(`${part}`);
      if (text === undefined) return undefined;
      key += `${text},`;
    }
  }
  return `${key})`;
}

export class Values {
  /** By version: the constant or register that was copied to it. */
  private readonly sources = new Map<number, Rtl>();
  /** By version: an earlier one with the same value. */
  private readonly originals = new Map<number, number>();
  /** By version of memory. */
  private readonly stores = new Map<number, Store>();
  private readonly holders = new Map<string, Holder>();

  constructor(private readonly versions: Versions) {}

  /** Equal for pseudos with equal values. */
  numberOf(pseudo: Rtl): number {
    const version = this.versions.of(pseudo);
    return this.originals.get(version) ?? version;
  }

  /** The constant or register that a pseudo is a copy of. */
  sourceOf(pseudo: Rtl): Rtl | undefined {
    const version = this.versions.of(pseudo);
    const source = this.sources.get(version);
    return source && this.versions.isUnchanged(source, version) ? source : undefined;
  }

  constantOf(pseudo: Rtl): Rtl | undefined {
    const source = this.sources.get(this.numberOf(pseudo));
    return source?.code === 'const_int' ? source : undefined;
  }

  /** Just after the copy. */
  noteCopy(pseudo: Rtl, source: Rtl): void {
    const version = this.versions.of(pseudo);
    if (version === UNKNOWN) return;
    this.sources.set(version, source);
    if (isPseudo(source) && this.versions.of(source) !== UNKNOWN) this.originals.set(version, this.numberOf(source));
  }

  /** Equal for pure expressions with equal values, if memory is the same. Absent if a pseudo in it is unknown. */
  keyOf(value: Rtl): string | undefined {
    return expressionKey(value, this.keyOfPseudo);
  }

  private readonly keyOfPseudo = (pseudo: Rtl): string | undefined => {
    const known = this.constantOf(pseudo);
    if (known) return `#${valueOf(known)}${pseudo.mode}`;
    return this.versions.of(pseudo) === UNKNOWN ? undefined : `${this.numberOf(pseudo)}`;
  };

  holderOf(key: string): Holder | undefined {
    const holder = this.holders.get(key);
    return holder && this.versions.of(holder.pseudo) === holder.version ? holder : undefined;
  }

  noteHolder(key: string, pseudo: Rtl): void {
    const version = this.versions.of(pseudo);
    if (version !== UNKNOWN) this.holders.set(key, { pseudo, version });
  }

  /** Just after the store. */
  noteStore(mem: Rtl, value: Rtl, previous: number): void {
    if (previous === UNKNOWN || !isPure(mem) || !isPure(value)) return;
    const { base, offset } = this.accessOf(mem);
    this.stores.set(this.versions.current[this.versions.memory], { mem, base, offset, value, previous });
  }

  /** The version of memory since which some of it has not changed, and what was stored there then, if that is at hand. */
  lastChangeOf(mem: Rtl): { version: number; value?: Rtl } {
    if (isReadOnly(mem)) return { version: UNKNOWN };
    let version = this.versions.current[this.versions.memory];
    if (version === UNKNOWN) return { version: Infinity };
    let load: Access | undefined;
    for (let count = 0, store; count < MAX_STORES && (store = this.stores.get(version)); count++) {
      load ??= this.accessOf(mem);
      if (mayOverlap(load, store)) {
        const isSame = load.base !== undefined && load.base === store.base && load.offset === store.offset;
        const isAtHand = isSame && mem.mode === store.mem.mode && this.versions.isUnchanged(store.value, version);
        return { version, value: isAtHand ? store.value : undefined };
      }
      version = store.previous;
    }
    return { version };
  }

  private accessOf(mem: Rtl): Access {
    const [base, offset] = splitOffset(operandOf(mem, 0));
    return { mem, base: this.keyOf(base), offset: Number(offset) };
  }
}
