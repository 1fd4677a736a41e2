// Where the forms of a file stand. With that known, only those that are wanted need be cut into tokens.
import { PIPELINE_FORMATS } from '../description/directives';
import { tokenize, type Chunk, type Tokenize } from '../description/syntax/lexer';
import type { DescriptionToken } from '../description/syntax/tree';
import type { SourceFile } from '../source/file';
import type { Reporter } from '../source/reporter';
import { hashOf } from './hash';
import type { Store } from './store';

type Outline = readonly (readonly [directive: string, start: number, end: number])[];

/** An insn without a name is named after its file and line. This errs towards taking one for such. */
const MAY_BE_NAMED_BY_PLACE = /^(?!\(\w+\s+"[\w*@<])/;

function lazyChunk(file: SourceFile, [directive, start, end]: Outline[number], reporter: Reporter): Chunk {
  let tokens: DescriptionToken[] | undefined;
  return {
    directive,
    get tokens(): DescriptionToken[] {
      return (tokens ??= tokenize(file, reporter, start, end)[0].tokens);
    },
  };
}

/** Stands in for the lexer during one load. The lexer's warnings are lost for forms that nobody looks into. */
export class Outliner {
  private readonly patternTexts: string[] = [];

  constructor(private readonly store: Store) {}

  readonly tokenize: Tokenize = (file, reporter) => this.chunksOf(file, reporter);

  /** Stands for all that was loaded but the pipeline, comments between forms, and the division into files. */
  keyOfPatterns(): string {
    return hashOf(this.patternTexts.map(({ length }) => length).join(), this.patternTexts.join(''));
  }

  /** A generator, so that the forms of an included file are noted at the place of the include. */
  private *chunksOf(file: SourceFile, reporter: Reporter): Generator<Chunk> {
    let outline = this.store.get<Outline>('outline', file.text);
    const chunks = outline?.map((place) => lazyChunk(file, place, reporter)) ?? tokenize(file, reporter);
    if (!outline) {
      outline = chunks.map(({ directive, tokens }) => [directive, tokens[0].start, tokens.at(-1)!.end]);
      this.store.put('outline', file.text, outline);
    }
    for (const [index, place] of outline.entries()) {
      this.note(file, place);
      yield chunks[index];
    }
  }

  private note(file: SourceFile, [directive, start, end]: Outline[number]): void {
    if (directive === 'include' || PIPELINE_FORMATS.has(directive)) return;
    const text = file.text.slice(start, end);
    this.patternTexts.push(text);
    if (directive.startsWith('define_insn') && MAY_BE_NAMED_BY_PLACE.test(text))
      this.patternTexts.push(`${file.path}:${file.position(start).line}`);
  }
}
