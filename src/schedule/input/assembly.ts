// Reads assembly as a person types it, by matching it against the output templates of a description.
import type { SourceFile } from '../../source/file';
import { note, type Note, type Reporter } from '../../source/reporter';
import { count, formatNumber, quote } from '../../source/wording';
import type { Target } from '../../target/target';
import type { Piece, Program } from '../program';
import { isLocalReference, UNKNOWN, type Value } from './assembly-expressions';
import { Explainer } from './assembly-faults';
import { Macros } from './assembly-macros';
import { Matcher, type Meaning } from './assembly-match';
import { scan, type Statement } from './assembly-statements';
import { assignmentOf, Labels, spanOf } from './assembly-symbols';
import { mnemonicOf, tokenize, type Token } from './assembly-tokens';

/** What all statements with the same text share. */
interface Instruction {
  readonly meaning: Meaning | undefined;
  readonly display: string;
  /** Its references to numeric labels and to `.`, which mean something else in each place. */
  readonly relative: readonly Token[];
}

/** With this many templates in C and no registers declared, a description is a compiler's own. */
const MANY_CODE_TEMPLATES = 5;
/** With more failures than this, and more than successes, the file is for another machine. */
const FEW_FAILURES = 10;

/** Whether GCC wrote this assembly. */
export function looksCompiled(text: string): boolean {
  if (/^[ \t]*\.ident[ \t]+"GCC:/m.test(text) || /^\S{1,2} ?GNU C\S* .*version/m.test(text)) return true;
  return /^[ \t]*\.file[ \t]+"[^"\n]*\.(?:c|i|cc|cpp|cxx|ii)"/m.test(text) && /^[.$]?L(?:FB)?\d+(?::| =)/m.test(text);
}

export function readAssembly(file: SourceFile, target: Target, reporter: Reporter): Program {
  return { pieces: new AssemblyReader(file, target, reporter).read(), isCompiled: false };
}

class AssemblyReader {
  private readonly matcher: Matcher;
  private readonly statements: readonly Statement[];
  private readonly labels: Labels;
  private readonly macros = new Macros();
  private readonly instructions = new Map<string, Instruction>();
  /** Constants that a macro or a conditional block sets, so that their value is never known. */
  private readonly unsettled = new Set<string>();
  /** Kept so that a failure is explained with the constants that stood at its line. */
  private readonly assignments: { start: number; name: string; value: Value }[] = [];
  private readonly pieces: Piece[] = [];
  private readonly failures: Statement[] = [];
  private comments: string[] = [];
  private insnCount = 0;
  private lastInsnLine = 0;
  private lastSpareUid: number;
  private hasOpaqueCode = false;

  constructor(
    private readonly file: SourceFile,
    private readonly target: Target,
    private readonly reporter: Reporter,
  ) {
    this.matcher = new Matcher(target);
    const { byMnemonic, addresses } = this.matcher.forms;
    const forms = [...byMnemonic.values(), ...addresses.values()].flat();
    const { statements, unclosedComment } = scan(file.text, {
      hasHashOperands: forms.some(({ parts }) => parts.includes('#')),
      isPreprocessed: /\.(S|sx)$/.test(file.path),
    });
    if (unclosedComment !== undefined) {
      reporter.error(file.span(unclosedComment, unclosedComment + 2), "this comment has no '*/'");
    }
    this.statements = statements;
    this.labels = new Labels(statements, file, reporter);
    this.lastSpareUid = statements.findLast(({ kind }) => kind !== 'comment')?.lineNumber ?? 0;
  }

  read(): Piece[] {
    if (this.refusesTarget()) return [];
    for (const statement of this.statements) this.add(statement);
    this.flushComments();
    for (const { statement, closer } of this.macros.open) {
      this.error(statement, `${quote(mnemonicOf(statement.text))} has no ${quote(closer)}`);
    }
    for (const statement of this.macros.strayClosers) this.error(statement, `${quote(statement.text)} closes nothing`);
    this.reportFailures();
    return this.pieces;
  }

  /** A port's few plain templates could match by luck, with registers that overlap in ways we cannot know. */
  private refusesTarget(): boolean {
    const { forms, reader } = this.matcher;
    const isPort = forms.printedByCode >= MANY_CODE_TEMPLATES && !reader.registers.areDeclared;
    const first = this.statements.find(({ kind, text }) => kind === 'code' && text[0] !== '.');
    if (!first || (forms.byMnemonic.size > 0 && !isPort)) return false;
    const reason = forms.printedByCode > 0 ? 'prints its instructions with C code' : 'has no output templates';
    const remedy =
      forms.printedByCode > 0
        ? "give the output of 'gcc -S -dP' instead"
        : 'give a list of reservation names and registers instead';
    this.error(first, `plain assembly cannot be read for ${quote(this.target.name)}, which ${reason}; ${remedy}`);
    return true;
  }

