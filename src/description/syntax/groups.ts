// Parses from the innermost brackets outwards. A group whose inner groups are nodes already is only a few tokens long,
// and a whole port has a few hundred shapes of them. The grammar judges each shape once, and its verdict is kept.
import { tokenParser } from '../../source/parse';
import { LIMITS } from '../limits';
import grammar from './description.compiled';
import { makeList, makeVector, type DescriptionToken, type List, type Syntax } from './tree';

type Part = DescriptionToken | Syntax;

const parseItem = tokenParser<Syntax, Part>(grammar, 'item');
const parseForms = tokenParser<List[], Part>(grammar, 'forms');

/** The terminals of the grammar. */
const [ATOM, LIST, VECTOR, OPENING, OPEN_VECTOR, CLOSE_LIST, CLOSE_VECTOR, STRAY] = [0, 1, 2, 3, 4, 5, 6, 7];

function terminalOf({ type, text }: DescriptionToken): number {
  if (type === 'opening') return OPENING;
  if (type === 'bracket') return text === ')' ? CLOSE_LIST : text === ']' ? CLOSE_VECTOR : OPEN_VECTOR;
  return type === 'stray' ? STRAY : ATOM;
}

/** A trie over sequences of terminals. */
class Shape {
  /** What the grammar makes of this sequence, once it has accepted it. */
  result: 'list' | 'vector' | 'forms' | undefined;
  private readonly longer = new Array<Shape | undefined>(STRAY + 1).fill(undefined);

  followedBy(terminal: number): Shape {
    return (this.longer[terminal] ??= new Shape());
  }
}

const [GROUP_SHAPES, FORM_SHAPES] = [new Shape(), new Shape()];

function nodeOf(shape: Shape, open: Part, items: Syntax[], close: Part): Syntax | undefined {
  if (shape.result) return shape.result === 'list' ? makeList(open, items, close) : makeVector(open, items, close);
  const parsed = parseItem([open, ...items, close]);
  if (!parsed.ok) return undefined;
  shape.result = parsed.result.type as 'list' | 'vector';
  return parsed.result;
}

/** Gives nothing for tokens with a fault, which only a parse of them all can place. */
export function parseByGroups(tokens: readonly DescriptionToken[]): List[] | undefined {
  const parts: Part[] = [];
  const starts: number[] = [];
  const outerShapes: Shape[] = [];
  let shape = FORM_SHAPES;
  let size = 0;
  for (let index = 0; index < tokens.length; index++) {
    let part: Part | undefined = tokens[index];
    let terminal = terminalOf(part);
    if (terminal === OPENING || terminal === OPEN_VECTOR) {
      if (starts.push(size) > LIMITS.nesting) return undefined;
      outerShapes.push(shape);
      shape = GROUP_SHAPES;
    } else if (terminal === CLOSE_LIST || terminal === CLOSE_VECTOR) {
      if (starts.length === 0) return undefined;
      const start = starts.pop()!;
      part = nodeOf(shape.followedBy(terminal), parts[start], parts.slice(start + 1, size) as Syntax[], part);
      if (!part) return undefined;
      terminal = part.type === 'list' ? LIST : VECTOR;
      shape = outerShapes.pop()!;
      size = start;
    }
    parts[size++] = part;
    shape = shape.followedBy(terminal);
  }
  const forms = parts.slice(0, size);
  if (starts.length > 0 || !(shape.result || parseForms(forms).ok)) return undefined;
  shape.result = 'forms';
  return forms as List[];
}
