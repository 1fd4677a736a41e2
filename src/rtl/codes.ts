// Every rtx code, in one place. To support a code from a newer GCC, add its name to the line of its kind.

/**
 * One letter a field: `e` an expression, `E` a vector of them, `V` a vector that may be empty or absent, `s` a string,
 * `T` an output template, `i` a small integer, `w` an integer of any width.
 */
export type Format = string;

type CodeKind =
  | 'constant'
  | 'object'
  | 'unary'
  | 'binary'
  | 'commutative'
  | 'comparison'
  | 'ternary'
  | 'autoincrement'
  | 'match'
  | 'attribute'
  | 'other'
  /** Exists only inside the compiler; a description may name it in `match_code`, but cannot write it. */
  | 'internal';

interface CodeInfo {
  readonly kind: CodeKind;
  readonly format: Format;
}

const TABLE: readonly [CodeKind, Format, string][] = [
  ['constant', 'w', 'const_int const_wide_int'],
  ['constant', '', 'const_double const_fixed const_poly_int'],
  ['constant', 'E', 'const_vector'],
  ['constant', 'e', 'const high label_ref'],
  ['constant', 's', 'symbol_ref'],
  ['object', '', 'pc scratch'],
  ['object', 'i', 'reg'],
  ['object', 'e', 'mem'],
  ['object', 'ee', 'concat lo_sum'],
  ['object', 'E', 'concatn'],
  ['object', 's', 'const_string'],
  ['unary', 'e', 'neg not abs sqrt bswap bitreverse ffs clrsb clz ctz popcount parity vec_duplicate'],
  ['unary', 'e', 'sign_extend zero_extend truncate float_extend float_truncate float fix unsigned_float unsigned_fix'],
  ['unary', 'e', 'fract_convert unsigned_fract_convert sat_fract unsigned_sat_fract'],
  ['unary', 'e', 'ss_neg us_neg ss_abs ss_truncate us_truncate'],
  ['binary', 'ee', 'compare minus div mod udiv umod copysign ashift ashiftrt lshiftrt rotate rotatert'],
  ['binary', 'ee', 'ss_minus us_minus ss_div us_div ss_ashift us_ashift vec_select vec_concat vec_series'],
  ['commutative', 'ee', 'plus mult and ior xor smin smax umin umax smul_highpart umul_highpart'],
  ['commutative', 'ee', 'ss_plus us_plus ss_mult us_mult'],
  ['comparison', 'ee', 'eq ne lt le gt ge ltu leu gtu geu ordered unordered uneq ltgt unlt unle ungt unge'],
  ['ternary', 'eee', 'if_then_else vec_merge fma sign_extract zero_extract'],
  ['autoincrement', 'e', 'pre_inc pre_dec post_inc post_dec'],
  ['autoincrement', 'ee', 'pre_modify post_modify'],
  ['other', '', 'nil return simple_return eh_return'],
  ['other', 'e', 'use clobber strict_low_part'],
  ['other', 'ee', 'set call cond_exec trap_if expr_list insn_list'],
  ['other', 'eee', 'prefetch'],
  ['other', 'ei', 'subreg'],
  ['other', 'E', 'parallel sequence addr_vec'],
  ['other', 'Ei', 'unspec unspec_volatile'],
  ['other', 'eEee', 'addr_diff_vec'],
  ['other', 'ie', 'int_list'],
  ['other', 'i', 'address'],
  ['other', 'si', 'asm_input'],
  ['other', 'ssiVVVi', 'asm_operands'],
  ['match', 'iss', 'match_operand'],
  ['match', 'is', 'match_scratch'],
  ['match', 'isE', 'match_operator match_parallel'],
  ['match', 'i', 'match_dup'],
  ['match', 'iE', 'match_op_dup match_par_dup'],
  ['match', 'ss', 'match_code'],
  ['match', 's', 'match_test'],
  ['attribute', 's', 'attr attr_flag'],
  ['attribute', 'ss', 'set_attr eq_attr'],
  ['attribute', 'sE', 'set_attr_alternative'],
  ['attribute', 'ww', 'eq_attr_alt'],
  ['attribute', 'Ee', 'cond'],
  ['internal', '', 'insn jump_insn call_insn debug_insn jump_table_data barrier code_label note value var_location'],
  ['internal', '', 'debug_expr debug_implicit_ptr debug_parameter_ref debug_marker entry_value'],
];

export const CODES: ReadonlyMap<string, CodeInfo> = new Map(
  TABLE.flatMap(([kind, format, names]) => names.split(' ').map((name) => [name, { kind, format }] as const)),
);

export const codesOfKind = (kind: CodeKind): string[] =>
  [...CODES.keys()].filter((code) => CODES.get(code)!.kind === kind);