  private add(statement: Statement): void {
    const { kind, text, source: line } = statement;
    const assignment = kind === 'code' ? assignmentOf(text) : undefined;
    if (this.macros.hides(statement)) {
      if (assignment) this.unsettled.add(assignment.name);
      if (assignment) this.assign(statement, assignment.name, '');
      this.addOpaque(statement);
    } else if (kind === 'comment') for (const part of line.split('\n')) this.comments.push(part);
    else if (kind === 'label') {
      this.labels.define(statement);
      this.push({ kind: 'label', name: text, line });
    } else if (assignment) {
      this.assign(statement, assignment.name, assignment.expression);
      this.push({ kind: 'directive', name: /^\.\w+(?=\s+[^\s=])/.exec(text)?.[0].toLowerCase() ?? '.set', line });
    } else if (text[0] === '.') this.push({ kind: 'directive', name: mnemonicOf(text).toLowerCase(), line });
    else this.addInsn(statement);
  }

  private addOpaque(statement: Statement): void {
    if (!this.hasOpaqueCode) {
      const message = 'macros, conditions and includes are not expanded; their lines stay in place and are not timed';
      this.reporter.warning('unexpanded-assembly', spanOf(this.file, statement), message);
    }
    this.hasOpaqueCode = true;
    this.push({ kind: 'opaque', line: statement.source });
  }

  private assign({ start }: Statement, name: string, expression: string): void {
    const { reader } = this.matcher;
    const tokens = tokenize(expression);
    const read = this.unsettled.has(name) ? undefined : reader.expression(tokens, 0, { isSymbol: () => true });
    const value = read?.next === tokens.length ? read.value : UNKNOWN;
    // `NAME = .` makes a label.
    const defined = value.symbol === '.' ? { symbol: name, offset: 0n } : value;
    reader.constants.set(name, defined);
    this.assignments.push({ start, name, value: defined });
    if (this.instructions.size > 0) this.instructions.clear();
  }

  private addInsn(statement: Statement): void {
    const { text, source, lineNumber, start } = statement;
    const { meaning, display, relative } = this.instructions.get(text) ?? this.instructionOf(text);
    for (const token of relative) {
      if (token.text !== '.') this.labels.checkLocal(token.text, start + token.start);
      else if (meaning?.kind !== 'jump') {
        const span = this.file.span(start + token.start, start + token.start + 1);
        return this.reporter.error(span, "an address counted from '.' changes when instructions move; use a label");
      }
    }
    if (!meaning) return void this.failures.push(statement);

    let lines = source.includes('\n') ? source.split('\n') : [source];
    if (this.comments.length > 0) [lines, this.comments] = [this.comments.concat(lines), []];
    const uid = lineNumber === this.lastInsnLine ? ++this.lastSpareUid : lineNumber;
    this.lastInsnLine = lineNumber;
    this.insnCount++;
    const { pattern, recognized, reservation, kind, isBarrier } = meaning;
    const span = spanOf(this.file, statement);
    const insn = { uid, kind, text: display, lines, span, pattern, recognized, reservation, isBarrier };
    this.pieces.push({ kind: 'insn', insn });
  }

  private instructionOf(text: string): Instruction {
    const mnemonic = mnemonicOf(text);
    const forms = this.matcher.forms.byMnemonic.get(mnemonic.toLowerCase());
    const tokens = tokenize(text, mnemonic.length);
    const instruction = {
      meaning: forms && this.matcher.match(forms, tokens, this.labels.has),
      display: text.replace(/\s+/g, ' '),
      relative: tokens.filter(({ kind, text }) => text === '.' || (kind === 'number' && isLocalReference(text))),
    };
    this.instructions.set(text, instruction);
    return instruction;
  }

  private reportFailures(): void {
    const { failures, insnCount, file } = this;
    if (failures.length > FEW_FAILURES && failures.length > insnCount) {
      const share = `${formatNumber(failures.length)} of ${count(failures.length + insnCount, 'instruction')}`;
      const message = `${share} match no template of ${quote(this.target.name)}, starting with this one`;
      return this.error(failures[0], `${message}; is the file for another target?`);
    }
    const explainer = new Explainer(this.matcher, this.reporter, this.labels.has);
    const { constants } = this.matcher.reader;
    const pending = this.assignments.toReversed();
    constants.clear();
    for (const statement of failures) {
      while (pending.length > 0 && pending.at(-1)!.start < statement.start) {
        const { name, value } = pending.pop()!;
        constants.set(name, value);
      }
      explainer.explain(statement.text, spanOf(file, statement), this.hints(statement));
    }
  }

  private hints(statement: Statement): Note[] {
    const { include } = this.macros;
    const span = spanOf(this.file, statement);
    const { byMnemonic, printedByCode } = this.matcher.forms;
    if (statement.followsSemicolon) return [note(span, "';' separates instructions; a comment starts with '#'")];
    if (include) return [note(spanOf(this.file, include), 'the macros and constants of this file are not read')];
    const mayBeCode = printedByCode > 0 && !byMnemonic.has(mnemonicOf(statement.text).toLowerCase());
    return mayBeCode ? [note(span, 'an insn whose template is C code cannot be typed')] : [];
  }

  private push(piece: Piece): void {
    this.flushComments();
    this.pieces.push(piece);
  }

  private flushComments(): void {
    for (const line of this.comments) this.pieces.push({ kind: 'comment', line });
    this.comments = [];
  }

  private error(statement: Statement, message: string): void {
    this.reporter.error(spanOf(this.file, statement), message);
  }
}
