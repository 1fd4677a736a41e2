import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { loadModule } from '../../conformance/load';
import { insnsTrace } from '../../conformance/trace';
import { check, generate } from '../../src';

const casesIn = (folder) =>
  readdirSync(join(__dirname, '../cases', folder))
    .filter((name) => name.endsWith('.md'))
    .map((name) => [name, join(__dirname, '../cases', folder, name)]);

// Each .insns file is the trace of GCC's genoutput for the description beside it.
test.each(casesIn('valid'))('%s gives the insns that GCC gives', async (_, path) => {
  const { files, diagnostics } = await generate([path], { jobs: 1 });
  expect(diagnostics).toEqual([]);
  expect(insnsTrace(loadModule(files.get('insns.ts')).insns)).toBe(readFileSync(path.replace(/md$/, 'insns'), 'utf8'));
});

// Each has one fault, marked `;; error: TEXT` or `;; warning: TEXT`.
test.each(casesIn('invalid'))('%s gets one message, at the marked line', async (_, path) => {
  const lines = readFileSync(path, 'utf8').split('\n');
  const index = lines.findIndex((line) => /;; (error|warning):/.test(line));
  const [, severity, text] = /;; (error|warning): ?(.*)/.exec(lines[index]);

  const diagnostics = (await check([path], { jobs: 1 })).filter(
    (found) => severity === 'warning' || found.severity === 'error',
  );
  expect(diagnostics).toEqual([expect.objectContaining({ severity })]);
  const messages = [diagnostics[0], ...diagnostics[0].notes];
  expect(messages.map(({ line }) => line)).toContain(index + 1);
  expect(messages.map(({ message }) => message).join('\n')).toContain(text);
  expect((await generate([path], { jobs: 1 })).files.size > 0).toBe(severity === 'warning');
});
