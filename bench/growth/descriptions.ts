// Descriptions that grow. Each is `new.md`, beside an `old.md` that differs throughout.
import { repeated, type Dimension } from './dimension';

/** Ends every description, so that its warning tells an editor that the whole has been read. */
export const LAST_FORM = '(define_insn "last" [(unspec [(match_operand 0 "undefined_operand" "r")] 0)] "" "last %0")';

const COMMANDS = {
  generate: ['generate', 'new.md', '-o', 'modules', '--no-cache'],
  check: ['check', 'new.md', '--no-cache'],
  diff: ['diff', 'old.md', 'new.md', '--no-cache'],
  report: ['report', 'new.md', '-o', 'report.html', '--no-cache'],
  genautomata: ['genautomata', 'new.md', '--no-cache'],
  lsp: ['lsp', 'new.md'],
};

const core = (types = 'alu'): string => `(define_attr "type" "${types}" (const_string "alu"))
(define_register_constraint "v" "VECTOR_REGS")
(define_automaton "core")
(define_cpu_unit "first,second" "core")
(define_insn_reservation "any" 1 (eq_attr "type" "alu") "first|second")
`;

const insn = (id: number, edition: number, settings = '', predicate = 'register_operand'): string =>
  `(define_insn "op${id}"
  [(set (match_operand:SI 0 "register_operand" "=r,v")
        (unspec:SI [(match_operand:SI 1 "${predicate}" "r,v")] ${id}))]
  "" "op${id}.${edition} %0,%1" [${settings}])`;

type Text = (size: number, edition: number) => string;

const dimension = (name: string, usual: number, text: Text, more?: Dimension['files']): Dimension => ({
  name,
  usual,
  files: (size) => ({ 'old.md': text(size, 1) + LAST_FORM, 'new.md': text(size, 2) + LAST_FORM, ...more?.(size) }),
  commands: COMMANDS,
});

export const DESCRIPTIONS: readonly Dimension[] = [
  dimension('insns', 400, (size, edition) => core() + repeated(size, (id) => insn(id, edition))),
  dimension(
    'includes',
    300,
    (size, edition) => core() + repeated(size, (id) => `(include "part${id}.md")`) + insn(size, edition),
    (size) => Object.fromEntries(Array.from({ length: size }, (_, id) => [`part${id}.md`, insn(id, 0)])),
  ),
  dimension(
    'attributes',
    300,
    (size, edition) =>
      core() +
      repeated(size, (id) => `(define_attr "a${id}" "no,yes" (const_string "no"))`) +
      repeated(size, (id) => insn(id, edition, `(set_attr "a${id}" "${edition === 1 ? 'no' : 'yes'}")`)),
  ),
  dimension(
    'types, reservations and bypasses',
    150,
    (size, edition) =>
      core(`alu,${repeated(size, (id) => `t${id}`, ',')}`) +
      repeated(
        size,
        (id) => `${insn(id, 0, `(set_attr "type" "t${id}")`)}
(define_insn_reservation "r${id}" ${edition + 2} (eq_attr "type" "t${id}") "first,second*${2 + (id % 3)}")
(define_bypass 1 "r${id}" "r${(id + 1) % size}")`,
      ),
  ),
  {
    ...dimension(
      'cores',
      20,
      (size, edition) =>
        `(define_attr "cpu" "${repeated(size, (id) => `c${id}`, ',')}" (const (symbol_ref "cpu")))
(define_attr "type" "alu,div" (const_string "alu"))
(define_register_constraint "v" "VECTOR_REGS")
${insn(1, 0)}${insn(2, 0, '(set_attr "type" "div")')}` +
        repeated(
          size,
          (id) => `(define_automaton "c${id}")
(define_cpu_unit "issue${id},divider${id}" "c${id}")
(define_insn_reservation "alu${id}" 1 (and (eq_attr "cpu" "c${id}") (eq_attr "type" "alu")) "issue${id}")
(define_insn_reservation "div${id}" 9 (and (eq_attr "cpu" "c${id}") (eq_attr "type" "div")) "issue${id},divider${id}*${2 + edition}")`,
        ),
    ),
    // Each automaton has a class for every reservation.
    powers: Object.fromEntries(Object.keys(COMMANDS).map((command) => [command, 2])),
  },
  dimension(
    'constants, iterators and predicates',
    200,
    (size, edition) =>
      core() +
      repeated(
        size,
        (id) => `(define_constants [(UNSPEC_${id} ${id + edition})])
(define_mode_iterator M${id} [SI DI])
(define_predicate "p${id}_operand" (and (match_code "const_int") (match_test "INTVAL (op) < ${id + edition}")))
(define_insn "op${id}<mode>" [(unspec:M${id} [(match_operand:M${id} 0 "p${id}_operand" "i")] UNSPEC_${id})] "" "op${id} %0")`,
      ),
  ),
  dimension(
    'warnings',
    200,
    (size, edition) =>
      core() +
      repeated(
        size,
        (id) => `(define_predicate "known${id}_operand" (match_code "reg"))
${insn(id, edition, '', `kown${id}_operand`)}`,
      ),
  ),
];
