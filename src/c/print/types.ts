// Types as C spells them, and the definitions that they need.
import { alignUp } from '../../common/integers';
import { isVariablyModified, unqualified } from '../meaning/type-rules';
import {
  alignmentOf,
  sizeOf,
  type IntegerType,
  type Member,
  type RecordLayout,
  type Type,
  type Variable,
} from '../types';
import { Names } from './names';
import { attributes, braced } from './text';

/** The length of a variable-length array, where it is in sight. */
export type Lengths = (variable: Variable) => string;

const UNSPECIFIED: Lengths = () => '*';

export const isPlainChar = (type: Type): type is IntegerType => type.kind === 'integer' && type.name === 'char';

/** Which values fit depends on the sign of `char`. */
export const isFloatToChar = (from: Type, to: Type): boolean => from.kind === 'float' && isPlainChar(to);

/** Without the qualifiers that would forbid assigning it. */
export const writable = (type: Type): Type =>
  type.kind === 'array' ? { ...type, element: writable(type.element) } : { ...type, isConst: false };

/** What stands for a type where its lengths are out of sight. */
export function erased(type: Type): Type {
  if (type.kind === 'array') return { ...type, element: erased(type.element) };
  return type.kind === 'pointer' && isVariablyModified(type) ? { ...type, target: { kind: 'void' } } : type;
}

/** Types are printed without a raised alignment, which goes to the variable or the record that has one. */
export function printedAlignment(type: Type): number {
  if (type.kind === 'array') return printedAlignment(type.element);
  if (type.kind === 'record') return type.layout.alignment;
  if (type.kind === 'opaque') return 1;
  return type.kind === 'pointer' ? type.size : Math.min(alignmentOf(type), sizeOf(type));
}

/** A bit-field is the integer that holds it, as in the tree. */
export function fieldType({ type, bits }: Member): Type {
  return bits?.unit ? { ...bits.unit, isVolatile: type.isVolatile } : writable(erased(type));
}

function hasNaturalLayout({ keyword, members = [], size, alignment }: RecordLayout): boolean {
  let [end, strictest] = [0, 1];
  for (const { type, offset, bits } of members) {
    if (bits || offset !== (keyword === 'union' ? 0 : alignUp(end, printedAlignment(type)))) return false;
    end = Math.max(end, offset + sizeOf(type));
    strictest = Math.max(strictest, printedAlignment(type));
  }
  return strictest === alignment && alignUp(end, alignment) === size;
}

interface PrintedRecord {
  readonly tag: string;
  readonly names: Names;
  readonly fields: ReadonlyMap<Member, string>;
}

export class TypePrinter {
  private readonly tags = new Names();
  private readonly records = new Map<RecordLayout, PrintedRecord>();
  private readonly defined = new Set<RecordLayout>();
  private readonly typedefs = new Set<string>();
  private readonly bodies: string[] = [];

  /** Of `inner`, which is a name, or nothing for the type alone. */
  declaration(type: Type, inner = '', lengths = UNSPECIFIED): string {
    const qualifiers = `${type.isConst ? 'const ' : ''}${type.isVolatile ? 'volatile ' : ''}`;
    const bound = inner.startsWith('*') ? `(${inner})` : inner;
    switch (type.kind) {
      case 'pointer': {
        const declarator = `*${qualifiers}${type.isRestrict ? 'restrict ' : ''}${inner}`;
        return this.declaration(type.target, declarator.trim(), lengths);
      }
      case 'array': {
        if (type.element.kind === 'record') this.define(type.element.layout);
        const length = type.length ?? (type.lengthVariable ? lengths(type.lengthVariable) : '');
        return this.declaration(type.element, `${bound}[${length}]`, lengths);
      }
      case 'function': {
        const list = type.parameters?.map((parameter) => this.declaration(unqualified(parameter)));
        const parameters = list ? [...list, ...(type.isVariadic ? ['...'] : [])].join(', ') || 'void' : '';
        return this.declaration(erased(type.result), `${bound}(${parameters})`, lengths);
      }
      default:
        return `${qualifiers}${this.specifier(type)} ${inner}`.trim();
    }
  }

