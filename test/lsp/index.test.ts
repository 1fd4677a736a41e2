import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { tokenize } from '../../src/description/syntax/lexer';
import { parseChunk } from '../../src/description/syntax/parser';
import { Document } from '../../src/lsp/document';
import { complete } from '../../src/lsp/features/completion';
import { describe as describeSite } from '../../src/lsp/features/hover';
import { referencesTo } from '../../src/lsp/features/navigation';
import { outlineOf } from '../../src/lsp/features/outline';
import { Names } from '../../src/lsp/index/names';
import { SourceFile } from '../../src/source/file';
import { Reporter } from '../../src/source/reporter';

const TEXT = ['vliw/vliw.md', 'vliw/pipeline.md', 'rv64/moves.md']
  .map((name) => readFileSync(join(__dirname, '../../md', name), 'utf8').slice(0, 2500))
  .map((text) => text.slice(0, text.lastIndexOf('\n(') + 1))
  .join('');

const edits = fc.array(
  fc.record({
    at: fc.noBias(fc.nat(TEXT.length)),
    removed: fc.constantFrom(0, 0, 1, 3, 200),
    added: fc.constantFrom('', ...'"(){}[];<:\\\n', '/*', '*/', '\n(define_insn ', '(include "a")'),
  }),
  { minLength: 1, maxLength: 6 },
);

function forEachVersion(check: (document: Document, offset: number) => void): void {
  const property = fc.property(edits, (series) => {
    let document = new Document('a.md', TEXT);
    for (const { at, removed, added } of series) {
      const { text, forms } = document;
      expect(forms.length).toBeGreaterThan(0);
      document = new Document('a.md', text.slice(0, at) + added + text.slice(at + removed), document);
      check(document, Math.min(at + added.length, document.text.length));
    }
  });
  fc.assert(property, { seed: 5, numRuns: 100 });
}

test('after any edits, the index has the forms and syntax errors of a fresh reading', () => {
  forEachVersion(({ text, forms, syntaxErrors }) => {
    const reporter = new Reporter();
    const chunks = tokenize(new SourceFile('a.md', text), new Reporter());
    for (const chunk of chunks) parseChunk(chunk, reporter);
    expect(forms.map(({ start }) => start)).toEqual(chunks.map(({ tokens }) => tokens[0].start));
    expect(syntaxErrors).toEqual(reporter.finish());
  });
});

test('after any edits, every request is answered, with places inside the text', () => {
  forEachVersion((document, offset) => {
    const names = new Names([document]);
    const site = names.siteAt(document, offset);
    if (site) describeSite(site, names);
    for (const { start, mention } of site ? referencesTo(site, names, true) : [])
      expect(document.text.slice(start + mention.start, start + mention.end)).toBe(mention.name);
    for (const { label } of complete(document, offset, names, []).slice(0, 1)) expect(label).not.toBe('');
    const misplaced = outlineOf(document).filter(
      ({ name, range, selectionRange }) =>
        name.trim() === '' || document.offsetAt(selectionRange.end) > document.offsetAt(range.end),
    );
    expect(misplaced).toEqual([]);
  });
});
