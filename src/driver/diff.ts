// `machgen diff` from end to end.
import { compareBlocks } from '../diff/blocks';
import { compareSides } from '../diff/compare';
import { mapBoth, type BlockChanges, type Both, type Difference } from '../diff/model';
import type { Side } from '../diff/side';
import { formatDiagnostic, type Diagnostic } from '../source/diagnostic';
import { createTarget } from '../target/create';
import type { Configuration } from '../target/options';
import { UsageError } from '../target/usage-error';
import type { Options, Progress } from './analyze';
import { loadSide } from './load-side';
import { scheduleFile } from './schedule';

interface DiffOptions extends Options, Configuration {
  readonly budget?: number;
  /** An input to schedule for both sides. */
  readonly on?: { readonly path: string; readonly content: string | Uint8Array };
}

interface Compared {
  /** Absent if there are errors. */
  readonly difference: Difference | undefined;
  readonly diagnostics: readonly Diagnostic[];
}

/** What both sides say is said once. */
const merged = ({ old: first, new: second }: Both<{ diagnostics: readonly Diagnostic[] }>): Diagnostic[] => [
  ...new Map([...first.diagnostics, ...second.diagnostics].map((one) => [formatDiagnostic(one), one])).values(),
];

/** Throws a `UsageError` for a wrong call. */
export async function diffTargets(
  specs: Both<string>,
  options: DiffOptions,
  onProgress?: (progress: Progress) => void,
): Promise<Compared> {
  // One after the other, so that the second finds in the cache the automata that did not change.
  const loaded = {
    old: await loadSide(specs.old, options, onProgress),
    new: await loadSide(specs.new, options, onProgress),
  };
  if (!loaded.old.side || !loaded.new.side) return { difference: undefined, diagnostics: merged(loaded) };
  const sides = { old: loaded.old.side, new: loaded.new.side };
  if (!options.on) return { difference: compareSides(sides, options.budget), diagnostics: merged(loaded) };

  const { blocks, diagnostics } = timeBlocks(specs, sides, options.on, options);
  return {
    difference: blocks && { ...compareSides(sides, options.budget), blocks },
    diagnostics: [...merged(loaded), ...diagnostics],
  };
}

function timeBlocks(
  specs: Both<string>,
  sides: Both<Side>,
  { path, content }: NonNullable<DiffOptions['on']>,
  configuration: Configuration,
): { blocks: BlockChanges | undefined; diagnostics: readonly Diagnostic[] } {
  const runs = mapBoth(sides, ({ modules }, side) => {
    try {
      return scheduleFile(path, content, createTarget(specs[side], modules, configuration), {});
    } catch (cause) {
      throw cause instanceof UsageError ? new UsageError(`${specs[side]}: ${cause.message}`, { cause }) : cause;
    }
  });
  const [before, after] = [runs.old.schedule, runs.new.schedule];
  const blocks = before && after && compareBlocks(path, { old: before.functions, new: after.functions });
  return { blocks, diagnostics: merged(runs) };
}
