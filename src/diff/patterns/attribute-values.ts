// The attributes of each alternative of each insn. Only what an insn sets is compared: a value that follows from
// another attribute or from a default changes with its cause, and the cause is what is listed.
import { groupsOf } from '../../common/collections';
import { AttributeEvaluation, type AttributeInfo } from '../../runtime/attribute-expressions';
import type { Rtl } from '../../runtime/rtl';
import { pairUp } from '../items';
import { mapBoth, type AttributeValueChange, type Both } from '../model';
import { withoutSpace, type Printer } from '../printer';
import type { Side } from '../side';

/** Stands for `define_asm_attributes`, as in the attribute tables. */
export const ASM_CODE = -1;

const subjectOf = ({ code, fields }: Rtl): string =>
  (code === 'set' ? (fields[0] as Rtl).fields[0] : fields[0]) as string;

const named = (text: string): Rtl => ({ code: 'const_string', mode: 'VOID', fields: [text] });

export class AttributeValues {
  readonly attributes: ReadonlyMap<string, AttributeInfo>;

  constructor(
    private readonly side: Side,
    private readonly printer: Printer,
  ) {
    this.attributes = new Map(side.modules.attributes.attributes.map((attribute) => [attribute.name, attribute]));
  }

  /** Equal for insns that set the same. */
  settingsText(code: number): string {
    return this.printer.list(this.settingsOf(code));
  }

  /** The code of one `define_insn` for each way of setting attributes. */
  distinctInsns(): number[] {
    const { insns, recog } = this.side.modules;
    const codes = [...insns.keys()].filter((code) => recog.definitionOf(code).kind === 'insn');
    return groupsOf(codes, (code) => `${insns[code].alternatives} ${this.settingsText(code)}`).map(([first]) => first);
  }

  namesSetBy(code: number): string[] {
    return this.settingsOf(code).map(subjectOf);
  }

  /** For each alternative, its constraints. */
  columnsOf(code: number): string[] {
    if (code === ASM_CODE) return [''];
    const { alternatives, operands } = this.side.modules.insns[code];
    const rows = operands.map(({ constraint }) => constraint.replace(/[\s=+%]/g, '').split(','));
    return Array.from({ length: Math.max(alternatives, 1) }, (_, at) => rows.map((row) => row[at] ?? '').join(' '));
  }

  /** What the insn says, which is `*` for the default, and what that comes to as far as can be told without C. */
  valueOf(name: string, code: number, alternative: number): { written: string; value: string } {
    const settings = this.settingsOf(code);
    const evaluation = new AttributeEvaluation(this.attributes, {}, { settings, alternative });
    const setting = settings.findLast((one) => subjectOf(one) === name);
    const own = setting ? choiceOf(setting, alternative) : named('*');
    const written = this.printer.attribute(own);
    const value = evaluation.valueOf(name);
    if (typeof value !== 'object') return { written, value: String(value) };
    const left = this.printer.attribute(decided(own, evaluation));
    return { written, value: left === '*' ? this.printer.attribute(decided(this.defaultOf(name), evaluation)) : left };
  }

  private defaultOf(name: string): Rtl {
    return this.attributes.get(name)!.default;
  }

  private settingsOf(code: number): readonly Rtl[] {
    return this.side.modules.attributes.settingsOf(code);
  }
}

function choiceOf({ code, fields }: Rtl, alternative: number): Rtl {
  if (code === 'set') return fields[1] as Rtl;
  const choices =
    code === 'set_attr'
      ? withoutSpace(fields[1] as string)
          .split(',')
          .map(named)
      : (fields[1] as Rtl[]);
  return choices[Math.min(alternative, choices.length - 1)] ?? named('*');
}

/** Without the arms that are known not to be taken. */
function decided(value: Rtl, evaluation: AttributeEvaluation): Rtl {
  const { code, fields } = value;
  if (code !== 'cond' && code !== 'if_then_else') return value;
  const arms = (code === 'cond' ? fields[0] : fields.slice(0, 2)) as readonly Rtl[];
  const open: Rtl[] = [];
  let otherwise = fields.at(-1) as Rtl;
  for (let at = 0; at + 1 < arms.length; at += 2) {
    const truth = evaluation.holds(arms[at]);
    if (truth === true) {
      otherwise = arms[at + 1];
      break;
    }
    if (truth !== false) open.push(arms[at], decided(arms[at + 1], evaluation));
  }
  const last = decided(otherwise, evaluation);
  if (open.length === 0) return last;
  return open.length === 2
    ? { code: 'if_then_else', mode: 'VOID', fields: [...open, last] }
    : { code: 'cond', mode: 'VOID', fields: [open, last] };
}

/** By their constraints, so that a new alternative does not shift the others. */
function pairAlternatives(columns: Both<string[]>): readonly Both<number>[] {
  const isCountSame = columns.old.length === columns.new.length;
  const inPlace = (at: number): boolean => isCountSame && columns.old[at] === columns.new[at];
  const alternatives = mapBoth(columns, (list) => list.map((column, at) => ({ column, at })));
  return pairUp(alternatives, [
    ({ at }) => (inPlace(at) ? String(at) : undefined),
    ({ column }) => column,
    () => (isCountSame ? '' : undefined),
  ]).pairs.map((pair) => mapBoth(pair, ({ at }) => at));
}

interface InsnPair extends Both<number> {
  readonly label: string;
}

export function compareAttributeValues(
  values: Both<AttributeValues>,
  insns: readonly InsnPair[],
): AttributeValueChange[] {
  const changes = insns.flatMap((insn) => {
    const columns = mapBoth(values, (own, side) => own.columnsOf(insn[side]));
    const settings = mapBoth(values, (own, side) => own.settingsText(insn[side]));
    const isSameOrder = columns.old.join() === columns.new.join();
    if (settings.old === settings.new && isSameOrder) return [];
    const names = new Set([...values.old.namesSetBy(insn.old), ...values.new.namesSetBy(insn.new)]);
    const alternatives = pairAlternatives(columns);
    return [...names]
      .filter((name) => values.old.attributes.has(name) && values.new.attributes.has(name))
      .flatMap((attribute) =>
        alternatives.flatMap((alternative) => {
          const found = mapBoth(values, (own, side) => own.valueOf(attribute, insn[side], alternative[side]));
          const isSame = found.old.written === found.new.written && alternative.old === alternative.new;
          if (isSame || found.old.value === found.new.value) return [];
          const change = mapBoth(found, ({ value }) => value);
          return { attribute, ...change, insn, alternative: alternative.new, of: columns.new.length };
        }),
      );
  });
  return groupsOf(changes, (change) => `${change.attribute}\0${change.old}\0${change.new}`).map((alike) => ({
    attribute: alike[0].attribute,
    old: alike[0].old,
    new: alike[0].new,
    insns: groupsOf(alike, ({ insn }) => insn).map((own) => ({
      name: own[0].insn.label,
      alternatives: own.length === own[0].of ? null : own.map(({ alternative }) => alternative),
    })),
  }));
}
