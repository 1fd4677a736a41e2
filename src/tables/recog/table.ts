import type { Constraint } from '../../description/constraints';
import type { Description } from '../../description/description';
import type { Definitions } from '../../description/expand/scope';
import type { Insn, Split } from '../../description/patterns/model';
import type { Predicate } from '../../description/predicates';
import { asOneRtx, makeRtx, type Rtx } from '../../rtl/rtx';
import type { RecogData, RewriteRow } from '../../runtime/recog';
import { buildTree } from './tree';

type Row<Table extends Exclude<keyof RecogData, 'tree'>> = RecogData[Table][number];

export function buildRecogTable(description: Description): RecogData {
  const { insns, definitions } = description;
  const predicates = [...description.predicates.all()];
  return {
    definitions: [['none', [], ''], ...insns.map(definitionRow)],
    splits: description.splits.map(rewriteRow),
    peephole2s: description.peephole2s.map(rewriteRow),
    predicates: predicates.map(predicateRow),
    constraints: Array.from(description.constraints.all(), constraintRow),
    constants: Array.from(definitions.constants, ([name, { value }]) => [name, value]),
    enums: enumRows(definitions),
    tree: () =>
      buildTree(recognized(insns), new Set(predicates.filter(({ isSpecial }) => isSpecial).map(({ name }) => name))),
  };
}

function recognized(insns: readonly Insn[]): [number, Rtx][] {
  const patterns: [number, Rtx][] = [];
  insns.forEach(({ kind, pattern }, at) => kind === 'insn' && patterns.push([at + 1, asOneRtx(pattern)]));
  return patterns;
}

const definitionRow = ({ kind, pattern, condition, body }: Insn): Row<'definitions'> =>
  kind === 'expand' ? [kind, pattern, condition, body.text] : [kind, pattern, condition];

const rewriteRow = ({ pattern, condition, replacement, preparation }: Split): RewriteRow => [
  pattern,
  condition,
  replacement,
  preparation.text,
];

const predicateRow = (predicate: Predicate): Row<'predicates'> =>
  predicate.kind === 'defined'
    ? [predicate.name, predicate.isSpecial, [predicate.test], predicate.code]
    : [predicate.name, predicate.isSpecial, [makeRtx('match_code', [predicate.codes.join(','), ''])], ''];

function constraintRow(constraint: Constraint): Row<'constraints'> {
  const { name, kind } = constraint;
  if (kind === 'generic') return [name, kind];
  return kind === 'register'
    ? [name, kind, constraint.registerClass, constraint.filter]
    : [name, kind, [constraint.test]];
}

const enumRows = ({ enums, constants }: Definitions): Row<'enums'>[] =>
  Array.from(enums, ([name, { values, isAttributeType }]) => [
    name,
    values.map((member) => {
      const constant = constants.get(isAttributeType ? `${name}_${member}`.toUpperCase() : member);
      return [member, Number(constant?.value)];
    }),
  ]);
