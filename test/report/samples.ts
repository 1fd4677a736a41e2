import { inflateRawSync } from 'node:zlib';
import { reportFiles } from '../../src/driver/report';
import type { Blocks } from '../../src/report/model';

export const TWO_CORES = `(define_attr "cpu" "small,big" (const (symbol_ref "core")))
(define_attr "type" "alu,load,div,spare" (const_string "alu"))
(define_mode_iterator WORD [SI DI])
(define_mode_attr size [(SI "w") (DI "x")])
(define_insn "add<mode>3"
  [(set (match_operand:WORD 0 "register_operand" "=r,r")
        (plus:WORD (match_operand:WORD 1 "register_operand" "r,r") (match_operand:WORD 2 "general_operand" "r,m")))]
  "HAS_ADD"
  "@
   sum<size> %0,%1,%2
   fetch<size> %0,%1,%2"
  [(set_attr "type" "alu,load")])
(define_insn "*divide" [(div:SI (reg:SI 0) (reg:SI 1))] "" { return "quotient"; } [(set_attr "type" "div")])
(define_expand "nop" [(const_int 0)] "" "")
(define_automaton "one,two")
(define_cpu_unit "pipe" "one")
(define_cpu_unit "left,right,divider" "two")
(define_insn_reservation "small_any" 2 (and (eq_attr "cpu" "small") (eq_attr "type" "alu,load")) "pipe*2")
(define_insn_reservation "big_alu" 1 (and (eq_attr "cpu" "big") (eq_attr "type" "alu,load")) "left|right")
(define_insn_reservation "big_div" 9 (and (eq_attr "cpu" "big") (eq_attr "type" "div")) "left,divider*8")
(define_bypass 7 "big_div" "big_alu" "early_p")
`;

/** Has meaning in HTML, in Graphviz and in JavaScript, and needs no escape in a description. */
export const MARKUP = "</script><img/src=x/onerror=alert`1`>&amp;<!--${x}{{y}}'];}->";

/** `__proto__`, `constructor` and markup, in every place that takes a name. */
export const ODD_NAMES = `(define_attr "cpu" "__proto__,constructor" (const (symbol_ref "core")))
(define_attr "type" "__proto__,constructor,${MARKUP}" (const_string "__proto__"))
(define_insn "__proto__" [(const_int 0)] "" "nop")
(define_insn "constructor" [(const_int 1)] "" "nop" [(set_attr "type" "constructor")])
(define_insn "${MARKUP}" [(const_int 2)] "" "${MARKUP}" [(set_attr "type" "${MARKUP}")])
(define_automaton "__proto__,../${MARKUP}")
(define_cpu_unit "constructor" "__proto__")
(define_cpu_unit "${MARKUP}" "../${MARKUP}")
(define_insn_reservation "__proto__" 1 (and (eq_attr "cpu" "__proto__") (eq_attr "type" "__proto__")) "constructor")
(define_insn_reservation "${MARKUP}" 2 (eq_attr "cpu" "constructor") "${MARKUP}*2")
`;

export async function reportOf(text: string, graphStates = 40) {
  const readFile = (path: string) => (path === 'main.md' ? text : undefined);
  const { report, diagnostics } = await reportFiles(['main.md'], { jobs: 1, readFile, graphStates });
  if (!report) throw new Error(diagnostics.map(({ line, message }) => `${line}: ${message}`).join('\n'));
  const block = <Name extends keyof Blocks>(name: Name): Blocks[Name] =>
    JSON.parse(
      `${inflateRawSync(Buffer.from(new RegExp(`id="block-${name}">([^<]*)`).exec(report.page)[1], 'base64'))}`,
    );
  return { ...report, block };
}
