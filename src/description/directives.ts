import type { Format } from '../rtl/codes';

// The forms that may stand at the top level. Their formats are those of src/rtl/codes.ts.

export const PIPELINE_FORMATS: ReadonlyMap<string, Format> = new Map([
  ['define_automaton', 's'],
  ['automata_option', 's'],
  ['define_cpu_unit', 'ss'],
  ['define_query_cpu_unit', 'ss'],
  ['exclusion_set', 'ss'],
  ['presence_set', 'ss'],
  ['final_presence_set', 'ss'],
  ['absence_set', 'ss'],
  ['final_absence_set', 'ss'],
  ['define_reservation', 'ss'],
  ['define_insn_reservation', 'sies'],
  ['define_bypass', 'isss'],
]);

/** The forms that iterators apply to. */
export const FORM_FORMATS: ReadonlyMap<string, Format> = new Map([
  ['define_insn', 'sEsTV'],
  ['define_insn_and_split', 'sEsTsEsV'],
  ['define_insn_and_rewrite', 'sEsTssV'],
  ['define_expand', 'sEssV'],
  ['define_split', 'EsEs'],
  ['define_peephole', 'EsTV'],
  ['define_peephole2', 'EsEs'],
  ['define_cond_exec', 'EssV'],
  ['define_subst', 'sEsE'],
  ['define_delay', 'eE'],
  ['define_attr', 'sse'],
  ['define_enum_attr', 'sse'],
  ['define_asm_attributes', 'V'],
  ['define_predicate', 'ses'],
  ['define_special_predicate', 'ses'],
  ['define_register_constraint', 'ssss'],
  ['define_constraint', 'sse'],
  ['define_memory_constraint', 'sse'],
  ['define_special_memory_constraint', 'sse'],
  ['define_relaxed_memory_constraint', 'sse'],
  ['define_address_constraint', 'sse'],
  ...PIPELINE_FORMATS,
]);

/** The forms that steer reading itself, and take effect where they stand. */
const READER_DIRECTIVES = [
  'include',
  'define_constants',
  'define_enum',
  'define_c_enum',
  'define_conditions',
  'define_mode_iterator',
  'define_code_iterator',
  'define_int_iterator',
  'define_mode_attr',
  'define_code_attr',
  'define_int_attr',
  'define_subst_attr',
];

export const DIRECTIVES: ReadonlySet<string> = new Set([...FORM_FORMATS.keys(), ...READER_DIRECTIVES]);
