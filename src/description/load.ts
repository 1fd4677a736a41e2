// The first pass: follows includes and carries out the reader's own directives. Every other form is set aside
// unparsed, so that the pipeline can be read first and its automata built while the patterns are expanded.
import { dirname, isAbsolute, join, resolve } from 'node:path';
import { decode } from '../source/decode';
import { reasonOf } from '../source/disk';
import { SourceFile, type ReadFile, type Span } from '../source/file';
import { Fault, type Reporter } from '../source/reporter';
import { count, quote } from '../source/wording';
import { FORM_FORMATS, PIPELINE_FORMATS } from './directives';
import { defineConditions, defineConstants, defineEnum } from './expand/constants';
import { parseForm, type PendingForm } from './expand/forms';
import { defineIterator, defineIteratorAttribute, defineSubstAttribute } from './expand/iterators';
import { Definitions, type Group } from './expand/scope';
import { LIMITS } from './limits';
import { rejectForeignFile } from './syntax/foreign';
import { tokenize, type Chunk, type Tokenize } from './syntax/lexer';
import { loseNamesOf } from './syntax/parser';
import { asText, expectAtMost, valueOf } from './syntax/shapes';
import type { List } from './syntax/tree';

interface LoadOptions {
  readonly includeDirs: readonly string[];
  readonly readFile: ReadFile;
  /** Stands in for the lexer. */
  readonly tokenize?: Tokenize;
}

export interface Loaded {
  /** Every file read, once each. */
  readonly paths: readonly string[];
  /** Their texts, once for each time that they are read. */
  readonly files: readonly SourceFile[];
  /** The tokens of every form, in reading order. */
  readonly chunks: readonly Chunk[];
  readonly definitions: Definitions;
  readonly pipelineForms: readonly PendingForm[];
  readonly otherForms: readonly PendingForm[];
}

export function load(roots: readonly string[], options: LoadOptions, reporter: Reporter): Loaded {
  const loader = new Loader(options, reporter);
  for (const path of roots) loader.readRoot(path);
  const { paths, files, chunks, definitions, pipelineForms, otherForms } = loader;
  return { paths: [...paths], files, chunks, definitions, pipelineForms, otherForms };
}

class Loader {
  readonly paths = new Set<string>();
  readonly files: SourceFile[] = [];
  readonly chunks: Chunk[] = [];
  readonly definitions = new Definitions();
  readonly pipelineForms: PendingForm[] = [];
  readonly otherForms: PendingForm[] = [];
  /** From the file on the command line to the one being read. */
  private readonly open: SourceFile[] = [];
  private includes = 0;

  constructor(
    private readonly options: LoadOptions,
    private readonly reporter: Reporter,
  ) {}

  readRoot(path: string): void {
    const absent = new SourceFile(path, '');
    const at = absent.span(0, 0);
    this.readOrLose(at, () => {
      this.reporter.addRoot(absent);
      const file = this.fetch(path, at, undefined);
      if (!file) throw new Fault(at, 'there is no such file');
      this.reporter.addRoot(file);
      return file;
    });
  }

  private readOrLose(at: Span, find: () => SourceFile): void {
    const file = this.reporter.attempt(() => {
      const found = find();
      rejectForeignFile(found);
      return found;
    });
    if (file) this.read(file);
    else this.reporter.loseFile(at);
  }

  private fetch(path: string, at: Span, includedAt: Span | undefined): SourceFile | undefined {
    try {
      const content = this.options.readFile(path);
      return content === undefined ? undefined : new SourceFile(path, decode(content), includedAt);
    } catch (error) {
      throw new Fault(at, `cannot read ${quote(path)}: ${reasonOf(error)}`);
    }
  }

  private read(file: SourceFile): void {
    const { definitions, reporter } = this;
    this.paths.add(file.path);
    this.files.push(file);
    this.open.push(file);
    for (const chunk of (this.options.tokenize ?? tokenize)(file, reporter)) {
      this.chunks.push(chunk);
      if (FORM_FORMATS.has(chunk.directive)) {
        const forms = PIPELINE_FORMATS.has(chunk.directive) ? this.pipelineForms : this.otherForms;
        forms.push({ chunk, scope: definitions.now() });
        continue;
      }
      const form = parseForm(chunk, reporter);
      const isDone = form && reporter.attempt(() => (this.carryOut(form), true));
      if (!isDone && chunk.directive === 'include') reporter.loseFile(chunk.tokens[0]);
      else if (form && !isDone) loseNamesOf(chunk, reporter);
    }
    this.open.pop();
  }

  private carryOut(form: List): void {
    const { definitions, reporter } = this;
    const directive = form.head!.text;
    const [, group, kind] = directive.split('_');
    if (directive === 'include') this.include(form);
    else if (directive === 'define_constants') defineConstants(form, definitions, reporter);
    else if (directive === 'define_conditions') defineConditions(form, definitions, reporter);
    else if (directive.endsWith('_enum')) defineEnum(form, definitions, reporter);
    else if (group === 'subst') defineSubstAttribute(form, definitions, reporter);
    else if (kind === 'iterator') defineIterator(form, group as Group, definitions, reporter);
    else defineIteratorAttribute(form, group as Group, definitions, reporter);
  }

  private include(form: List): void {
    expectAtMost(form, 1);
    const at = asText(form.items[0], form);
    this.readOrLose(at, () => {
      if (++this.includes > LIMITS.includes)
        throw new Fault(at, `this passes the limit of ${count(LIMITS.includes, 'include')}`);
      const file = this.find(valueOf(at), at);
      if (this.open.some(({ path }) => resolve(path) === resolve(file.path))) {
        throw new Fault(at, `${quote(valueOf(at))} includes itself`);
      }
      if (this.open.length > LIMITS.includeDepth)
        throw new Fault(at, `includes nest deeper than the limit of ${LIMITS.includeDepth}`);
      return file;
    });
  }

  /** GCC's order of search, and then the folder of the including file, where GCC does not look. */
  private find(name: string, at: Span): SourceFile {
    const folders = [...new Set([...this.options.includeDirs, dirname(this.open[0].path), dirname(at.file.path)])];
    for (const path of isAbsolute(name) ? [name] : folders.map((folder) => join(folder, name))) {
      const file = this.fetch(path, at, at);
      if (file) return file;
    }
    const searched = isAbsolute(name) ? '' : ` in ${folders.map(quote).join(' or ')}; -I adds a folder`;
    throw new Fault(at, `cannot find ${quote(name)}${searched}`);
  }
}
