// define_subst: rewrites the patterns of the insns and expanders that ask for it.
import {
  makeRtx,
  mapChildren,
  numberAt,
  spanOfField,
  textAt,
  vectorAt,
  walk,
  withField,
  type Rtx,
} from '../../rtl/rtx';
import { Fault, note } from '../../source/reporter';
import { quote } from '../../source/wording';
import { bothConditions } from '../conditions';
import type { Form } from '../expand/forms';
import type { Definitions } from '../expand/scope';
import type { Predicates } from '../predicates';
import { conditionAt, headOf, mapConstraints } from './insns';
import { alternativesOf, isDup, isOperand, type Insn } from './model';
import { settingName, settingText } from './settings';
import { multiplied, repeatAll, repeatEach } from './subst-alternatives';
import { matchFields, type Captures } from './subst-match';

interface Subst {
  readonly name: string;
  readonly input: readonly Rtx[];
  readonly condition: string;
  readonly output: readonly Rtx[];
  /** Each of the insn's alternatives is made once for each of these. */
  readonly alternatives: number;
}

export function readSubst(form: Form, definitions: Definitions): Subst {
  const { rtx } = form;
  const name = textAt(rtx, 0);
  if (!definitions.iterators.subst.has(name)) {
    const message = `no define_subst_attr names subst ${quote(name)}, so nothing can ask for it`;
    form.reporter.unknown(spanOfField(rtx, 0), message, name, () => definitions.iterators.subst.keys());
  }
  if (form.substs.length > 0) throw new Fault(headOf(form), 'a define_subst cannot use subst attributes itself');
  const [input, output] = [vectorAt(rtx, 1), vectorAt(rtx, 3)];
  for (const element of input) {
    walk(element, (node) => {
      if (isDup(node) || node.code === 'match_scratch' || node.code === 'match_parallel') {
        throw new Fault(node.place, `${quote(node.code)} cannot stand in the input of a define_subst`);
      }
    });
  }
  return {
    name,
    input,
    condition: conditionAt(form, 2),
    output,
    alternatives: alternativesOf(output, 'match_operand'),
  };
}

/** Gives nothing if the insn asks for a subst whose input it does not match: such a copy is dropped. */
export function applySubsts(original: Insn, substs: readonly Subst[], predicates: Predicates): Insn | undefined {
  if (!original.attributes.some(isSetToYes)) return original;
  const asked = askedFor(original);
  let insn = original;
  for (const subst of substs) {
    if (!asked.has(subst.name)) continue;
    const captures: Captures = new Map();
    if (!matchFields(insn.pattern, subst.input, captures, predicates)) continue;
    insn = substitute(insn, subst, captures);
    asked.delete(subst.name);
  }
  return substs.some(({ name }) => asked.has(name)) ? undefined : insn;
}

const isSetToYes = (setting: Rtx): boolean => settingText(setting) === 'yes';

/** The attributes that are set to `yes`. GCC sees none before a set_attr_alternative. */
function askedFor({ attributes }: Insn): Set<string | undefined> {
  const asked = new Set<string | undefined>();
  for (const setting of attributes) {
    if (setting.code === 'set_attr_alternative') asked.clear();
    else if (isSetToYes(setting)) asked.add(settingName(setting));
    else if (asked.size > 0) asked.delete(settingName(setting));
  }
  return asked;
}

function substitute(insn: Insn, subst: Subst, captures: Captures): Insn {
  const times = subst.alternatives;
  const pattern = buildOutput(subst, captures, alternativesOf(insn.pattern, 'match_operand'));
  const attributes = insn.attributes.map((setting) => {
    if (setting.code === 'set_attr' && textAt(setting, 0) === subst.name) return withField(setting, 1, 'no');
    if (times < 2 || insn.kind === 'expand') return setting;
    if (setting.code !== 'set_attr') {
      const message = `subst ${quote(subst.name)} multiplies the alternatives of this insn, so it must set attributes by set_attr`;
      throw new Fault(setting.place, message, note(subst.output[0].place, 'the alternatives come from here'));
    }
    return textAt(setting, 1).includes(',') ? withField(setting, 1, repeatAll(textAt(setting, 1), times)) : setting;
  });
  const { text, span } = insn.body;
  const isMultiplied = insn.kind === 'insn' && times > 1 && text.startsWith('@');
  return {
    ...insn,
    pattern: insn.kind === 'expand' ? pattern.map((element) => mapConstraints(element, () => '')) : pattern,
    condition: bothConditions(subst.condition, insn.condition),
    body: isMultiplied ? { text: `@${Array(times).fill(text.slice(1).trimStart()).join('\n')}`, span } : insn.body,
    attributes,
  };
}

/**
 * The operands that the subst adds take the lowest numbers left free by the captured parts placed so far. Which gets
 * which, and which of two appearances of a captured operand stays the operand, follow GCC's walk: vectors backwards.
 */
function buildOutput(subst: Subst, captures: Captures, insnAlternatives: number): Rtx[] {
  const taken = new Set<number>();
  const renumbered = new Map<number, number>();
  const placed = new Set<number>();

  const reserveCaptured = (node: Rtx): void => {
    const captured = node.code === 'match_dup' && captures.get(numberAt(node, 0));
    if (captured)
      walk(captured, (part) => isOperand(part) && part.code !== 'match_scratch' && taken.add(numberAt(part, 0)));
  };
  const numberNew = (node: Rtx): Rtx => {
    let numbered = node;
    if (node.code === 'match_operand' || node.code === 'match_operator') {
      let free = 0;
      while (taken.has(free)) free++;
      taken.add(free);
      renumbered.set(numberAt(node, 0), free);
      numbered = withField(node, 0, free);
    }
    return mapChildren(numbered, numberNew, 'vectors backwards');
  };
  const insertCaptured = (node: Rtx): Rtx => {
    if (node.code !== 'match_dup' && node.code !== 'match_op_dup') return mapChildren(node, insertCaptured);
    const number = numberAt(node, 0);
    const captured = captures.get(number);
    if (captured) return multiplied(captured, subst.alternatives, repeatAll);
    if (!renumbered.has(number))
      throw new Fault(node.place, `subst ${quote(subst.name)} has no operand ${number} to repeat`);
    return withField(node, 0, renumbered.get(number)!);
  };
  const turnRepeatsToDups = (node: Rtx): Rtx => {
    if (node.code !== 'match_operand') return mapChildren(node, turnRepeatsToDups, 'vectors backwards');
    if (placed.has(numberAt(node, 0))) return makeRtx('match_dup', [node.fields[0]], node.place);
    placed.add(numberAt(node, 0));
    return node;
  };

  return subst.output.map((element) => {
    walk(element, reserveCaptured);
    const widened = multiplied(element, insnAlternatives, repeatEach);
    return turnRepeatsToDups(insertCaptured(numberNew(widened)));
  });
}
