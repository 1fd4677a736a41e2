// From what a user names as a target to a `Target`.
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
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

import { wrongName } from '../target/usage-error';
import { faultsOf, startReading, type Options, type Progress } from './analyze';
import { AutomataOnDemand } from './automata-on-demand';
import { loadGenerated } from './load-modules';

export type { Hooks } from '../target/options';
export { UsageError } from '../target/usage-error';
export { loadHooks } from './load-modules';

export interface TargetOptions extends Options, Configuration {}

export interface LoadedTarget {
  /** Absent if the description has errors. */
  readonly target: ConfiguredTarget | undefined;
  readonly diagnostics: readonly Diagnostic[];
}

const BUILT_IN_FOLDER = join(__dirname, '..', '..', 'generated');

export const builtInTargets = (): string[] =>
  readdirSync(BUILT_IN_FOLDER, { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .map(({ name }) => name)
    .sort();

export const builtInFolder = (name: string): string => join(BUILT_IN_FOLDER, name);

export const loadBuiltIn = (name: string): Modules => loadGenerated(builtInFolder(name));

export function kindOf(path: string): 'folder' | 'file' | undefined {
  try {
    return statSync(path).isDirectory() ? 'folder' : 'file';
  } catch {
    return undefined;
  }
}

/** `spec` is a built-in target, a generated folder or a description. Throws a `UsageError` for a wrong call. */
export async function loadTarget(
  spec: string,
  options: TargetOptions = {},
  onProgress?: (progress: Progress) => void,
): Promise<LoadedTarget> {
  const builtIn = builtInTargets();
  const kind = kindOf(spec);
  if (builtIn.includes(spec) || kind === 'folder') {
    const modules = builtIn.includes(spec) ? loadBuiltIn(spec) : loadGenerated(spec);
    return { target: createTarget(spec, modules, options), diagnostics: [] };
  }
  if (kind === 'file' || spec.endsWith('.md')) return loadDescription(spec, options, onProgress);
  const problem = `${quote(spec)} is no built-in target, description or generated folder`;
  throw wrongName(problem, spec, 'built-in targets', builtIn);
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
