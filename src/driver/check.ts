import { CHECKS } from '../check/checks';
import type { Diagnostic } from '../source/diagnostic';
import { Reporter } from '../source/reporter';
import { analyze, type Options, type Progress } from './analyze';

export async function checkFiles(
  roots: readonly string[],
  options: Options,
  onProgress?: (progress: Progress) => void,
): Promise<Diagnostic[]> {
  const reporter = new Reporter();
  const { description, insns } = await analyze(roots, options, reporter, onProgress);
  for (const check of CHECKS) check({ description, insns, reporter });
  return reporter.finish();
}
