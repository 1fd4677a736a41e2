// Reads RTL as GCC prints it. A dump is several lines an insn, with C expressions in its brackets that no grammar of
// ours covers, so this is a plain scanner that skips what it does not need.
import { CODES } from '../../rtl/codes';
import type { Rtl, RtlField } from '../../runtime/rtl';
import { interned } from '../../runtime/stored-rtl';
import type { SourceFile } from '../../source/file';
import { Fault } from '../../source/reporter';
import { closest, quote } from '../../source/wording';

const MAX_DEPTH = 500;
/** The expressions that `repeated` may add to one pattern. */
const MAX_REPEATED = 10_000;
const NEWLINE = 10;

const HEAD = /\(\s*(\w+)((?:\/\w)*)(?::(\w+))?/y;
const LEAF = /\((?:reg|const_int)[^()"\n]*\)/y;
const WORD = /[^\s()[\]"]+/y;
const SPACE = /(?:\s|;.*)*/y;
const MEMORY_END = / A\d+(?: AS\d+)?\](?=\s*\))/g;

interface Head extends Pick<Rtl, 'code' | 'mode' | 'flags'> {
  readonly format: string | undefined;
}

export class RtlReader {
  readonly text: string;
  at = 0;
  /** The expressions of the pattern so far: those written, and those that `repeated` adds. */
  private written = 0;
  private repeated = 0;
  /** Registers and constants are most of a dump, and the same few hundred. */
  private readonly leaves = new Map<string, Rtl>();
  private readonly heads = new Map<string, Head>();

  /** `constant` gives the number behind a name, such as that of an unspec. */
  constructor(
    private readonly file: SourceFile,
    private readonly constant: (name: string) => number | undefined,
    /** A compiler may be newer than our table of codes, but a person has more likely mistyped one. */
    private readonly trustsCodes: boolean,
    /** What each line starts with, where the RTL is in comments. */
    private readonly lineMark = '',
  ) {
    this.text = file.text;
  }

  fault(offset: number, message: string): Fault {
    return new Fault(this.file.span(offset, offset + 1), message);
  }

  /** Skips space and comments, and gives the next character. */
  peek(): string | undefined {
    const { text, lineMark } = this;
    let { at } = this;
    for (let code = text.charCodeAt(at); code <= 32; code = text.charCodeAt(at)) {
      at += code === NEWLINE && text.startsWith(lineMark, at + 1) ? 1 + lineMark.length : 1;
    }
    this.at = at;
    if (text[at] === ';' && lineMark === '') this.match(SPACE);
    return text[this.at];
  }

  match(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.text);
    if (found) this.at = pattern.lastIndex;
    return found;
  }

  expression(depth = 0): Rtl {
    if (depth === 0) this.written = this.repeated = 0;
    this.written++;
    this.peek();
    LEAF.lastIndex = this.at;
    if (!LEAF.test(this.text)) return this.newExpression(depth);
    const written = this.text.slice(this.at, LEAF.lastIndex);
    let leaf = this.leaves.get(written);
    if (leaf) this.at += written.length;
    else this.leaves.set(written, (leaf = this.newExpression(depth)));
    return leaf;
  }

  private newExpression(depth: number): Rtl {
    const start = this.at;
    const head = this.head();
    if (!head) throw this.fault(start, "expected an expression such as '(reg:SI 1)'");
    if (depth > MAX_DEPTH) throw this.fault(start, `expressions nest deeper than the limit of ${MAX_DEPTH}`);
    const { code, mode, flags, format } = head;
    let fields: RtlField[] = [];
    if (format === undefined && !this.trustsCodes) {
      const meant = closest(code, CODES.keys());
      throw this.fault(start + 1, `unknown rtx code ${quote(code)}${meant ? `; did you mean ${quote(meant)}?` : ''}`);
    }
    if (format === undefined) this.unknownFields(fields, depth);
    else if (code === 'label_ref' && this.peek() !== '(') fields.push(this.label());
    else {
      // Of exact length, since `push` would reserve room for many more.
      fields = Array<RtlField>(format.length);
      for (let index = 0; index < format.length; index++) fields[index] = this.field(format[index], code, depth);
    }
    const remark = this.remark(code, start);
    return { code, mode, fields, flags, remark };
  }

  private head(): Head | undefined {
    HEAD.lastIndex = this.at;
    if (!HEAD.test(this.text)) return undefined;
    const written = this.text.slice(this.at, HEAD.lastIndex);
    let head = this.heads.get(written);
    if (head) this.at += written.length;
    else {
      const [, code, slashes, mode = 'VOID'] = this.match(HEAD)!;
      head = {
        code: interned(code),
        mode: interned(mode),
        flags: slashes.replaceAll('/', ''),
        format: CODES.get(code)?.format,
      };
      this.heads.set(written, head);
    }
    return head;
  }

  /** Moves past the `)` that closes the list opened at `start`. */
  skipToClose(start: number): void {
    const { text } = this;
    for (let depth = 0; this.at < text.length; this.at++) {
      const character = text[this.at];
      if (character === '"') {
        this.match(/"(?:[^"\\\n]|\\.)*(?=")/y);
      } else if (character === '(' || character === '[') depth++;
      else if (character === ']' || (character === ')' && depth > 0)) depth--;
      else if (character === ')') return void this.at++;
    }
    throw this.fault(start, "this '(' is never closed");
  }

  private field(letter: string, code: string, depth: number): RtlField {
    const next = this.peek();
    if (next === ')') throw this.fault(this.at, `${quote(code)} takes more fields than this`);
    if (letter === 'e') return this.expression(depth + 1);
    if (letter === 'E' || letter === 'V') return this.vector(depth + 1);
    if (letter === 's') {
      const found = this.match(/\("([^]*?)"\)|"((?:[^"\\]|\\.)*)"/y);
      if (found) return found[1] ?? found[2];
      throw this.fault(this.at, `expected a string in ${quote(code)}`);
    }
    return this.integer(letter, code);
  }

  private integer(letter: string, code: string): number | bigint {
    const start = this.at;
    // An offset that depends on the vector length is printed as a polynomial.
    const word = this.match(WORD)?.[0] ?? this.match(/\[(\d+)[^\]]*\]/y)?.[1] ?? '';
    if (/^-?\d+$|^0x[\da-f]+$/i.test(word) && !(code === 'reg' && word[0] === '-')) {
      const [number, bits] = [BigInt(word), letter === 'w' ? 64 : 32];
      if (code !== 'const_wide_int' && BigInt.asIntN(bits + 1, number) !== number)
        throw this.fault(start, `this number does not fit the ${bits} bits that ${quote(code)} has for it`);
      return letter === 'w' ? number : Number(word);
    }
    const value = this.constant(word);
    if (value !== undefined) return letter === 'w' ? BigInt(value) : value;
    // The last field of inline assembly is its place in the source.
    if (code.startsWith('asm_') || (this.trustsCodes && code.startsWith('unspec'))) return -1;
    throw this.fault(start, `expected a number or one of the description's constants in ${quote(code)}`);
  }

  private vector(depth: number): Rtl[] {
    if (this.peek() !== '[') throw this.fault(this.at, "expected '['");
    const start = this.at++;
    const elements: Rtl[] = [];
    let lastSize = 0;
    for (let next = this.peek(); next !== ']'; next = this.peek()) {
      if (next === undefined || next === ')') throw this.fault(start, "this '[' is never closed");
      const repeat = next === 'r' && elements.length > 0 && this.match(/repeated x(\d+)/y);
      if (!repeat) {
        const before = this.written + this.repeated;
        elements.push(this.expression(depth));
        lastSize = this.written + this.repeated - before;
        continue;
      }
      const copies = Math.max(Number(repeat[1]) - 1, 0);
      if ((this.repeated += copies * lastSize) > MAX_REPEATED)
        throw this.fault(repeat.index, `repeats add more than the limit of ${MAX_REPEATED} expressions`);
      for (let copy = 0; copy < copies; copy++) elements.push(elements.at(-1)!);
    }
    this.at++;
    return elements;
  }

  private label(): Rtl {
    const uid = Number(this.match(/\[?(\d+)(?: deleted\])?/y)?.[1] ?? -1);
    return { code: 'code_label', mode: 'VOID', fields: [uid] };
  }

  private unknownFields(fields: RtlField[], depth: number): void {
    for (
      let next = this.peek();
      next === '(' || /^\[\s*\(/.test(this.text.slice(this.at, this.at + 80));
      next = this.peek()
    ) {
      fields.push(next === '(' ? this.expression(depth + 1) : this.vector(depth + 1));
    }
  }

  /** Reads what follows the fields, up to and including the `)`. */
  private remark(code: string, start: number): string | undefined {
    const next = this.peek();
    const from = this.at;
    if (next === ')') return void this.at++;
    if (next === undefined) throw this.fault(start, "this '(' is never closed");
    if (next === '(') throw this.fault(from, `${quote(code)} takes fewer fields; check the parentheses before this`);

    // Names of C's may hold any bracket, so these two are ended by their last words.
    const end =
      code === 'mem' && next === '['
        ? this.memoryEnd()
        : code === 'symbol_ref'
          ? /^[^\n<)]*<[^\n]*?>(?=\))/.exec(this.text.slice(from, from + 2000))?.[0].length
          : 0;
    this.at += end ?? 0;
    const name = code === 'reg' && next !== '[' ? this.match(WORD)?.[0] : undefined;
    this.skipToClose(start);
    if (code === 'mem')
      return this.text
        .slice(from + 1, this.at - 1)
        .trimEnd()
        .slice(0, -1);
    return code === 'const_double' || code === 'const_poly_int' ? this.text.slice(from, this.at - 1) : name;
  }

  /** How far the attributes of a `mem` reach, if they end on this line as the compiler's do. */
  private memoryEnd(): number | undefined {
    const lineEnd = this.text.indexOf('\n', this.at);
    const line = this.text.slice(this.at, lineEnd < 0 ? undefined : lineEnd);
    MEMORY_END.lastIndex = 0;
    return this.trustsCodes && MEMORY_END.test(line) ? MEMORY_END.lastIndex : undefined;
  }
}
