/** What a name can stand for. The last four are the language's own, so no description defines them. */
export type Kind =
  | 'automaton'
  | 'unit'
  | 'reservation'
  | 'insn reservation'
  | 'attribute'
  | 'value'
  | 'enum'
  | 'constant'
  | 'mode iterator'
  | 'code iterator'
  | 'int iterator'
  | 'iterator attribute'
  | 'subst'
  | 'predicate'
  | 'constraint'
  | 'pattern'
  | 'file'
  | 'directive'
  | 'code'
  | 'mode'
  | 'option';

export const ITERATORS: readonly Kind[] = ['mode iterator', 'code iterator', 'int iterator'];

/** A name in the text. Constraints are written without gaps, so one mention holds a whole run of them. */
export interface Mention {
  readonly name: string;
  readonly start: number;
  readonly end: number;
  /** All that its place allows. A definition has one kind. */
  readonly kinds: readonly Kind[];
  readonly isDefinition: boolean;
  /** For a value: its attribute, or what `enumOwner` gives. */
  readonly owner?: string;
}

/** Keeps the values of an enum apart from those of an attribute of the same name. */
export const enumOwner = (name: string): string => `enum ${name}`;

/** The constant that a value of a `define_enum` also is. */
export const constantOf = ({ name, owner }: Mention): string | undefined =>
  owner?.startsWith(enumOwner('')) ? `${owner.slice(enumOwner('').length)}_${name}`.toUpperCase() : undefined;
