import type { SourceFile } from '../../source/file';
import type { Token } from './token';

const FIELDS = 4;

/** Holds tokens as numbers, since a million objects would cost more to collect than to parse. */
export class TokenList {
  length = 0;
  private numbers = new Int32Array(1024 * FIELDS);
  private readonly spellings: Pick<Token, 'kind' | 'text'>[] = [];
  private readonly spellingIndex = new Map<string, number>();
  private readonly files: SourceFile[] = [];

  /** A text always has the same kind. */
  add(kind: Token['kind'], text: string, file: SourceFile, start: number, end: number): void {
    let spelling = this.spellingIndex.get(text);
    if (spelling === undefined) this.spellingIndex.set(text, (spelling = this.spellings.push({ kind, text }) - 1));
    if (this.files[this.files.length - 1] !== file) this.files.push(file);
    const at = this.length++ * FIELDS;
    if (at === this.numbers.length) {
      const larger = new Int32Array(at * 2);
      larger.set(this.numbers);
      this.numbers = larger;
    }
    const { numbers } = this;
    numbers[at] = spelling;
    numbers[at + 1] = this.files.length - 1;
    numbers[at + 2] = start;
    numbers[at + 3] = end;
  }

  /** Beyond either end, the token at that end. */
  at(index: number): Token {
    const { numbers } = this;
    const at = Math.max(0, Math.min(index, this.length - 1)) * FIELDS;
    const { kind, text } = this.spellings[numbers[at]];
    return { kind, text, file: this.files[numbers[at + 1]], start: numbers[at + 2], end: numbers[at + 3] };
  }
}
