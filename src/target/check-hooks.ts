// A backend's hooks come from a user's file, so their shape is checked before anything trusts it.
import { quote } from '../source/wording';
import type { BackendHooks } from './backend-hooks';
import { UsageError } from './usage-error';

interface Rule {
  readonly wanted: string;
  holds(value: unknown): boolean;
}

const ofType = (type: string): Rule => ({ wanted: `a ${type}`, holds: (value) => typeof value === type });
const optional = (rule: Rule): Rule => ({ ...rule, holds: (value) => value === undefined || rule.holds(value) });
const [BOOLEAN, STRING, FUNCTION] = ['boolean', 'string', 'function'].map(ofType);
const COUNT: Rule = {
  wanted: 'a whole number from 1 up',
  holds: (value) => Number.isInteger(value) && (value as number) > 0,
};
const STRINGS: Rule = {
  wanted: 'an array of strings',
  holds: (value) => Array.isArray(value) && value.every((one) => typeof one === 'string'),
};

const RULES: Readonly<Record<string, Rule>> = {
  'c.charIsSigned': BOOLEAN,
  'c.wcharIsSigned': BOOLEAN,
  'c.longDoubleSize': COUNT,
  'c.vaListSize': COUNT,
  'c.unnamedBitFieldsAlign': optional(BOOLEAN),
  'c.preprocessors': STRINGS,
  'registers.allocatable': STRINGS,
  'registers.callSaved': STRINGS,
  'registers.framePointer': STRING,
  'registers.returnAddress': STRING,
  'registers.scratch': STRING,
  'calls.integerArguments': {
    wanted: 'an array of at least one name',
    holds: (value) => STRINGS.holds(value) && (value as string[]).length > 0,
  },
  'calls.floatArguments': STRINGS,
  'calls.floatsOverflowToIntegers': BOOLEAN,
  'calls.variadicFloatsAreIntegers': BOOLEAN,
  'calls.extension': FUNCTION,
  'calls.stackAlignment': {
    wanted: 'a power of two',
    holds: (value) => COUNT.holds(value) && Number.isInteger(Math.log2(value as number)),
  },
  'switches.tableThreshold': COUNT,
  'switches.tableEntries': {
    wanted: "'relative' or 'absolute'",
    holds: (value) => value === 'relative' || value === 'absolute',
  },
  header: optional(STRINGS),
  isValidAddress: optional(FUNCTION),
  printOperand: optional(FUNCTION),
};

/** Makes a hook say its name if it fails. */
function named<Operands extends unknown[], Result>(
  name: string,
  hook: (...operands: Operands) => Result,
  result: Rule,
): (...operands: Operands) => Result {
  return (...operands) => {
    try {
      const value = hook(...operands);
      if (result.holds(value)) return value;
      throw new Error(`it must return ${result.wanted}`);
    } catch (cause) {
      throw new UsageError(`hook ${quote(name)} failed: ${cause instanceof Error ? cause.message : String(cause)}`, {
        cause,
      });
    }
  };
}

export function checkBackendHooks(given: unknown): BackendHooks {
  for (const [path, rule] of Object.entries(RULES)) {
    const value = path.split('.').reduce((part, key) => (part as Record<string, unknown> | undefined)?.[key], given);
    if (!rule.holds(value)) throw new UsageError(`in the hooks, 'backend.${path}' must be ${rule.wanted}`);
  }
  const hooks = given as BackendHooks;
  const { calls } = hooks;
  const extensions = {
    wanted: "'sign', 'zero' or 'none'",
    holds: (value: unknown) => /^(sign|zero|none)$/.test(String(value)),
  };
  return {
    ...hooks,
    calls: { ...calls, extension: named('extension', calls.extension.bind(calls), extensions) },
    isValidAddress: hooks.isValidAddress && named('isValidAddress', hooks.isValidAddress.bind(hooks), BOOLEAN),
    printOperand: hooks.printOperand && named('printOperand', hooks.printOperand.bind(hooks), optional(STRING)),
  };
}
