// One entry of the cache as bytes. docs/cache.md describes the format.
import { deserialize, serialize } from 'node:v8';
import { hashOf } from './hash';

const FORMAT_VERSION = 1;

/** With its own name in it, an entry cannot pass for another. */
const headerOf = (name: string): Buffer => Buffer.from(`machgen cache ${FORMAT_VERSION}\n${name}\n`);
const trailerOf = (checked: Uint8Array): Buffer => Buffer.from(`\nend ${hashOf(checked)}\n`);
const TRAILER_BYTES = '\nend \n'.length + 64;

/** An object that `value` refers to many times is written once, and is one object again when it is read. */
export function encodeEntry(name: string, value: unknown): Buffer {
  const checked = Buffer.concat([headerOf(name), serialize(value)]);
  return Buffer.concat([checked, trailerOf(checked)]);
}

/** Gives `undefined` for anything but a whole entry of this name and version. */
export function decodeEntry(name: string, bytes: Buffer): unknown {
  const header = headerOf(name);
  const checked = bytes.subarray(0, -TRAILER_BYTES);
  const isSound =
    header.equals(checked.subarray(0, header.length)) && trailerOf(checked).equals(bytes.subarray(-TRAILER_BYTES));
  return isSound ? deserialize(checked.subarray(header.length)) : undefined;
}
