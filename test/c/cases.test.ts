// A file in cases/ marks each line that gets a message: `// error: PART`, `// warning: NAME` or `// note`.
// A file in programs/ checks itself as it runs.
import { failureOf, runC, TARGETS } from '../support/compile';
import { filesIn, read } from './support';

test.each(filesIn('cases'))('%s gets the messages that it marks', (_, text) => {
  const marks = text.split('\n').flatMap((content, index) => {
    const mark = /\/\/ (error|warning|note):? ?(.*)/.exec(content);
    return mark ? [{ line: index + 1, kind: mark[1], text: expect.stringContaining(mark[2]) }] : [];
  });
  const found = read(text).diagnostics.flatMap(({ line, severity, name, message, notes }) => [
    { line, kind: severity, text: name ?? message },
    ...notes.map((note) => ({ line: note.line, kind: 'note', text: note.message })),
  ]);
  expect(found.sort((a, b) => a.line - b.line)).toEqual(marks);
});

describe.each(TARGETS)('on %s', (target) => {
  test.each(filesIn('programs'))('%s runs', async (_, text) => {
    expect(failureOf(await runC(text, target, '0', { path: 'test.i' }))).toBe('');
  });
});
