// Rewrites the compact form of alternatives, `{@ [cons: …; attrs: …] …}`, as constraints, attributes and a `@` template.
import moo from 'moo';
import { makeRtx, numberAt, rewrite, spanOfField, type Rtx } from '../../rtl/rtx';
import { spanAt, spanOfWord, type Located, type Span } from '../../source/file';
import { tokenParser } from '../../source/parse';
import { Fault } from '../../source/reporter';
import { count, quote } from '../../source/wording';
import grammar from './compact.compiled';
import { constraintField, type Insn } from './model';

const START = '*{@';

const lexer = moo.states({
  lineStart: {
    space: { match: /\s+|\/\/.*|\/\*[^]*?\*\//, lineBreaks: true },
    cells: { match: /\[[^\]\n]*\]/, next: 'afterCells' },
    stray: /.+/,
  },
  afterCells: {
    space: { match: /[^\S\n]*\n/, lineBreaks: true, next: 'lineStart' },
    rest: /[^\n]+/,
  },
});

interface Piece {
  readonly type: string;
  readonly text: string;
  readonly offset: number;
}

interface Table {
  readonly heading: Piece;
  readonly rows: readonly { readonly cells: Piece; readonly rest: Piece | null }[];
}

interface Column {
  readonly name: string;
  readonly values: string[];
}

const parse = tokenParser<Table, Piece>(grammar);

export function expandCompactSyntax(insn: Insn): Insn {
  const { body } = insn;
  if (!body.text.startsWith(START)) return insn;
  // Without the star that marks C, the text lines up with the source.
  const block: Located = { text: body.text.slice(1), span: body.span };
  const placeOf = ({ offset, text }: Piece): Span => spanAt(block, offset + 2, text.length);

  const pieces = [...lexer.reset(body.text.slice(START.length, -1))].filter(({ type }) => type !== 'space');
  const parsed = parse(pieces as Piece[]);
  if (!parsed.ok) {
    if (!parsed.at)
      throw new Fault(body.span, "this block needs a heading such as '[cons: =0, 1]' and at least one alternative");
    throw new Fault(
      placeOf(parsed.at),
      `expected a new line that starts with '[...]', but found ${quote(parsed.at.text.trim())}`,
    );
  }

  const { heading, rows } = parsed.result;
  const [operands, attributes] = readHeading(heading.text, () => placeOf(heading));
  const sections = [operands, attributes].filter((columns) => columns.length > 0);
  const lines: string[] = [];
  for (const { cells, rest } of rows) {
    const groups = cells.text.slice(1, -1).replace(/\s/g, '').split(';');
    const found = groups.map((group) => group.split(','));
    if (found.length !== sections.length || found.some(({ length }, at) => length !== sections[at].length)) {
      const expected = `${count(operands.length, 'constraint')} and ${count(attributes.length, 'attribute')}`;
      throw new Fault(placeOf(cells), `this alternative does not fit the heading, which names ${expected}`);
    }
    sections.forEach((columns, section) => columns.forEach(({ values }, at) => values.push(found[section][at])));

    const line = rest?.text.trim() ?? '';
    if (line === '^' && lines.length === 0)
      throw new Fault(placeOf(rest!), "'^' repeats the alternative before, but this is the first");
    lines.push(line === '^' ? lines.at(-1)! : line.replace(/^<<\s*/, '* return '));
  }

  const settings = attributes.map(({ name, values }) => makeRtx('set_attr', [name, values.join(',')], body.span));
  return {
    ...insn,
    pattern: addConstraints(insn, operands, () => placeOf(heading)),
    body: { text: ['@', ...lines].join('\n'), span: body.span },
    attributes: [...settings, ...insn.attributes],
  };
}

function readHeading(text: string, place: () => Span): [operands: Column[], attributes: Column[]] {
  const match = /^\[\s*(?:cons:([^;]*))?;?\s*(?:attrs:([^;]*))?\]$/.exec(text);
  if (!match || (!match[1] && !match[2])) {
    throw new Fault(place(), "expected '[cons: OPERANDS; attrs: ATTRIBUTES]', or one of the two parts");
  }
  const columns = (names = ''): Column[] =>
    names.split(',').flatMap((name) => (name.trim() === '' ? [] : { name: name.trim(), values: [] }));
  return [columns(match[1]), columns(match[2])];
}

function addConstraints(
  { pattern, body: { span: block }, reporter }: Insn,
  columns: readonly Column[],
  heading: () => Span,
): Rtx[] {
  const constraints = new Map<number, string>();
  for (const { name, values } of columns) {
    const [, modifiers, digits] = /^([=+%]*)\s*(\d+)$/.exec(name) ?? [];
    if (!digits) throw new Fault(spanOfWord(heading(), name), `expected an operand's number, but found ${quote(name)}`);
    if (constraints.has(Number(digits))) throw new Fault(heading(), `the heading names operand ${digits} twice`);
    constraints.set(Number(digits), modifiers + values.join(','));
  }

  const constrained = pattern.map((element) =>
    rewrite(element, (node) => {
      const field = constraintField(node);
      const constraint = field === undefined ? undefined : constraints.get(numberAt(node, 0));
      if (field === undefined || constraint === undefined) return node;
      if (node.fields[field] !== '') {
        throw new Fault(
          spanOfField(node, field),
          `operand ${numberAt(node, 0)} has a constraint both here and in the '{@' block`,
        );
      }
      constraints.delete(numberAt(node, 0));
      const items = node.fields.map((_, index) => (index === field ? block : spanOfField(node, index)));
      return makeRtx(node.code, node.fields.with(field, constraint), { ...node.place, items }, node.mode);
    }),
  );
  for (const operand of constraints.keys()) {
    reporter.warning(
      'missing-operand',
      spanOfWord(heading(), String(operand)),
      `the heading names operand ${operand}, which the insn does not have`,
    );
  }
  return constrained;
}
