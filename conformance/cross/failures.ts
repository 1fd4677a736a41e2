// What a suite got wrong stays in the work folder until its next run.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { WORK_DIR } from '../gcc/sources';
import type { Sources } from './toolchain';

export class Failures {
  readonly folder: string;

  constructor(suite: string) {
    this.folder = join(WORK_DIR, 'failures', suite);
    rmSync(this.folder, { recursive: true, force: true });
  }

  /** Returns the path of the file. */
  keep(name: string, text: string): string {
    const path = join(this.folder, name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text, 'latin1');
    return path;
  }

  /** Keeps NAME.in.s and NAME.out.s in `subfolder`, and returns its path. */
  keepProgram(subfolder: string, input: Sources, output: Sources = new Map()): string {
    for (const [name, text] of input) this.keep(join(subfolder, `${name}.in.s`), text);
    for (const [name, text] of output) this.keep(join(subfolder, `${name}.out.s`), text);
    return join(this.folder, subfolder);
  }
}
