// What is known while one function is printed.
import { unqualified } from '../meaning/type-rules';
import type { Expression, Global, Label, Statement, Variable } from '../tree';
import type { Type } from '../types';
import type { UnitPrinting } from './data';
import { Names } from './names';
import { atom, attributes, cast, prefixed, type Text } from './text';
import { quoted } from './globals';
import { isPlainChar, printedAlignment, writable, type Lengths } from './types';

interface Printers {
  /** Its type in C is that of the node, but for promotion and decay. */
  expression(context: Context, expression: Expression): Text;
  /** In the scope that is open. */
  statements(context: Context, statements: readonly Statement[]): string[];
}

function withoutQualifiers(type: Type): Type {
  if (type.kind === 'array') return { ...type, element: withoutQualifiers(type.element) };
  if (type.kind !== 'pointer') return unqualified(type);
  return { ...unqualified(type), target: writable(type.target) };
}

export class Context {
  names: Names;
  /** What `old value` stands for. */
  old: Text | undefined;
  /** The `case` and `default` labels of the switches that are open. */
  readonly cases = new Map<Label, string[]>();
  /** Those whose declaration in the tree is only an assignment. */
  readonly declaredAtTop = new Set<Variable>();
  private readonly locals = new Map<Variable, { name: string; type: Type }>();
  private readonly labels = new Map<Label, string>();
  private readonly labelNames = new Names();

  constructor(
    readonly unit: UnitPrinting,
    private readonly printers: Printers,
  ) {
    this.names = new Names(unit.globals.names);
  }

  expression(expression: Expression): Text {
    return this.printers.expression(this, expression);
  }

  /** For a value that is about to be converted. The compiler that reads this may give plain `char` the other sign. */
  operand(value: Expression): Text {
    const { type } = value;
    const text = this.expression(value);
    return isPlainChar(type) ? cast(type.isSigned ? 'signed char' : 'unsigned char', text) : text;
  }

  statements(statements: readonly Statement[]): string[] {
    return this.printers.statements(this, statements);
  }

  inScope<T>(work: () => T): T {
    const outer = this.names;
    this.names = new Names(outer);
    const result = work();
    this.names = outer;
    return result;
  }

  readonly nameOfLocal: Lengths = (variable) => this.locals.get(variable)?.name ?? '';

  readonly nameOfLabel = (label: Label): string => {
    if (!this.labels.has(label)) this.labels.set(label, this.labelNames.fresh(label.name || 'label'));
    return this.labels.get(label)!;
  };

  spell(type: Type, name = ''): string {
    return this.unit.types.declaration(type, name, this.nameOfLocal);
  }

  /** Whether a value of one needs no cast to serve as the other. */
  isSame(a: Type, b: Type): boolean {
    return a === b || this.spell(withoutQualifiers(a)) === this.spell(withoutQualifiers(b));
  }

  converted(value: Text, from: Type, to: Type): Text {
    return this.isSame(from, to) ? value : cast(this.spell(unqualified(to)), value);
  }

  /** The same bytes as an object of another type. */
  viewed(place: Text, from: Type, to: Type): Text {
    if (this.isSame(from, to)) return place;
    return prefixed('*', cast(this.spell(this.unit.basics.pointerTo(to)), prefixed('&', place)));
  }

  /** Names it in the scope that is open, and gives its declaration without an initializer. */
  declare(variable: Variable, type = writable(variable.type), lengths = this.nameOfLocal): string {
    const { alignment, register } = variable;
    const name = this.names.fresh(variable.name);
    this.locals.set(variable, { name, type });
    const declaration = this.unit.types.declaration(type, name, lengths);
    if (register) return `register ${declaration} __asm__(${quoted(register.name)})`;
    return declaration + attributes(alignment > printedAlignment(type) && `aligned(${alignment})`);
  }

  /** As an object of the type `as`. */
  variable(variable: Variable | Global, as: Type): Text {
    const { name, type } = variable.kind === 'global' ? this.unit.globals.of(variable) : this.locals.get(variable)!;
    return this.viewed(atom(name), type, as);
  }
}
