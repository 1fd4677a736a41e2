// Reads OpenScop 1.0. Accesses and unknown extensions are checked for their form only.
import type { Located, SourceFile } from '../../source/file';
import { Fault, note } from '../../source/reporter';
import { count, quote } from '../../source/wording';
import type { Matrix, Relation, Scop, ScopStatement } from './scop';
import { countOf, integerOf, isTag, spanOver, Words } from './words';

const STATEMENT_RELATIONS = ['DOMAIN', 'SCATTERING', 'READ', 'WRITE', 'MAY_WRITE'];
const [MAX_DIMENSIONS, MAX_ROWS, MAX_PARTS, MAX_ITEMS] = [100, 500, 16, 100_000];
const HEADER = ['rows', 'columns', 'outputs', 'inputs', 'locals', 'parameters'];

type Parameters = { readonly parameterCount: number };

function readMatrix(words: Words, header: readonly Located[], expected?: number): Matrix & Parameters {
  const span = spanOver(header);
  if (header.length !== HEADER.length)
    throw new Fault(span, `expected six numbers on this line: the counts of ${HEADER.join(', ')}`);
  const [rowCount, columns, outputs, inputs, locals, parameterCount] = header.map((word, at) =>
    countOf(word, `the number of ${HEADER[at]}`, at < 2 ? MAX_ROWS : MAX_DIMENSIONS),
  );
  const needed = outputs + inputs + locals + parameterCount + 2;
  if (columns !== needed) throw new Fault(header[1].span, `these dimensions need ${needed} columns, not ${columns}`);
  if (expected !== undefined && parameterCount !== expected)
    throw new Fault(header[5].span, `the context has ${count(expected, 'parameter')}, not ${parameterCount}`);
  const rows = Array.from({ length: rowCount }, (_, at) => {
    const what = `row ${at + 1} of ${rowCount}`;
    const line = words.line(what);
    const numbers = line.map((word) => integerOf(word, `a whole number in ${what}`));
    if (line.length !== columns) {
      const message = `${what} has ${count(line.length, 'number')}, but the matrix has ${columns} columns`;
      throw new Fault(spanOver(line), message, note(span, 'its size is given here'));
    }
    if (numbers[0] !== 0n && numbers[0] !== 1n)
      throw new Fault(line[0].span, 'a row starts with 0 for an equality or 1 for an inequality');
    return { numbers, span: spanOver(line) };
  });
  return { outputs, inputs, locals, parameterCount, rows, span };
}

function readRelation(words: Words, kinds: readonly string[], expected?: number): Relation & Parameters & Located {
  const what = `a relation (${kinds.join(', ')})`;
  const { text, span } = words.next(what);
  if (!kinds.includes(text)) throw new Fault(span, `expected ${what}, not ${quote(text)}`);
  const size = 'the size of a matrix';
  const line = words.line(size);
  const partCount = line.length === 1 ? countOf(line[0], 'the number of parts', MAX_PARTS) : 1;
  if (partCount === 0) throw new Fault(line[0].span, 'a relation needs at least one part');
  const first = readMatrix(words, line.length === 1 ? words.line(size) : line, expected);
  const parts = [first];
  while (parts.length < partCount) {
    const part = readMatrix(words, words.line(size), first.parameterCount);
    if (part.outputs !== first.outputs || part.inputs !== first.inputs)
      throw new Fault(part.span, 'the parts of a union must have equal numbers of outputs and of inputs');
    parts.push(part);
  }
  return { text, span, parts, parameterCount: first.parameterCount };
}

function checkNames(names: readonly Located[], expected: number, noun: string, owner: Located): readonly Located[] {
  if (names.length !== expected)
    throw new Fault(owner.span, `expected the names of ${count(expected, noun)}, but there are ${names.length}`);
  const twice = names.find(({ text }, at) => names.findIndex((other) => other.text === text) < at);
  if (twice) throw new Fault(twice.span, `the ${noun} ${quote(twice.text)} is named twice`);
  return names;
}

