// Checked memory. Each object has pages of its own and a gap after them, so an address names at most one object.
import { alignUp } from '../common/integers';
import { count } from '../source/wording';
import { Trap, hexadecimal } from './trap';

const PAGE_BITS = 8;
export const PAGE_SIZE = 1 << PAGE_BITS;
const FIRST_ADDRESS = 0x1_0000;
/** All addresses are positive in a word of four bytes. */
export const STACK_END = 0x7fff_0000;
const STACK_SIZE = 8 << 20;
export const STACK_START = STACK_END - STACK_SIZE;
const LAST_ADDRESS = 0x7000_0000;
const NO_BYTES = new DataView(new ArrayBuffer(0));

export type RegionKind = 'writable' | 'read-only' | 'heap' | 'freed' | 'code' | 'undefined';

export interface Region {
  /** For messages. */
  readonly name: string;
  readonly kind: RegionKind;
  readonly start: number;
  readonly size: number;
  /** Empty where nothing can be read. */
  readonly view: DataView;
}

export function newRegion(name: string, kind: RegionKind, start: number, size: number): Region {
  const hasBytes = kind === 'writable' || kind === 'read-only' || kind === 'heap';
  return { name, kind, start, size, view: hasBytes ? new DataView(new ArrayBuffer(size)) : NO_BYTES };
}

/** What an object takes of the address space, with its gap. */
export const spanOf = (size: number): number => alignUp(size, PAGE_SIZE) + PAGE_SIZE;

export class Memory {
  /** As much of it as has been needed. */
  private stack = newRegion('the stack', 'writable', STACK_END, 0);
  private readonly pages: (Region | undefined)[] = [];
  private end = FIRST_ADDRESS;

  constructor(private readonly stackPointer: () => number) {}

  /** The start of addresses that have never been used, if there are enough. */
  reserve(size: number, alignment = 1): number | undefined {
    const start = alignUp(this.end, Math.max(alignment, PAGE_SIZE));
    if (start + spanOf(size) > LAST_ADDRESS) return undefined;
    this.end = start + spanOf(size);
    while (this.pages.length < this.end >> PAGE_BITS) this.pages.push(undefined);
    return start;
  }

  map(region: Region): Region {
    this.pages.fill(region, region.start >> PAGE_BITS, (region.start + spanOf(region.size)) >> PAGE_BITS);
    return region;
  }

  /** A new object, full of zeros. */
  define(name: string, kind: RegionKind, size: number, alignment = 1): Region {
    const start = this.reserve(size, alignment);
    if (start === undefined) throw new Trap('memory', `there is no room for ${name}, of ${count(size, 'byte')}`);
    return this.map(newRegion(name, kind, start, size));
  }

  /** The object that the address is in, or just after. */
  regionNear(address: number): Region | undefined {
    return address >= 0 && address < this.end ? this.pages[address >> PAGE_BITS] : undefined;
  }

  /** The object that holds all these bytes and allows the access. */
  regionFor(address: number, size: number, isWrite: boolean): Region {
    if (address >= STACK_START) {
      const bottom = this.stackPointer();
      if (bottom < this.stack.start) this.growStack(bottom);
      if (address + size <= STACK_END && address >= bottom) return this.stack;
    } else {
      const region = this.regionNear(address);
      const isWithin = region !== undefined && address + size <= region.start + region.view.byteLength;
      if (isWithin && !(isWrite && region.kind === 'read-only')) return region;
    }
    throw new Trap('memory', this.explain(address, size, isWrite));
  }

  /** Sign-extended. */
  load(address: number, size: number): bigint {
    const { view, start } = this.regionFor(address, size, false);
    const at = address - start;
    if (size === 8) return view.getBigInt64(at, true);
    if (size > 8) return (this.load(address + 8, size - 8) << 64n) | view.getBigUint64(at, true);
    return BigInt(size === 4 ? view.getInt32(at, true) : size === 2 ? view.getInt16(at, true) : view.getInt8(at));
  }

  store(address: number, size: number, value: bigint): void {
    putInteger(this.regionFor(address, size, true), address, size, value);
  }

  /** The bytes themselves, not a copy, until the program runs on. */
  bytes(address: number, size: number, isWrite = false): Uint8Array {
    if (size === 0) return new Uint8Array(0);
    const { view, start } = this.regionFor(address, size, isWrite);
    return new Uint8Array(view.buffer, address - start, size);
  }

  /** How many bytes come before the first of this value, or `limit` if that is less. */
  distanceTo(byte: number, address: number, limit = Infinity): number {
    if (limit === 0) return 0;
    const { view, start, size } = this.regionFor(address, 1, false);
    const available = Math.min(limit, start + size - address);
    const found = new Uint8Array(view.buffer, address - start, available).indexOf(byte);
    if (found < 0 && available < limit) this.regionFor(address + available, 1, false);
    return found < 0 ? available : found;
  }

  /** A C string, one character for each byte. */
  text(address: number, limit = Infinity): string {
    const bytes = this.bytes(address, this.distanceTo(0, address, limit));
    return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('latin1');
  }

  /** With its terminator. */
  putText(address: number, text: string): void {
    this.bytes(address, text.length + 1, true).set(Buffer.from(`${text}\0`, 'latin1'));
  }

  private growStack(bottom: number): void {
    const { name, kind, view } = this.stack;
    const size = Math.min(2 * (STACK_END - bottom), STACK_SIZE);
    if (size === view.byteLength) return;
    this.stack = newRegion(name, kind, STACK_END - size, size);
    new Uint8Array(this.stack.view.buffer).set(new Uint8Array(view.buffer), size - view.byteLength);
  }

  private explain(address: number, size: number, isWrite: boolean): string {
    const access = `${isWrite ? 'a write' : 'a read'} of ${count(size, 'byte')}`;
    if (this.stackPointer() < STACK_START) return `the stack, of ${STACK_SIZE >> 20} MiB, has overflowed`;
    if (Math.abs(address) < FIRST_ADDRESS - PAGE_SIZE) return `${access} through a null pointer`;
    if (address >= STACK_START && address < this.stackPointer())
      return `${access} below the stack pointer, where no variable is alive`;
    const [before, after] = [this.regionNear(address), this.regionNear(address + PAGE_SIZE / 2)];
    const region = after && after.start > address ? after : before;
    if (!region) return `${access} at ${hexadecimal(address)}, where there is no object`;
    const { name, kind, start } = region;
    if (kind === 'undefined') return `${access} in ${name}, which is not defined`;
    if (kind === 'code' || kind === 'freed') return `${access} in ${name}`;
    if (address >= start && address + size <= start + region.size) return `${access} to ${name}, which is read-only`;
    return `${access} at offset ${address - start} is outside ${name}, which has ${count(region.size, 'byte')}`;
  }
}

/** Unchecked. */
export function putInteger(region: Region, address: number, size: number, value: bigint): void {
  const { view, start } = region;
  const at = address - start;
  if (size > 8) putInteger(region, address + 8, size - 8, value >> 64n);
  if (size >= 8) return view.setBigInt64(at, value, true);
  const low = Number(BigInt.asIntN(32, value));
  if (size === 4) view.setInt32(at, low, true);
  else if (size === 2) view.setInt16(at, low, true);
  else view.setInt8(at, low);
}
