import { runChecks } from '../check/checks';
import { complaintAboutName } from '../check/names';
import type { Diagnostic } from '../source/diagnostic';
import { Reporter } from '../source/reporter';
import { analyze, type Options, type Progress } from './analyze';
import { surroundingsOf } from './port-files';

interface CheckOptions extends Options {
  /** The names of warnings to leave out. */
  readonly disable?: readonly string[];
}

export async function checkFiles(
  roots: readonly string[],
  options: CheckOptions,
  onProgress?: (progress: Progress) => void,
): Promise<Diagnostic[]> {
  const { disable = [] } = options;
  const complaint = Array.isArray(disable)
    ? disable.map((name) => complaintAboutName(String(name))).find(Boolean)
    : 'expected disable to be an array of names';
  if (complaint) throw new TypeError(complaint);

  const reporter = new Reporter();
  const { paths, description, insns, automata } = await analyze(roots, options, reporter, onProgress);
  return runChecks({ description, insns, automata, reporter, surroundings: surroundingsOf(paths, options) }, disable);
}
