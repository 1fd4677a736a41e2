// Compiles C with machgen, and tells an orderly refusal from a failure.
import { type CompileOptions, type Machine, library } from '../machgen';

export type Attempt =
  /** The assembly is in latin1, as the toolchain takes it. */
  | { kind: 'compiled'; assembly: string }
  | { kind: 'refused'; reason: string; place: string }
  | { kind: 'crashed'; reason: string };

export function attempt(
  source: string | Uint8Array,
  machine: Machine,
  path: string,
  level: string,
  more: CompileOptions = {},
): Attempt {
  try {
    const { assembly, diagnostics } = library().compile(source, machine, { path, optimize: level, ...more });
    const errors = diagnostics.filter(({ severity }) => severity === 'error');
    if (errors.length === 0) return { kind: 'compiled', assembly: Buffer.from(assembly).toString('latin1') };
    const bad = errors.find(({ message, line }) => message.includes('a bug in machgen') || !(line > 0));
    if (bad) return { kind: 'crashed', reason: `${bad.file}:${bad.line}: ${bad.message}` };
    return { kind: 'refused', reason: errors[0].message, place: `${errors[0].file}:${errors[0].line}` };
  } catch (error) {
    const text = error instanceof Error ? (error.stack ?? error.message) : String(error);
    return { kind: 'crashed', reason: text.split(/\n\s*/, 2).join(' ') };
  }
}
