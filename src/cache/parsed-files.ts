// The forms of a file, parsed once for each text that it has had.
import { PIPELINE_FORMATS } from '../description/directives';
import { tokenize, type Chunk, type Tokenize } from '../description/syntax/lexer';
import { parseChunk } from '../description/syntax/parser';
import type { DescriptionToken, List } from '../description/syntax/tree';
import type { SourceFile } from '../source/file';
import { Reporter } from '../source/reporter';
import { hashOf } from './hash';
import type { Store } from './store';
import { packTrees, unpackTrees } from './trees';

/** `offset` is that of its trees. A form that does not parse has none, and is parsed again for its messages. */
type Place = readonly [directive: string, start: number, end: number, offset: number | undefined];

interface ParsedFile {
  readonly places: readonly Place[];
  readonly trees: Int32Array;
}

/** An insn without a name is named after its file and line. This errs towards taking one for such. */
const MAY_BE_NAMED_BY_PLACE = /^(?!\(\w+\s+"[\w*@<])/;

function parseFile(file: SourceFile): ParsedFile {
  const reporter = new Reporter();
  const numbers: number[] = [];
  const places = tokenize(file, reporter).map((chunk): Place => {
    const [errorsBefore, offset] = [reporter.errorCount, numbers.length];
    packTrees(parseChunk(chunk, reporter), numbers);
    const isSound = reporter.errorCount === errorsBefore;
    return [chunk.directive, chunk.tokens[0].start, chunk.tokens.at(-1)!.end, isSound ? offset : undefined];
  });
  return { places, trees: Int32Array.from(numbers) };
}

/** Costs nothing until it is looked into. */
class KeptChunk implements Chunk {
  readonly directive: string;
  private cut: DescriptionToken[] | undefined;

  constructor(
    private readonly file: SourceFile,
    private readonly place: Place,
    private readonly trees: Int32Array,
  ) {
    this.directive = place[0];
  }

  get tokens(): DescriptionToken[] {
    const [, start, end] = this.place;
    return (this.cut ??= tokenize(this.file, new Reporter(), start, end)[0].tokens);
  }

  parsed(): List[] | undefined {
    const offset = this.place[3];
    return offset === undefined ? undefined : unpackTrees(this.file, this.trees, offset);
  }
}

/** Stands in for the lexer during one load. It drops the lexer's warnings, which `generate` does not show. */
export class ParsedFiles {
  private readonly patternTexts: string[] = [];

  constructor(private readonly store: Store) {}

  readonly tokenize: Tokenize = (file) => this.chunksOf(file);

  /** Stands for all that was loaded but the pipeline, the comments between forms, and the division into files. */
  keyOfPatterns(): string {
    return hashOf(this.patternTexts.map(({ length }) => length).join(), this.patternTexts.join(''));
  }

  /** A generator, so that the forms of an included file are noted at the place of the include. */
  private *chunksOf(file: SourceFile): Generator<Chunk> {
    const key = hashOf(file.text);
    let parsed = this.store.get<ParsedFile>('file', key);
    if (!parsed) this.store.put('file', key, (parsed = parseFile(file)));
    for (const place of parsed.places) {
      this.note(file, place);
      yield new KeptChunk(file, place, parsed.trees);
    }
  }

  private note(file: SourceFile, [directive, start, end]: Place): void {
    if (directive === 'include' || PIPELINE_FORMATS.has(directive)) return;
    const text = file.text.slice(start, end);
    this.patternTexts.push(text);
    if (directive.startsWith('define_insn') && MAY_BE_NAMED_BY_PLACE.test(text))
      this.patternTexts.push(`${file.path}:${file.position(start).line}`);
  }
}
