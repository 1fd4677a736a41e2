import { loadTarget } from '../../src/driver/load-target';
import { scheduleFile } from '../../src/driver/schedule';
import { workspace } from './cli';

/** One pattern that takes any RTL, on a machine that issues one insn a cycle and is slow to load. */
const ANYTHING = `
  (define_attr "type" "alu,load" (const_string "alu"))
  (define_insn "any" [(match_operand 0)] "" "")
  (define_insn "load" [(match_operand 0)] "" "" [(set_attr "type" "load")])
  (define_cpu_unit "issue")
  (define_insn_reservation "alu" 1 (eq_attr "type" "alu") "issue")
  (define_insn_reservation "load" 4 (eq_attr "type" "load") "issue")`;

export const targetFrom = async (description: string) =>
  (await loadTarget(workspace({ 'a.md': description }).path('a.md'), { jobs: 1 })).target;

let anything;

/**
 * Writes what `gcc -dP` would. A line that starts with `(` is an insn's pattern, and may follow `/f ` or `call ` or
 * `jump ` and be followed by ` | NOTES`. It prints as `opN`, by its position. Other lines stay as they are.
 */
export function dumpOf(lines: string[]) {
  let uid = 0;
  return lines
    .map((line) => {
      const [, prefix = '', pattern, notes = '(nil)'] = /^(\/f |call |jump )?(\(.*?)(?: \| (.*))?$/.exec(line) ?? [];
      if (!pattern) return `${line}\n`;
      const head = { '': 'insn', '/f ': 'insn/f', 'call ': 'call_insn', 'jump ': 'jump_insn' }[prefix];
      const name = /^\(set \(reg[^()]*\) \(mem/.test(pattern) ? 'load' : 'any';
      return `#(${head} ${uid} 0 0 ${pattern} "a.c":1:1 1 {${name}}\n#     ${notes})\n\top${uid}\t# ${uid++}\t[c=4 l=4]  ${name}\n`;
    })
    .join('');
}

export async function scheduleDump(lines: string[] | string, strategy = {}) {
  const text = typeof lines === 'string' ? lines : dumpOf(lines);
  const { schedule, diagnostics } = scheduleFile('a.s', text, await (anything ??= targetFrom(ANYTHING)), strategy);
  expect(diagnostics).toEqual([]);
  return schedule;
}

export const reg = (number: number, mode = 'DI') => `(reg:${mode} ${number} ${number === 2 ? 'sp' : `x${number}`})`;
export const at = (base: number | string, offset = 0) =>
  `(plus:DI ${typeof base === 'number' ? reg(base) : base} (const_int ${offset} [0x0]))`;
export const mem = (address: string, attributes = '0 ', kind = ':DI') =>
  `(mem${kind} ${address} [${attributes} S8 A64])`;
export const set = (to: string, from = '(const_int 0 [0])') => `(set ${to} ${from})`;
export const CALL = `call (call (mem:SI (symbol_ref:DI ("g") [flags 0x41] <function_decl 0x1 operator()>) [0 g S4 A32]) (const_int 0 [0]))`;
