import { locatedAt, makeRtx, rtxAt, type Rtx } from '../rtl/rtx';
import type { Span } from '../source/file';
import { note, type Reporter } from '../source/reporter';
import { quote } from '../source/wording';
import type { Form } from './expand/forms';
import type { Definitions } from './expand/scope';
import { splitList } from './lists';

export interface Attribute {
  readonly name: string;
  /** Absent for a numeric attribute. */
  readonly values: readonly string[] | undefined;
  /** The same for all insns in one compilation, as the attribute that names the core is. */
  readonly isConstant: boolean;
  readonly default: Rtx;
  readonly span: Span;
}

export const defineBoolean = (name: string, usual: 'no' | 'yes', span: Span): Attribute => ({
  name,
  values: ['no', 'yes'],
  isConstant: false,
  default: makeRtx('const_string', [usual], span),
  span,
});

/** For define_attr and define_enum_attr. Each subst is an attribute too. */
export function readAttributes(forms: readonly Form[], definitions: Definitions): Map<string, Attribute> {
  const attributes = new Map<string, Attribute>();
  for (const { name, span } of definitions.iterators.subst.values())
    attributes.set(name, defineBoolean(name, 'no', span));

  for (const { rtx, reporter } of forms) {
    const { text: name, span } = locatedAt(rtx, 0);
    const first = attributes.get(name);
    if (first) {
      reporter.redefinition('attribute', name, span, first.span);
      continue;
    }
    const values = rtx.code === 'define_enum_attr' ? enumValues(rtx, definitions, reporter) : listedValues(rtx);
    const written = rtxAt(rtx, 2);
    const isConstant = written.code === 'const';
    if (isConstant && !values)
      reporter.error(span, `attribute ${quote(name)} is constant, so it needs a list of values`);
    if (name === 'length' && values)
      reporter.error(span, "attribute 'length' is a number, so its list of values must be empty");
    if (values?.length === 0) reporter.loseNames([name]);
    else attributes.set(name, { name, values, isConstant, default: isConstant ? rtxAt(written, 0) : written, span });
  }
  return attributes;
}

function listedValues(rtx: Rtx): string[] | undefined {
  const values = splitList(locatedAt(rtx, 1).text).filter((value) => value !== '');
  return values.length > 0 ? values : undefined;
}

function enumValues(rtx: Rtx, { enums }: Definitions, reporter: Reporter): readonly string[] {
  const { text, span } = locatedAt(rtx, 1);
  const type = enums.get(text);
  if (!type) reporter.unknown(span, `unknown enum ${quote(text)}`, text, () => enums.keys());
  else if (!type.isAttributeType) {
    reporter.error(
      span,
      `an attribute's values must come from a define_enum`,
      note(type.span, `${quote(text)} is a define_c_enum`),
    );
  }
  return type?.values ?? [];
}
