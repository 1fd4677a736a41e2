// Reads a C file, through the system's preprocessor if it needs one.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import { quotedPath } from '../c/read/directives';
import { macrosOfModel, needsPreprocessor } from '../c/read/macros';
import type { OriginalOf } from '../c/read/origins';
import { reportPreprocessorMessages } from '../c/read/preprocessor-messages';
import { EMPTY_UNIT, translate } from '../c/translate';
import type { Unit } from '../c/tree';
import type { DataModel } from '../c/types';
import { decodeKeepingBytes, encodeKeptBytes } from '../source/decode';
import { readRegularFile, reasonOf } from '../source/disk';
import { SourceFile, type Span } from '../source/file';
import type { Reporter } from '../source/reporter';
import { quote } from '../source/wording';
import { readingWideHeaders, type Preprocessed } from './wide-headers';

export interface ProgramOptions {
  readonly model: DataModel;
  /** The target's own, best first. */
  readonly preprocessors: readonly string[];
  readonly includeDirs?: readonly string[];
  /** `NAME` or `NAME=VALUE`. */
  readonly defines?: readonly string[];
}

const HOST_PREPROCESSOR = 'cpp';
const MAX_OUTPUT_BYTES = 256 * 2 ** 20;
const TIME_LIMIT_MS = 60_000;

export function readProgram(
  path: string,
  content: string | Uint8Array,
  options: ProgramOptions,
  reporter: Reporter,
): Unit {
  const file = new SourceFile(path, decodeKeepingBytes(content));
  reporter.addRoot(file);
  if (path.endsWith('.i') || !(options.defines?.length || needsPreprocessor(file.text)))
    return translate(file, options.model, reporter, originals('.'));
  const input = inputFor(file);
  const originalOf = originals(input.folder, file);
  const errorsBefore = reporter.errorCount;
  const output = reporter.attempt(() => preprocess(file, input, options, reporter, originalOf));
  if (output === undefined || reporter.errorCount > errorsBefore) return EMPTY_UNIT;
  return translate(new SourceFile(path, output), options.model, reporter, originalOf);
}

/** Relative paths in line markers start at `folder`. */
function originals(folder: string, main?: SourceFile): OriginalOf {
  const known = new Map<string, SourceFile | undefined>(main && [[main.path, main]]);
  return (marked) => {
    if (!known.has(marked)) {
      const path = isAbsolute(marked) ? marked : join(folder, marked);
      const content = readRegularFile(path);
      known.set(marked, content === undefined ? undefined : new SourceFile(path, decodeKeepingBytes(content)));
    }
    return known.get(marked);
  };
}

interface Input {
  readonly folder: string;
  readonly argument: string;
  readonly bytes?: Buffer;
}

/** Text that is not on the disk as it stands goes through standard input, from the folder of its includes. */
function inputFor({ path, text }: SourceFile): Input {
  const onDisk = /^[-@]/.test(path) ? undefined : readRegularFile(path);
  if (onDisk && encodeKeptBytes(text).equals(onDisk)) return { folder: '.', argument: path };
  const marker = `#line 1 ${quotedPath(path)}\n`;
  return {
    folder: existsSync(dirname(path)) ? dirname(path) : '.',
    argument: '-',
    bytes: encodeKeptBytes(marker + text),
  };
}

interface Outcome extends Preprocessed {
  readonly error: Error | undefined;
  readonly status: number | null;
}

function run(command: string, { folder, argument, bytes }: Input, options: ProgramOptions, root: string): Outcome {
  const { model, preprocessors, includeDirs = [], defines = [] } = options;
  const corrections = Object.entries(preprocessors.includes(command) ? {} : macrosOfModel(model));
  const flags = [
    ...['-x', 'c', '-std=gnu17', '-ftabstop=1'],
    ...corrections.flatMap(([name, value]) => [`-U${name}`, ...(value ? [`-D${name}=${value}`] : [])]),
    ...includeDirs.map((directory) => `-I${root}${resolve(directory)}`),
    // A bare -D would take the next argument for its own.
    ...defines.map((define) => `-D${define || '='}`),
  ];
  const { error, status, stdout, stderr } = spawnSync(
    command,
    [...flags, isAbsolute(argument) ? root + argument : argument],
    {
      cwd: root + resolve(folder),
      input: bytes ?? '',
      env: { ...process.env, LC_ALL: 'C' },
      maxBuffer: MAX_OUTPUT_BYTES,
      timeout: TIME_LIMIT_MS,
    },
  );
  return { error, status, output: decodeKeepingBytes(stdout ?? ''), messages: decodeKeepingBytes(stderr ?? '') };
}

function preprocess(
  file: SourceFile,
  input: Input,
  options: ProgramOptions,
  reporter: Reporter,
  originalOf: OriginalOf,
): string | undefined {
  const commands = [...options.preprocessors, HOST_PREPROCESSOR];
  const span = firstDirective(file);
  for (const command of commands) {
    const { error, status, output, messages } = readingWideHeaders(input.folder, options.includeDirs ?? [], (root) =>
      run(command, input, options, root),
    );
    const code = error && 'code' in error ? error.code : undefined;
    if (code === 'ENOENT') continue;
    const errorsBefore = reporter.errorCount;
    reportPreprocessorMessages(messages, span, reporter, originalOf);
    if (status !== 0) {
      const reason = error && code !== 'EPIPE' ? reasonOf(error) : quote(messages.trim() || `status ${status}`);
      if (reporter.errorCount === errorsBefore)
        reporter.error(span, `the preprocessor ${quote(command)} failed: ${reason}`);
      return undefined;
    }
    if (!options.preprocessors.includes(command)) warnOfHostHeaders(output, span, options, reporter);
    return output;
  }
  const advice = 'install one, or compile a preprocessed .i file';
  reporter.error(span, `this file needs a preprocessor, but PATH has none of ${commands.join(', ')}; ${advice}`);
  return undefined;
}

function firstDirective(file: SourceFile): Span {
  const match = /#[ \t]*include.*/.exec(file.text) ?? /#.*|\b__[A-Z]\w+/.exec(file.text);
  return match ? file.span(match.index, match.index + match[0].length) : file.span(0, 0);
}

function warnOfHostHeaders(output: string, span: Span, { preprocessors }: ProgramOptions, reporter: Reporter): void {
  // The flags 1 and 3 mark the start of a system header. Every file gets stdc-predef.h, which declares nothing.
  if (!/^# \d+ "(?!.*stdc-predef\.h|<).*" 1 3/m.test(output)) return;
  const advice = preprocessors.length ? `; install ${preprocessors[0]} for the target's own` : '';
  reporter.warning('host-headers', span, `the system headers are this machine's, and may not fit the target${advice}`);
}
