import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { translate } from '../../src/c/translate';
import type { DataModel } from '../../src/c/types';
import { SourceFile } from '../../src/source/file';
import { Reporter } from '../../src/source/reporter';

export const MODEL: DataModel = {
  pointerSize: 8,
  charIsSigned: false,
  wcharIsSigned: true,
  longDoubleSize: 16,
  vaListSize: 8,
};

export function read(text: string, model: Partial<DataModel> = {}, originals: Record<string, string> = {}) {
  const reporter = new Reporter();
  const originalOf = (path: string) => (path in originals ? new SourceFile(path, originals[path]) : undefined);
  const unit = translate(new SourceFile('test.c', text), { ...MODEL, ...model }, reporter, originalOf);
  return { unit, diagnostics: reporter.finish() };
}

export const messagesOf = (text: string, model: Partial<DataModel> = {}) =>
  read(text, model).diagnostics.map(({ message }) => message);

export const filesIn = (folder: string) =>
  readdirSync(join(__dirname, folder)).map((name) => [name, readFileSync(join(__dirname, folder, name), 'utf8')]);
