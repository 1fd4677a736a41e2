// The second pass, for all but the pipeline: from forms to insns in the order of their codes.
import { rtxAt, spanOfField, textAt, vectorAt, type Rtx } from '../rtl/rtx';
import type { SourceFile } from '../source/file';
import type { Reporter } from '../source/reporter';
import { AttributeChecker } from './attribute-checks';
import { readAttributes, type Attribute } from './attributes';
import { Constraints } from './constraints';
import { expandForms, type Form } from './expand/forms';
import type { Definitions } from './expand/scope';
import type { Loaded } from './load';
import { predicatedCopies } from './patterns/cond-exec';
import { headOf, readInsn, readPeephole, readSplit } from './patterns/insns';
import { addMnemonics } from './patterns/mnemonics';
import { alternativesOf, type Insn, type Split } from './patterns/model';
import { applySubsts, readSubst } from './patterns/subst';
import type { Pipeline } from './pipeline/model';
import { Predicates } from './predicates';
import type { Chunk } from './syntax/lexer';

export interface Description {
  readonly files: readonly SourceFile[];
  readonly chunks: readonly Chunk[];
  /** The first has insn code 1. */
  readonly insns: readonly Insn[];
  readonly splits: readonly Split[];
  readonly peephole2s: readonly Split[];
  /** The names that `define_subst` gives. */
  readonly substs: readonly string[];
  readonly attributes: ReadonlyMap<string, Attribute>;
  readonly asmAttributes: readonly Rtx[];
  readonly delays: readonly Rtx[];
  /** The most that any `define_delay` has. */
  readonly delaySlots: number;
  readonly predicates: Predicates;
  readonly constraints: Constraints;
  readonly definitions: Definitions;
  readonly pipeline: Pipeline;
}

export function readDescription(
  loaded: Loaded,
  pipeline: Pipeline,
  reporter: Reporter,
  onForm: () => void,
): Description {
  const { definitions } = loaded;
  const plain: Insn[] = [];
  const others: Insn[] = [];
  const splits: Split[] = [];
  const rest: Form[] = [];
  for (const form of expandForms(loaded.otherForms, reporter)) {
    onForm();
    const { code } = form.rtx;
    if (code.startsWith('define_insn') || code === 'define_expand') {
      const insn = form.reporter.attempt(() => readInsn(form));
      if (insn) (insn.kind === 'insn' ? plain : others).push(insn);
      if (insn?.split) splits.push(insn.split);
    } else if (code === 'define_split') splits.push(readSplit(form));
    else if (form.substs.length > 0 && code !== 'define_subst')
      form.reporter.error(headOf(form), `a ${code} cannot use subst attributes`);
    else if (code === 'define_peephole') others.push(readPeephole(form));
    else rest.push(form);
  }
  const formsOf = (directive: RegExp): Form[] => rest.filter(({ rtx }) => directive.test(rtx.code));

  const attributes = readAttributes(formsOf(/_attr$/), definitions);
  const predicates = new Predicates(formsOf(/_predicate$/));
  const constraints = new Constraints(formsOf(/_constraint$/), predicates);

  // As in GCC, predicated copies are made before substs apply, and get none.
  const predicated = predicatedCopies(formsOf(/_cond_exec$/), plain, attributes);
  const substs = formsOf(/_subst$/).flatMap((form) => form.reporter.attempt(() => readSubst(form, definitions)) ?? []);
  const substituted = (insns: Insn[]): Insn[] =>
    substs.length === 0
      ? insns
      : insns.flatMap((insn) =>
          insn.kind === 'peephole' ? insn : (insn.reporter.attempt(() => applySubsts(insn, substs, predicates)) ?? []),
        );

  const mayHold = ({ condition }: Insn | Split): boolean => definitions.conditions.get(condition) !== false;
  const description: Description = {
    files: loaded.files,
    chunks: loaded.chunks,
    insns: [...addMnemonics(substituted(plain), attributes), ...substituted(others), ...predicated].filter(mayHold),
    splits: [...splits, ...predicated.flatMap(({ split }) => split ?? [])].filter(mayHold),
    peephole2s: formsOf(/_peephole2$/)
      .map(readSplit)
      .filter(mayHold),
    substs: formsOf(/_subst$/).map(({ rtx }) => textAt(rtx, 0)),
    attributes,
    asmAttributes: formsOf(/_asm_attributes$/).flatMap(({ rtx }) => vectorAt(rtx, 0)),
    delays: formsOf(/_delay$/).map(({ rtx }) => rtx),
    delaySlots: Math.max(0, ...formsOf(/_delay$/).map(({ rtx }) => Math.floor(vectorAt(rtx, 1).length / 3))),
    predicates,
    constraints,
    definitions,
    pipeline,
  };
  checkAttributeUses(description, formsOf(/_delay$/), reporter);
  return description;
}

function checkAttributeUses(description: Description, delays: readonly Form[], reporter: Reporter): void {
  const { attributes, insns, asmAttributes, pipeline } = description;
  const checker = new AttributeChecker(attributes);
  for (const attribute of attributes.values()) checker.checkValue(attribute.default, attribute, reporter);
  for (const insn of insns) {
    if (insn.kind !== 'expand')
      checker.checkSettings(insn.attributes, () => alternativesOf(insn.pattern), insn.reporter);
  }
  checker.checkSettings(asmAttributes, () => 1, reporter);
  for (const { condition } of pipeline.reservations) checker.checkTest(condition, undefined, reporter);
  for (const { rtx, reporter: own } of delays) {
    const slots = vectorAt(rtx, 1);
    if (slots.length % 3 !== 0)
      own.error(
        spanOfField(rtx, 1),
        'a delay slot takes three tests: what may fill it, and what is annulled if true and if false',
      );
    for (const test of [rtxAt(rtx, 0), ...slots]) if (test.code !== 'nil') checker.checkTest(test, undefined, own);
  }
}
