// The predicates and constraints that belong to the compiler rather than to a description.
import { CODES } from '../rtl/codes';
import { operandOf, withoutSubreg } from '../rtl/query';
import type { Rtl } from '../runtime/rtl';

export const isConstant = ({ code }: Rtl): boolean => CODES.get(code)?.kind === 'constant';

const isInteger = ({ code }: Rtl): boolean => code === 'const_int' || code === 'const_wide_int';

const hasAddress = (rtl: Rtl, codes: RegExp): boolean => rtl.code === 'mem' && codes.test(operandOf(rtl, 0).code);

const isStepping = (rtl: Rtl): boolean => hasAddress(rtl, /^(pre|post)_/);

/** The predicates of the compiler that ask more than a code. Any address is taken to be valid. */
export const REFINEMENTS = new Map<string, (operand: Rtl) => boolean>([
  ['register_operand', (operand) => withoutSubreg(operand).code === 'reg'],
  ['memory_operand', (operand) => withoutSubreg(operand).code === 'mem'],
  ['indirect_operand', (operand) => withoutSubreg(operand).code === 'mem'],
  ['push_operand', isStepping],
  ['pop_operand', isStepping],
]);

export const GENERIC_CONSTRAINTS = new Map<string, (operand: Rtl) => boolean>([
  ['o', (operand) => operand.code === 'mem' && !isStepping(operand)],
  ['V', isStepping],
  ['<', (operand) => hasAddress(operand, /_(dec|modify)$/)],
  ['>', (operand) => hasAddress(operand, /_(inc|modify)$/)],
  ['i', isConstant],
  ['n', isInteger],
  ['s', (operand) => isConstant(operand) && !isInteger(operand)],
  ['E', ({ code }) => code === 'const_double' || code === 'const_vector'],
  ['F', ({ code }) => code === 'const_double' || code === 'const_vector'],
  ['p', ({ code }) => code !== 'mem'],
  ['X', () => true],
]);