function readStatement(words: Words, name: string, parameterCount: number): ScopStatement {
  const what = `the number of relations of ${name}`;
  const head = words.next(what);
  const relations = Array.from({ length: countOf(head, what, MAX_ITEMS) }, () =>
    readRelation(words, STATEMENT_RELATIONS, parameterCount),
  );
  const [domain, scattering] = ['DOMAIN', 'SCATTERING'].map((kind) => {
    const [first, second] = relations.filter(({ text }) => text === kind);
    if (!first) throw new Fault(head.span, `${name} has no ${kind}`);
    if (second) throw new Fault(second.span, `${name} has a second ${kind}`);
    return first;
  });
  const depth = domain.parts[0].outputs;
  for (const relation of relations) {
    const [{ inputs, span }] = relation.parts;
    if (relation === domain && inputs > 0) throw new Fault(span, 'a domain has no inputs');
    if (relation === scattering && inputs !== depth)
      throw new Fault(span, `this has ${count(inputs, 'input')}, but the domain has ${count(depth, 'iterator')}`);
  }
  const extensions = Array.from({ length: words.count(`the number of extensions of ${name}`, MAX_ITEMS) }, () =>
    words.block("an extension, such as '<body>'"),
  );
  const body = extensions.find(({ tag }) => tag.text === '<body>');
  if (!body) return { domain, scattering, iterators: undefined };
  const [amount = body.tag, ...rest] = body.lines.flat();
  const named = countOf(amount, 'the number of iterators', MAX_DIMENSIONS);
  return { domain, scattering, iterators: checkNames(rest.slice(0, named), depth, 'iterator', amount) };
}

/** The file's name comes first, on a line of its own. */
function placeOf({ tag, lines }: ReturnType<Words['block']>): Scop['place'] {
  const numbers = lines.flat().slice(-5);
  if (lines.flat().length < 5)
    throw new Fault(
      tag.span,
      'coordinates are a file, a first line and column, a last line and column, and an indentation',
    );
  const [line, column, lastLine] = numbers.map((word) => Number(integerOf(word)));
  return { line, column, lastLine, span: numbers[0].span };
}

function readScop(words: Words, { span }: Located): Scop {
  words.expect('C', 'as the language');
  const context = readRelation(words, ['CONTEXT']);
  const { parameterCount, parts } = context;
  if (parts[0].outputs + parts[0].inputs > 0) throw new Fault(parts[0].span, 'a context has no outputs or inputs');
  const names = words.count('the flag for the names of parameters', 1) ? words.block("'<strings>'") : undefined;
  if (names && names.tag.text !== '<strings>')
    throw new Fault(names.tag.span, `expected '<strings>', not ${quote(names.tag.text)}`);
  const parameters = names && checkNames(names.lines.flat(), parameterCount, 'parameter', names.tag);
  const statements = Array.from({ length: words.count('the number of statements', MAX_ITEMS) }, (_, at) =>
    readStatement(words, `statement ${at + 1}`, parameterCount),
  );
  let place: Scop['place'];
  while (words.peek()?.text !== '</OpenScop>') {
    const extension = words.block(`an extension or '</OpenScop>' after ${count(statements.length, 'statement')}`);
    if (extension.tag.text === '<coordinates>') place = placeOf(extension);
  }
  words.next("'</OpenScop>'");
  return { context, parameterCount, parameters, statements, place, span };
}

/** Throws a `Fault` at the first thing that is wrong. Other tools write banners between the parts. */
export function readScops(file: SourceFile): Scop[] {
  const words = new Words(file);
  const scops: Scop[] = [];
  while (words.peek()) {
    const word = words.next("'<OpenScop>'");
    if (word.text === '<OpenScop>') scops.push(readScop(words, word));
    else if (isTag(word)) throw new Fault(word.span, `expected '<OpenScop>', not ${quote(word.text)}`);
  }
  if (scops.length === 0) throw new Fault(file.span(0, 0), "this is not OpenScop: it has no '<OpenScop>'");
  return scops;
}
