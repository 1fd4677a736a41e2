// From what a user names as a target to a `Target`.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { memoized } from '../common/collections';
import { AttributeTables } from '../runtime/attributes';
import { Recognizer } from '../runtime/recog';
import type { Diagnostic } from '../source/diagnostic';
import { Reporter } from '../source/reporter';
import { quote } from '../source/wording';
import { buildAttributeTable } from '../tables/attributes/table';
import { buildRecogTable } from '../tables/recog/table';
import { createTarget, type ConfiguredTarget } from '../target/create';
import type { Modules } from '../target/modules';
import type { Configuration } from '../target/options';

import { UsageError, wrongName } from '../target/usage-error';
import { faultsOf, startReading, type Options, type Progress } from './analyze';
import { AutomataOnDemand } from './automata-on-demand';
import { builtInFolder, builtInTargets, kindOf } from './load-built-in';
import { loadGenerated } from './load-modules';

export type { Hooks } from '../target/options';
export { UsageError } from '../target/usage-error';
export { loadHooks } from './load-modules';

export interface TargetOptions extends Options, Configuration {}

interface LoadedTarget {
  /** Absent if the description has errors. */
  readonly target: ConfiguredTarget | undefined;
  readonly diagnostics: readonly Diagnostic[];
}

/** Loaded once: the modules hold no state but what they have unpacked. */
export const loadBuiltIn = memoized((name: string): Modules => loadGenerated(builtInFolder(name)));

/** `spec` is a built-in target, a generated folder or a description. Throws a `UsageError` for a wrong call. */
export async function loadTarget(
  spec: string,
  options: TargetOptions = {},
  onProgress?: (progress: Progress) => void,
): Promise<LoadedTarget> {
  const builtIn = builtInTargets();
  const kind = kindOf(spec);
  if (builtIn.includes(spec) || kind === 'folder') {
    const modules = builtIn.includes(spec) ? loadBuiltIn(spec) : loadFolder(spec);
    return { target: createTarget(spec, modules, options), diagnostics: [] };
  }
  if (kind === 'file' || spec.endsWith('.md')) return loadDescription(spec, options, onProgress);
  const problem = `${quote(spec)} is no built-in target, description or generated folder`;
  throw wrongName(problem, spec, 'built-in targets', builtIn);
}

/** It is easy to name the folder of a description in place of its file. */
function loadFolder(folder: string): Modules {
  if (kindOf(join(folder, 'insns.ts')) === undefined) {
    const descriptions = readdirSync(folder).filter((name) => name.endsWith('.md') && name !== 'README.md');
    if (descriptions.length === 1)
      throw new UsageError(`${folder} is not a generated folder; did you mean ${join(folder, descriptions[0])}?`);
  }
  return loadGenerated(folder);
}

async function loadDescription(
  path: string,
  options: TargetOptions,
  onProgress?: (progress: Progress) => void,
): Promise<LoadedTarget> {
  const reporter = new Reporter();
  const { description, insns } = startReading([path], options, reporter, onProgress).readRest();
  let target: ConfiguredTarget | undefined;
  if (reporter.errorCount === 0) {
    const automata = new AutomataOnDemand(description.pipeline, options.stateBudget);
    const attributes = new AttributeTables(buildAttributeTable(description));
    const recog = new Recognizer(buildRecogTable(description));
    const configured = createTarget(path, { insns, automata, attributes, recog, units: automata.units }, options);
    await automata.prepare(configured.possibleReservations, options, reporter, onProgress);
    if (reporter.errorCount === 0) target = configured;
  }
  const diagnostics = faultsOf(reporter);
  return { target, diagnostics };
}
