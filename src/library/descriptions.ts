import type { Difference } from '../diff/model';
import { formatDifference } from '../diff/text/format';
import { checkFiles } from '../driver/check';
import { diffTargets } from '../driver/diff';
import { generateModules } from '../driver/generate';
import type { Message } from '../source/diagnostic';
import type { ReadFile } from '../source/file';
import { checkPaths } from './arguments';
import { faultsAmong, type Diagnostic } from './diagnostics';

/** For reading a description. */
export interface Options {
  /** Where `include` looks first. */
  readonly includeDirs?: readonly string[];
  /** How many threads build automata. The default is one for each core; 1 keeps all work on the calling thread. */
  readonly jobs?: number;
  /** Stands in for the file system. */
  readonly readFile?: ReadFile;
  /** A folder in which to keep results for later calls. Without one, nothing is kept. */
  readonly cacheDir?: string;
  /** An automaton of more states than this, before minimization, is factored or simulated. */
  readonly stateBudget?: number;
  /** Hears of each automaton that is factored or simulated. */
  readonly onNote?: (note: Message) => void;
}

export interface Generated {
  /** The text of each file, by its name. Empty if there are errors. */
  readonly files: ReadonlyMap<string, string>;
  /** The errors, and those that `(automata_option "w")` has made warnings. `check` gives all warnings. */
  readonly diagnostics: readonly Diagnostic[];
}

/** Reads the files in order as one description and gives the text of its modules. Writes nothing. */
export async function generate(paths: readonly string[], options: Options = {}): Promise<Generated> {
  const { modules, diagnostics } = await generateModules(checkPaths(paths), { ...options, outputDir: undefined });
  const files = new Map([...modules].map(([name, { bytes }]) => [name, bytes!.toString()]));
  return { files, diagnostics: faultsAmong(diagnostics, options.onNote) };
}

export interface CheckOptions extends Options {
  /** The names of warnings to leave out. */
  readonly disable?: readonly string[];
}

/** Reads the files in order as one description and gives all its errors and warnings. */
export async function check(paths: readonly string[], options: CheckOptions = {}): Promise<Diagnostic[]> {
  return faultsAmong(await checkFiles(checkPaths(paths), options), options.onNote);
}

export interface Diffed {
  /** As `diff --json` prints it. Absent if a description has errors. */
  readonly difference: Difference | undefined;
  /** As `diff` prints it. */
  readonly text: string;
  readonly diagnostics: readonly Diagnostic[];
}

/** Each side is named as for the command. Rejects if one names nothing. */
export async function diff(old: string, changed: string, options: Options = {}): Promise<Diffed> {
  const { difference, diagnostics } = await diffTargets({ old, new: changed }, options);
  const text = difference ? formatDifference(difference, false) : '';
  return { difference, text, diagnostics: faultsAmong(diagnostics, options.onNote) };
}
