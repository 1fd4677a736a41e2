import { loadTarget, type TargetOptions } from '../../src/driver/load-target';
import { readRtl } from '../../src/runtime/stored-rtl';

export const rtl = (text: string) => readRtl(text)[0];

export async function targetOf(description: string, options: TargetOptions = {}) {
  const { target, diagnostics } = await loadTarget('main.md', { jobs: 1, readFile: () => description, ...options });
  expect(diagnostics.map(({ line, message }) => `${line}: ${message}`)).toEqual([]);
  return target;
}

export const defining = (macros: Record<string, string>) => ({ defines: new Map(Object.entries(macros)) });
