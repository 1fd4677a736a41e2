// What has passed once, in this run or an earlier one, is not run again while its very text stays the same.
import { createHash } from 'node:crypto';
import { appendFileSync, existsSync, mkdirSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Platform } from './platforms';
import { passedOutputsPath } from './torture-programs';

export function hashOf(texts: Iterable<string>): string {
  return createHash('sha256')
    .update([...texts].join('\0'))
    .digest('hex');
}

export class Passed {
  private readonly path: string;
  private readonly hashes: Set<string>;

  constructor(platform: Platform) {
    this.path = passedOutputsPath(platform);
    mkdirSync(dirname(this.path), { recursive: true });
    this.hashes = new Set(existsSync(this.path) ? readFileSync(this.path, 'utf8').split('\n') : []);
  }

  has(...texts: string[]): boolean {
    return this.hashes.has(hashOf(texts));
  }

  add(...texts: string[]): void {
    const hash = hashOf(texts);
    if (!this.hashes.has(hash)) appendFileSync(this.path, `${hash}\n`);
    this.hashes.add(hash);
  }
}