  fieldName(layout: RecordLayout, member: Member): string {
    return this.recordOf(layout).fields.get(member)!;
  }

  /** Of all the types that were spelled. */
  definitions(): string[] {
    for (const layout of this.records.keys()) this.define(layout);
    const tags = [...this.records].map(([{ keyword }, { tag }]) => `${keyword} ${tag};`);
    return [[...this.typedefs, ...tags].join('\n'), ...this.bodies];
  }

  private specifier(type: Type): string {
    if (type.kind === 'void') return 'void';
    if (type.kind === 'record') return `${type.layout.keyword} ${this.recordOf(type.layout).tag}`;
    if (type.kind === 'opaque') return this.typedef(`struct { char bytes[${type.size}]; }`, `__opaque${type.size}`);
    if (type.kind !== 'integer' && type.kind !== 'float')
      throw new TypeError(`cannot print a type of kind ${type.kind}`);
    const name = type.kind === 'integer' ? type.name : type.size === 4 ? 'float' : 'double';
    const alignment = printedAlignment(type);
    if (alignment === type.size) return name;
    return this.typedef(name + attributes(`aligned(${alignment})`), `__${name.replaceAll(' ', '_')}_at${alignment}`);
  }

  private typedef(meaning: string, name: string): string {
    this.typedefs.add(`typedef ${meaning} ${name};`);
    return name;
  }

  private recordOf(layout: RecordLayout): PrintedRecord {
    let record = this.records.get(layout);
    if (!record) {
      const names = new Names();
      const nameOf = ({ name = 'anonymous', bits }: Member): string => names.fresh(bits ? `${name}_unit` : name);
      const fields = new Map(layout.members?.map((member) => [member, nameOf(member)]));
      this.records.set(layout, (record = { tag: this.tags.fresh(layout.tag ?? 'anonymous'), names, fields }));
    }
    return record;
  }

  private define(layout: RecordLayout): void {
    const { keyword, members, alignment } = layout;
    if (!members || this.defined.has(layout)) return;
    this.defined.add(layout);
    const body = hasNaturalLayout(layout)
      ? braced(members.map((member, index) => this.field(layout, member, keyword === 'struct' && index > 0)))
      : braced(this.placedFields(layout, members)) + attributes('packed', `aligned(${alignment})`);
    this.bodies.push(`${keyword} ${this.recordOf(layout).tag} ${body};`);
  }

  private field(layout: RecordLayout, member: Member, mayBeFlexible = false): string {
    const type = fieldType(member);
    if (type.kind === 'record') this.define(type.layout);
    const sized = type.kind === 'array' && !mayBeFlexible ? { ...type, length: type.length ?? 0 } : type;
    return `${this.declaration(sized, this.fieldName(layout, member))};`;
  }

  /** Each at its offset, by padding. The unit of a bit-field overlaps its neighbours, so it has a view of its own. */
  private placedFields(layout: RecordLayout, members: readonly Member[]): string[] {
    const padding = (size: number): string[] =>
      size > 0 ? [`char ${this.recordOf(layout).names.fresh('padding')}[${size}];`] : [];
    const view = (fields: readonly Member[], size = 0): string[] => {
      let end = 0;
      const lines = fields.flatMap((member) => {
        const gap = member.offset - end;
        end = member.offset + sizeOf(fieldType(member));
        return [...padding(gap), this.field(layout, member)];
      });
      return alignUp(end, layout.alignment) < size ? [...lines, ...padding(size - end)] : lines;
    };
    const isApart = ({ bits }: Member): boolean => layout.keyword === 'union' || bits !== undefined;
    const main = view(
      members.filter((member) => !isApart(member)),
      layout.size,
    );
    const others = members.filter((member) => isApart(member) && (!member.bits || member.bits.unit));
    if (others.length === 0) return main;
    const views = [main, ...others.map((member) => view([member]))];
    return [`union ${braced(views.map((lines) => `struct${attributes('packed')} { ${lines.join(' ')} };`))};`];
  }
}
