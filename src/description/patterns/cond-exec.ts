// define_cond_exec: a predicated copy of each insn whose `predicable` attribute allows one.
import {
  asOneRtx,
  makeRtx,
  numberAt,
  outline,
  rewrite,
  spanOfField,
  textAt,
  vectorAt,
  walk,
  withField,
  type Rtx,
} from '../../rtl/rtx';
import { NOWHERE } from '../../source/file';
import { Fault, note } from '../../source/reporter';
import { quote } from '../../source/wording';
import { defineBoolean, type Attribute } from '../attributes';
import { bothConditions } from '../conditions';
import type { Form } from '../expand/forms';
import { conditionAt, headOf } from './insns';
import { alternativesOf, isOperand, type Insn, type Split } from './model';
import { lastSetting, renameSetting, settingName, settingText } from './settings';

/** Also defines the attributes by which a predicated copy keeps only its predicable alternatives. */
export function predicatedCopies(
  forms: readonly Form[],
  insns: readonly Insn[],
  attributes: Map<string, Attribute>,
): Insn[] {
  const predicable = forms[0]?.reporter.attempt(() => findPredicable(forms[0], attributes));
  if (!predicable) return [];
  const chosen = insns.filter((insn) => insn.reporter.attempt(() => isPredicable(insn, predicable)));
  const copies = forms.flatMap(
    (form) => form.reporter.attempt(() => chosen.map((insn) => predicate(insn, form))) ?? [],
  );

  if (copies.some((copy) => lastSetting(copy.attributes, 'ce_enabled'))) {
    for (const name of ['ce_enabled', 'nonce_enabled']) {
      if (!attributes.has(name)) attributes.set(name, defineBoolean(name, 'yes', NOWHERE));
    }
    const enabled = attributes.get('enabled');
    if (enabled) attributes.set('enabled', { ...enabled, default: ifPredicable(enabled.default) });
  }
  return copies;
}

function findPredicable(form: Form, attributes: ReadonlyMap<string, Attribute>): Attribute {
  const attribute = attributes.get('predicable');
  if (!attribute) throw new Fault(headOf(form), "define_cond_exec needs an attribute named 'predicable'");
  if (attribute.values?.length !== 2) {
    throw new Fault(attribute.span, "attribute 'predicable' must have two values, for no and for yes");
  }
  if (attribute.isConstant || attribute.default.code !== 'const_string') {
    throw new Fault(attribute.default.place, "the default of 'predicable' must be a plain const_string");
  }
  return attribute;
}

function isPredicable({ attributes }: Insn, predicable: Attribute): boolean {
  const setting = lastSetting(attributes, 'predicable');
  const value = setting ? settingText(setting) : textAt(predicable.default, 0);
  if (value === undefined)
    throw new Fault(setting!.place, "'predicable' must be set by set_attr, or to a const_string");
  return value.includes(',') || value === predicable.values![1];
}

function predicate(insn: Insn, form: Form): Insn {
  const written = vectorAt(form.rtx, 0);
  if (written.length > 1) throw new Fault(written[1].place, 'define_cond_exec takes one expression as its test');
  // The test's operands follow the insn's, among which GCC counts those that attribute tests name.
  let first = 0;
  for (const element of [...insn.pattern, ...insn.attributes]) {
    walk(element, (node) => isOperand(node) && (first = Math.max(first, numberAt(node, 0) + 1)));
  }
  const test = renumberTest(written[0], first, alternativesOf(insn.pattern));
  const underTest = (body: Rtx): Rtx => makeRtx('cond_exec', [test, body], outline(body));
  const predicateSplit = (split: Split): Split => ({
    ...split,
    pattern: [underTest(asOneRtx(split.pattern))],
    replacement: split.replacement.map(underTest),
  });

  return {
    ...insn,
    name: `*p ${insn.name}`,
    pattern: [underTest(asOneRtx(insn.pattern))],
    condition: bothConditions(conditionAt(form, 1), insn.condition),
    body: { text: prefixTemplate(insn, form, first), span: insn.body.span },
    attributes: gateAlternatives([...insn.attributes, ...vectorAt(form.rtx, 3)]),
    split: insn.split && predicateSplit(insn.split),
    isPredicated: true,
  };
}

function renumberTest(test: Rtx, first: number, alternatives: number): Rtx {
  return rewrite(test, (node) => {
    if (!isOperand(node) && node.code !== 'match_dup') return node;
    const moved = withField(node, 0, numberAt(node, 0) + first);
    const constraint = node.code === 'match_operand' ? textAt(node, 2) : '';
    if (constraint.includes(',')) {
      throw new Fault(
        spanOfField(node, 2),
        'an operand of the test has one alternative, which serves all those of the insn',
      );
    }
    return constraint && alternatives > 1 ? withField(moved, 2, Array(alternatives).fill(constraint).join(',')) : moved;
  });
}

function prefixTemplate({ body, span, reporter }: Insn, form: Form, first: number): string {
  const written = textAt(form.rtx, 2);
  if (written === '' || body.text.startsWith('*')) return body.text;
  const prefix = written.replace(/%([a-zA-Z]?)([^])/g, (whole, letter: string, operand: string) => {
    if (!letter && !/\d/.test(operand)) return whole;
    // GCC adds to the digit's character code, which goes wrong past 9.
    const moved = String.fromCharCode(operand.charCodeAt(0) + first);
    if (!/\d/.test(moved)) {
      const message = `in the predicated copy of this insn, ${quote(whole)} turns into ${quote(`%${letter}${moved}`)}`;
      reporter.warning('predicate-operand-past-9', span, message, note(spanOfField(form.rtx, 2), 'from this template'));
    }
    return `%${letter}${moved}`;
  });
  if (!body.text.startsWith('@')) return `${prefix} ${body.text}`;
  return body.text.replace(/(^@|\n)\s*(?=[^\s#])/g, (start) => `${start}${prefix} `);
}

const yesOrNo = (attribute: string, yes: Rtx): Rtx =>
  makeRtx('if_then_else', [makeRtx('eq_attr', [attribute, 'yes']), yes, makeRtx('const_string', ['no'])]);
const ifPredicable = (value: Rtx): Rtx => yesOrNo('ce_enabled', value);

/** In a copy, `predicable` says which alternatives exist at all, so it moves into `enabled`. */
function gateAlternatives(settings: readonly Rtx[]): readonly Rtx[] {
  if (!lastSetting(settings, 'predicable')) return settings;
  const renamed = settings.map((setting) => {
    const name = settingName(setting);
    return name === 'predicable' || name === 'enabled'
      ? renameSetting(setting, name === 'enabled' ? 'nonce_enabled' : 'ce_enabled')
      : setting;
  });
  if (!lastSetting(settings, 'enabled')) return renamed;
  const both = ifPredicable(yesOrNo('nonce_enabled', makeRtx('const_string', ['yes'])));
  return [...renamed, makeRtx('set', [makeRtx('attr', ['enabled']), both])];
}
