// Counts the instructions that each function of an object executes under QEMU.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Platform } from '../cross/platforms';
import { compilerOf } from '../cross/toolchain';
import { runChecked } from '../support/process';
import { inScratch } from '../support/scratch';

/** `assembly` defines the functions. A part that GCC splits off, as `NAME.cold`, counts with its function. */
export function countInstructions(
  platform: Platform,
  assembly: string,
  driver: string,
  names: readonly string[],
): Promise<{ counts: Map<string, number>; output: string }> {
  const { triple, emulator } = platform;
  return inScratch(async (cwd) => {
    writeFileSync(join(cwd, 'subjects.s'), assembly, 'latin1');
    writeFileSync(join(cwd, 'driver.c'), driver);
    // Fixed addresses, but the instructions as they were written.
    const linking = ['-no-pie', '-Wl,--no-relax'];
    await runChecked(compilerOf(platform), [...linking, 'subjects.s', 'driver.c', '-o', 'program'], { cwd });
    const symbols = (await runChecked(`${triple}-nm`, ['-S', 'program'], { cwd })).stdout;
    const parts = [...symbols.matchAll(/^(\w+) (\w+) [tT] (\w+)/gm)]
      .map(([, start, size, name]) => ({ name, start: parseInt(start, 16), size: parseInt(size, 16) }))
      .filter(({ name }) => names.includes(name));
    const filter = parts.map(({ start, size }) => `0x${start.toString(16)}+0x${size.toString(16)}`).join(',');
    const tracing = ['-singlestep', '-d', 'exec,nochain', '-dfilter', filter, '-D', 'trace'];
    const { stdout } = await runChecked(emulator, ['-L', `/usr/${triple}`, ...tracing, './program'], { cwd });
    const counts = new Map<string, number>();
    for (const [, text] of readFileSync(join(cwd, 'trace'), 'latin1').matchAll(/^Trace .*?\[\w+\/(\w+)\//gm)) {
      const address = parseInt(text, 16);
      const part = parts.find(({ start, size }) => address >= start && address < start + size);
      if (part) counts.set(part.name, (counts.get(part.name) ?? 0) + 1);
    }
    const missing = names.find((name) => !counts.has(name));
    if (missing) throw new Error(`QEMU traced no instruction of ${missing}`);
    return { counts, output: stdout };
  });
}
