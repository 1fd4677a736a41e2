// Insns, expanders, splits and peepholes as items, and how those of two sides are matched.
import { basename } from 'node:path';
import { groupBy } from '../../common/collections';
import { constraintField, templateLines } from '../../description/patterns/model';
import { nodesOf } from '../../rtl/query';
import type { Rewrite } from '../../runtime/recog';
import type { Rtl } from '../../runtime/rtl';
import type { Span } from '../../source/file';
import type { InsnInfo } from '../../target/target';
import { byFields, pairUp, type Item, type Key, type Pairing } from '../items';
import type { Both } from '../model';
import { sketchOf, withoutSpace, type Printer } from '../printer';
import type { Side } from '../side';

export interface PatternItem extends Item {
  /** Its place in the order of trial. For an insn, its code. */
  readonly index: number;
  readonly pattern: readonly Rtl[];
}

const KINDS = { none: '', insn: 'define_insn', expand: 'define_expand', peephole: 'define_peephole' };
const SKETCH_LENGTH = 48;

const placeOf = (span: Span | undefined): string | undefined =>
  span && `${basename(span.file.path)}:${span.file.position(span.start).line}`;

/** The table calls a nameless insn after its place, as `*core.md:12`, and a peephole after a neighbour, as `jump+1`. */
function ownName(insns: readonly InsnInfo[], code: number): string {
  const { name } = insns[code];
  if (/^\*[^:]*\.[^:]*:\d+$/.test(name)) return '';
  const offset = /[-+]\d+$/.exec(name);
  return offset && insns[code - Number(offset[0])]?.name === name.slice(0, offset.index) ? '' : name;
}

function constraintsOf(pattern: readonly Rtl[], only?: string): string {
  return pattern
    .flatMap((rtl) => nodesOf(rtl, (node) => constraintField(node) !== undefined && (only ?? node.code) === node.code))
    .map((node) => [node.fields[0] as number, withoutSpace(node.fields[constraintField(node)!] as string)] as const)
    .filter(([, constraint]) => constraint !== '')
    .sort(([first], [second]) => first - second)
    .map(([operand, constraint]) => `${operand} "${constraint}"`)
    .join(' ');
}

/** `written` is the template as the description has it, which a generated folder does not keep if it holds C. */
function templateOf(output: InsnInfo['output'], written: string | undefined, printer: Printer): string {
  if (output.kind === 'single') return output.template;
  if (output.kind === 'multi') return output.templates.join('\n');
  if (output.kind === 'none') return '';
  if (written === undefined) return '{ C }';
  const lines = written.startsWith('@') ? templateLines(written) : [written];
  return lines.map((line) => (line.startsWith('*') ? `{ ${printer.c(line.slice(1))} }` : line)).join('\n');
}

export function insnItems({ modules, description }: Side, printer: Printer, readsSource: boolean): PatternItem[] {
  const { insns, recog } = modules;
  const namesakes = groupBy(insns.keys(), (code) => insns[code].name);
  const ordinals = new Map(
    [...namesakes.values()].flatMap((codes) => (codes.length > 1 ? codes.map((code, at) => [code, at + 1]) : [])),
  );
  return insns.slice(1).map(({ name, output }, at) => {
    const code = at + 1;
    const { kind, pattern, condition, preparation } = recog.definitionOf(code);
    const fields = {
      name: ownName(insns, code),
      kind: KINDS[kind],
      pattern: printer.list(pattern),
      condition: printer.c(condition),
      constraints: constraintsOf(pattern),
      template: templateOf(output, readsSource ? description?.insns[at].body.text : undefined, printer),
      preparation: printer.c(preparation),
    };
    const label = ordinals.has(code) ? `${name}#${ordinals.get(code)}` : name;
    return { label, place: placeOf(description?.insns[at].span), fields, index: code, pattern };
  });
}

const orNameless = (...fields: string[]): Key<Item> => byFields('kind', 'name', ...fields);

/** From the surest sign to the weakest. The last finds what was renamed. */
export function pairInsns(sides: Both<readonly PatternItem[]>, settingsOf: Key<PatternItem>): Pairing<PatternItem> {
  const byContent = orNameless('pattern', 'condition', 'constraints', 'template', 'preparation');
  return pairUp<PatternItem>(sides, [
    (item, side) => `${byContent(item, side)}\0${settingsOf(item, side)}`,
    byContent,
    orNameless('pattern', 'condition'),
    orNameless('pattern', 'constraints', 'template'),
    orNameless('pattern'),
    byFields('template', 'name', 'condition', 'constraints'),
    byFields('name', 'template'),
    byFields('name'),
    byFields('pattern', 'kind', 'condition', 'constraints', 'template', 'preparation'),
  ]);
}

/** A split has no name. It goes by an insn with its pattern, or by its place, or by the start of its pattern. */
function labelOf(pattern: string, place: string | undefined, insn: Item | undefined): string {
  if (insn) return insn.label;
  if (place) return place;
  const sketch = sketchOf(pattern);
  return sketch.length > SKETCH_LENGTH ? `${sketch.slice(0, SKETCH_LENGTH)}...` : sketch;
}

/** Only a peephole2 pays heed to constraints, and only to those of its scratch registers. */
export function rewriteItems(
  kind: 'split' | 'peephole2',
  { modules: { recog }, description }: Side,
  printer: Printer,
  insns: readonly Item[],
): PatternItem[] {
  const splittable = insns.filter(({ fields }) => kind === 'split' && fields.kind === KINDS.insn);
  const byPattern = groupBy(splittable, ({ fields }) => fields.pattern);
  const rewrites: Rewrite[] = kind === 'split' ? recog.splits() : recog.peephole2s();
  return rewrites.map(({ pattern, condition, replacement, preparation }, index) => {
    const fields = {
      pattern: printer.list(pattern),
      condition: printer.c(condition),
      constraints: kind === 'peephole2' ? constraintsOf(pattern, 'match_scratch') : '',
      replacement: printer.list(replacement),
      preparation: printer.c(preparation),
    };
    const alike = byPattern.get(fields.pattern);
    const insn = alike?.find((one) => fields.condition.includes(one.fields.condition)) ?? alike?.[0];
    const place = placeOf(description?.[`${kind}s`][index].span);
    return { label: labelOf(fields.pattern, place, insn), place, fields, index, pattern };
  });
}

export const pairRewrites = (sides: Both<readonly PatternItem[]>): Pairing<PatternItem> =>
  pairUp<PatternItem>(sides, [
    byFields('pattern', 'condition', 'replacement', 'preparation', 'constraints'),
    byFields('pattern', 'replacement', 'preparation'),
    byFields('pattern', 'condition'),
    byFields('pattern'),
    byFields('replacement', 'condition', 'preparation'),
  ]);
