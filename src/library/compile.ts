import { compileDispatcher } from '../backend/dispatcher';
import { PASSES, type Pass } from '../backend/options';
import { printProgram } from '../backend/output/assembly';
import { compileFile } from '../driver/compile';
import { oneOf } from './arguments';
import { faultsAmong, type Diagnostic } from './diagnostics';
import { partsOf, type Machine } from './machine';
import { requestOf, type ProgramOptions } from './program-options';

export interface CompileOptions extends ProgramOptions {
  readonly dump?: Pass;
}

export interface Compiled {
  /** Empty if there are errors. */
  readonly assembly: string;
  readonly dump: string;
  readonly diagnostics: readonly Diagnostic[];
}

export function compile(source: string | Uint8Array, machine: Machine, options: CompileOptions = {}): Compiled {
  const request = { ...requestOf(options), dump: oneOf('dump', PASSES, options.dump) };
  const compiled = compileFile(
    { path: options.path ?? '<input>', content: source },
    partsOf(machine).backend(),
    request,
  );
  return { assembly: compiled.assembly ?? '', dump: compiled.dump, diagnostics: faultsAmong(compiled.diagnostics) };
}

export interface DispatchOptions {
  readonly name: string;
  /** The names of functions that take one pointer. A name may be repeated. */
  readonly handlers: readonly string[];
}

/** The assembly of `void name(int index, void *context)`, which goes to `handlers[index](context)` unchecked. */
export function compileDispatch(machine: Machine, { name, handlers }: DispatchOptions): string {
  const isName = (text: unknown): boolean => typeof text === 'string' && /^[A-Za-z_]\w*$/.test(text);
  if (!Array.isArray(handlers) || handlers.length === 0) throw new TypeError('expected at least one handler');
  if (![name, ...(handlers as readonly unknown[])].every(isName))
    throw new TypeError('expected the name and each handler to be an identifier of C');
  const backend = partsOf(machine).backend();
  return printProgram(backend, compileDispatcher(backend, name, handlers));
}
