import type { UserFunction } from '../conditions/evaluator';
import { quote } from '../source/wording';
import type { BackendHooks } from './backend-hooks';
import type { Issuable } from './target';
import { UsageError } from './usage-error';

/** Gives `undefined` where it cannot tell. */
export type Guard = (producer: Issuable, consumer: Issuable) => boolean | undefined;

/** Stand-ins for a port's C functions, by name. */
export interface Hooks {
  readonly functions?: Readonly<Record<string, UserFunction>>;
  readonly guards?: Readonly<Record<string, Guard>>;
  /** Only for compiling. */
  readonly backend?: BackendHooks;
}

type HookKind = 'functions' | 'guards';

/** What a compiler's flags and C would say. */
export interface Configuration {
  /** A core, or `ATTRIBUTE=VALUE`, or several of these with commas between. */
  readonly cpu?: string;
  /** A value is a C expression. */
  readonly defines?: ReadonlyMap<string, string>;
  readonly hooks?: Hooks;
}

/** A promise, or a guard's `'no'`, would pass for true. */
function checkResult(kind: HookKind, result: unknown): void {
  if (result instanceof Promise) throw new Error('it returned a promise, but hooks must be synchronous');
  const isTruthValue = ['boolean', 'number', 'bigint', 'undefined'].includes(typeof result);
  if (kind === 'guards' && !isTruthValue) throw new Error('it returned neither a boolean nor undefined');
}

/** The hooks of one kind, each made to say its name if it fails. */
export function hooksByName<Operands extends unknown[], Result>(
  kind: HookKind,
  hooks: Readonly<Record<string, (...operands: Operands) => Result>> = {},
): ReadonlyMap<string, (...operands: Operands) => Result> {
  return new Map(
    Object.entries(hooks).map(([name, hook]) => [
      name,
      (...operands) => {
        try {
          const result = hook(...operands);
          checkResult(kind, result);
          return result;
        } catch (cause) {
          const reason = cause instanceof Error ? cause.message : String(cause);
          throw new UsageError(`hook ${quote(name)} failed: ${reason}`, { cause });
        }
      },
    ]),
  );
}
