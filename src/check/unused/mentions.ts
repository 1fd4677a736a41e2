// Where names stand in a description. It goes by tokens, so that a name counts wherever it is written: in a form that
// is faulty or dropped, in an iterator's values, or in C. Comments do not count.
import type { Description } from '../../description/description';
import { tokenize, type Chunk } from '../../description/syntax/lexer';
import { headOf } from '../../description/syntax/tree';
import { SourceFile, type Span } from '../../source/file';
import { Reporter } from '../../source/reporter';
import { CNames } from '../c-names';
import type { Subject, Surroundings } from '../subject';

export interface Mentions {
  readonly defined: ReadonlySet<string>;
  /** Outside strings and blocks, but for the name that a form defines. */
  readonly words: ReadonlySet<string>;
  /** Strings and blocks as they are written, but for the name that a form defines. */
  readonly text: string;
  /** The identifiers in that text. */
  readonly cNames: CNames;
  /** The attributes that an expression tests or sets. */
  readonly attributes: ReadonlySet<string>;
}

const NAMES_ITSELF_FIRST = /^define_(?:\w+_iterator|\w*attr|\w*enum)$/;
const NAMES_AN_ATTRIBUTE = /^(?:attr|eq_attr|set_attr|set_attr_alternative)$/;

const ofDescriptions = new WeakMap<Description, Mentions>();
const ofSurroundings = new WeakMap<Surroundings, Mentions[]>();

export function mentionsIn(description: Description): Mentions {
  if (!ofDescriptions.has(description)) ofDescriptions.set(description, gather(description.chunks));
  return ofDescriptions.get(description)!;
}

/**
 * Tells whether the description uses a name, by what `usesIn` makes of its mentions. Failing that, a `.md` file beside
 * it may, unless that has a definition of its own.
 */
export function testOfUse<Item extends { readonly name: string; readonly span: Span }>(
  { description, surroundings }: Subject,
  usesIn: (mentions: Mentions) => (item: Item) => boolean,
): (item: Item) => boolean {
  const isUsedHere = usesIn(mentionsIn(description));
  let others: { defined: ReadonlySet<string>; uses: (item: Item) => boolean }[] | undefined;
  return (item) => {
    if (isUsedHere(item)) return true;
    others ??= (surroundings ? mentionsAround(surroundings) : []).map((one) => ({ ...one, uses: usesIn(one) }));
    return others.some(({ defined, uses }) => !defined.has(writtenName(item)) && uses(item));
  };
}

/** A name that is also a constant's is kept as the constant's value, but forms still spell it as it was written. */
export const writtenName = ({ span: { file, start, end } }: { readonly span: Span }): string =>
  unquoted(file.text.slice(start, end));

const unquoted = (text: string): string => text.replaceAll('"', '');

function mentionsAround(surroundings: Surroundings): Mentions[] {
  if (!ofSurroundings.has(surroundings)) {
    const texts = [...surroundings.otherDescriptions()].filter((text) => /^\(define_/m.test(text));
    ofSurroundings.set(
      surroundings,
      texts.map((text) => gather(tokenize(new SourceFile('', text), new Reporter()))),
    );
  }
  return ofSurroundings.get(surroundings)!;
}

function gather(chunks: readonly Chunk[]): Mentions {
  const defined = new Set<string>();
  const words = new Set<string>();
  const openings = new Set<string>();
  const attributes = new Set<string>();
  const texts: string[] = [];
  for (const { directive, tokens } of chunks) {
    const isOfConstants = /^define_(?:constants|(?:c_)?enum)$/.test(directive);
    const namesItself = NAMES_ITSELF_FIRST.test(directive);
    for (let index = 1; index < tokens.length; index++) {
      const token = tokens[index];
      if (namesItself && index === 1) defined.add(unquoted(token.text));
      else if (token.type === 'string' || token.type === 'block') texts.push(token.text);
      else if (token.type === 'word') {
        // Among constants, only the second word of a `(NAME VALUE)` is a use.
        const isUse = !isOfConstants || (index > 1 && tokens[index - 1].type === 'opening');
        (isUse ? words : defined).add(token.text);
      } else if (token.type === 'opening' && isOfConstants) defined.add(headOf(token));
      else if (token.type === 'opening') {
        openings.add(token.text);
        if (token.text.includes('attr') && NAMES_AN_ATTRIBUTE.test(headOf(token)))
          attributes.add(unquoted(tokens.at(index + 1)?.text ?? ''));
      }
    }
  }
  for (const opening of openings) for (const [word] of opening.matchAll(/(?:<[^<>]*>|[^\s(:/])+/g)) words.add(word);
  const text = texts.join('\n');
  return { defined, words, text, cNames: new CNames([text]), attributes };
}
