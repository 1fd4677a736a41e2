// What the strings of each directive and rtx code hold.
import type { Kind } from './mention';

export interface Field {
  /** Matches each name. */
  readonly names: RegExp;
  readonly kinds: readonly Kind[];
  readonly isDefinition?: boolean;
}

const WHOLE = /\S(?:.*\S)?/g;
const LISTED = /[^\s,\\!]+/g;
/** Leaves out the count of a repetition. */
const RESERVED = /(?=[^\s,|+*()\\])(?<!\*\s*|[^\s,|+*()\\])[^\s,|+*()\\]+/g;
/** Leaves out modifiers and the numbers of operands. An `<attribute>` is matched whole, so as to be passed over. */
export const CONSTRAINT_RUNS = /<\w[\w:]*>|[^\s,=+%&?!*#^$\\\d](?:(?!<\w[\w:]*>)[^\s,=+%&?!*#^$\\])*/g;

const defines = (kind: Kind, names = WHOLE): Field => ({ names, kinds: [kind], isDefinition: true });
const uses = (kind: Kind, names = LISTED): Field => ({ names, kinds: [kind] });

const EXPRESSION: Field = { names: RESERVED, kinds: ['unit', 'reservation'] };
const GLOBS = uses('insn reservation', /[^\s,\\]+/g);
const CONSTRAINTS = uses('constraint', CONSTRAINT_RUNS);
const PROSE: Field = { names: /(?!)/g, kinds: [] };

/** For every other string: C, or a template that may hold some. */
export const C_TEXT: Field = { names: /(?<![\w%\\<>:])[a-z_]\w*(?![\w<])/gi, kinds: ['predicate', 'constant'] };

const TABLE: readonly [heads: string, fields: readonly (Field | undefined)[]][] = [
  ['include', [uses('file', WHOLE)]],
  ['automata_option', [uses('option')]],
  ['define_automaton', [defines('automaton', LISTED)]],
  ['define_cpu_unit define_query_cpu_unit', [defines('unit', LISTED), uses('automaton')]],
  ['exclusion_set presence_set final_presence_set absence_set final_absence_set', [uses('unit'), uses('unit')]],
  ['define_reservation', [defines('reservation'), EXPRESSION]],
  ['define_insn_reservation', [defines('insn reservation'), undefined, undefined, EXPRESSION]],
  ['define_bypass', [undefined, GLOBS, GLOBS]],
  ['define_insn define_insn_and_split define_insn_and_rewrite define_expand', [defines('pattern')]],
  ['define_subst', [defines('subst')]],
  ['define_subst_attr', [defines('iterator attribute'), uses('subst'), PROSE, PROSE]],
  ['define_attr', [defines('attribute'), defines('value', LISTED)]],
  ['define_enum_attr', [defines('attribute'), uses('enum')]],
  ['define_enum define_c_enum', [defines('enum')]],
  ['define_predicate define_special_predicate', [defines('predicate')]],
  [
    'define_constraint define_memory_constraint define_special_memory_constraint define_relaxed_memory_constraint define_address_constraint',
    [defines('constraint'), PROSE],
  ],
  ['define_register_constraint', [defines('constraint'), undefined, PROSE]],
  ['match_operand', [undefined, uses('predicate'), CONSTRAINTS]],
  ['match_scratch', [undefined, CONSTRAINTS]],
  ['match_operator match_parallel', [undefined, uses('predicate')]],
  ['match_code', [uses('code'), PROSE]],
  ['attr set_attr_alternative', [uses('attribute')]],
  ['eq_attr set_attr', [uses('attribute'), uses('value')]],
  ['const_string', [uses('value')]],
];

export const FIELDS: ReadonlyMap<string, readonly (Field | undefined)[]> = new Map(
  TABLE.flatMap(([heads, fields]) => heads.split(' ').map((head) => [head, fields] as const)),
);
