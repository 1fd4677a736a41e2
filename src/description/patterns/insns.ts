// Makes insns and splits of the forms that define them.
import {
  asOneRtx,
  locatedAt,
  makeRtx,
  mapChildren,
  outline,
  rewrite,
  spanOfField,
  textAt,
  vectorAt,
  withField,
  type Rtx,
} from '../../rtl/rtx';
import type { Span } from '../../source/file';
import { quote } from '../../source/wording';
import { bothConditions } from '../conditions';
import type { Form } from '../expand/forms';
import type { List } from '../syntax/tree';
import { expandCompactSyntax } from './compact';
import { constraintField, type Insn, type Split } from './model';

export const headOf = ({ rtx }: Form): Span => (rtx.place as List).head!;

/** A field's condition with that of the form's iterators. One that starts with `&&` extends another, which has it. */
export function conditionAt(form: Form, index: number): string {
  const written = textAt(form.rtx, index);
  return written.startsWith('&&') ? written : bothConditions(written, form.condition);
}

/** For define_insn, its _and_split and _and_rewrite forms, and define_expand. */
export function readInsn(form: Form): Insn {
  const { rtx, reporter } = form;
  const kind = rtx.code === 'define_expand' ? 'expand' : 'insn';
  const written: Insn = {
    kind,
    form,
    name: nameOf(form),
    pattern: vectorAt(rtx, 1),
    condition: conditionAt(form, 2),
    body: locatedAt(rtx, 3),
    attributes: withSubstMarks(vectorAt(rtx, rtx.fields.length - 1), form),
    span: headOf(form),
    reporter,
    split: undefined,
    isPredicated: undefined,
  };
  if (kind === 'expand') return written;
  const insn = expandCompactSyntax(written);
  return rtx.code === 'define_insn' ? insn : { ...insn, split: splitOf(form, written) };
}

export const readPeephole = (form: Form): Insn => ({
  kind: 'peephole',
  form,
  name: '',
  pattern: vectorAt(form.rtx, 0),
  condition: conditionAt(form, 1),
  body: locatedAt(form.rtx, 2),
  attributes: vectorAt(form.rtx, 3),
  span: headOf(form),
  reporter: form.reporter,
  split: undefined,
  isPredicated: undefined,
});

/** For define_split and define_peephole2. */
export const readSplit = (form: Form): Split => ({
  pattern: vectorAt(form.rtx, 0),
  condition: conditionAt(form, 1),
  replacement: vectorAt(form.rtx, 2),
  preparation: locatedAt(form.rtx, 3),
  span: headOf(form),
  reporter: form.reporter,
});

function nameOf({ rtx, reporter }: Form): string {
  const name = textAt(rtx, 0);
  if (name !== '' && name[0] !== '@') return name;
  const { file, start, end } = spanOfField(rtx, 0);
  // A name that only its iterators make empty stays empty.
  if (name === '' && rtx.code !== 'define_expand' && !file.text.slice(start, end).includes('<')) {
    return `*${file.path.replace(/^.*[/\\:]/s, '')}:${file.position(end - 1).line}`;
  }
  if (name === '') return name;
  // The sign asks GCC for a generator function that takes the iterators' values as arguments.
  if (!file.text.slice(start, end).includes('<') || name.includes('<')) {
    reporter.error(
      spanOfField(rtx, 0),
      `${quote(name)} starts with '@', so it needs <attributes> that its iterators define`,
    );
  }
  return name.slice(1);
}

/** A subst is asked for by an attribute of its name. */
function withSubstMarks(attributes: readonly Rtx[], form: Form): readonly Rtx[] {
  if (form.substs.length === 0) return attributes;
  const unmarked = form.substs.filter((name) => !attributes.some(({ fields }) => fields[0] === name));
  return [...attributes, ...unmarked.map((name) => makeRtx('set_attr', [name, 'yes'], headOf(form)))];
}

function splitOf(form: Form, { pattern, condition, span, reporter }: Insn): Split {
  const { rtx } = form;
  const isRewrite = rtx.code === 'define_insn_and_rewrite';
  const own = conditionAt(form, 4);
  if (isRewrite && !own.startsWith('&&')) {
    reporter.error(spanOfField(rtx, 4), "the condition of a rewrite must start with '&&', since it extends the insn's");
  }
  return {
    pattern,
    condition: own.startsWith('&&') ? bothConditions(condition, own.slice(2)) : own,
    replacement: isRewrite ? [operandsToDups(asOneRtx(pattern))] : vectorAt(rtx, 5),
    preparation: locatedAt(rtx, isRewrite ? 5 : 6),
    span,
    reporter,
  };
}

function operandsToDups(rtx: Rtx): Rtx {
  if (rtx.code === 'match_operand') return makeRtx('match_dup', [rtx.fields[0]], rtx.place);
  const inner = mapChildren(rtx, operandsToDups);
  return rtx.code === 'match_operator'
    ? makeRtx('match_op_dup', [rtx.fields[0], inner.fields[2]], outline(rtx))
    : inner;
}

export const mapConstraints = (rtx: Rtx, change: (constraint: string) => string): Rtx =>
  rewrite(rtx, (node) => {
    const field = constraintField(node);
    return field === undefined || node.fields[field] === ''
      ? node
      : withField(node, field, change(textAt(node, field)));
  });
