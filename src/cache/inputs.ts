import { readFromDisk, reasonOf } from '../source/disk';
import type { ReadFile } from '../source/file';
import { hashOf } from './hash';

/** Each path that a run asked for, in order, with the hash of its content, `absent`, or why it could not be read. */
export type Fingerprints = ReadonlyMap<string, string>;

type Reading = { readonly content: ReturnType<ReadFile> } | { readonly error: unknown };

/** The files as one run sees them. Each is read once, so what is hashed is what is parsed, even during a save. */
export class Inputs {
  private readonly readings = new Map<string, Reading>();
  private readonly hashes = new Map<string, string>();

  constructor(private readonly source: ReadFile = readFromDisk) {}

  readonly readFile: ReadFile = (path) => {
    const reading = this.read(path);
    if ('error' in reading) throw reading.error;
    return reading.content;
  };

  fingerprints(): Fingerprints {
    return new Map([...this.readings.keys()].map((path) => [path, this.fingerprintOf(path)]));
  }

  /** Stops at the first difference, and so asks for no path that reading the description would not. */
  match(earlier: Fingerprints): boolean {
    return [...earlier].every(([path, fingerprint]) => this.fingerprintOf(path) === fingerprint);
  }

  private read(path: string): Reading {
    let reading = this.readings.get(path);
    if (reading) return reading;
    try {
      reading = { content: this.source(path) };
    } catch (error) {
      reading = { error };
    }
    this.readings.set(path, reading);
    return reading;
  }

  private fingerprintOf(path: string): string {
    const reading = this.read(path);
    if ('error' in reading) return reasonOf(reading.error);
    if (reading.content === undefined) return 'absent';
    if (!this.hashes.has(path)) this.hashes.set(path, hashOf(reading.content));
    return this.hashes.get(path)!;
  }
}
