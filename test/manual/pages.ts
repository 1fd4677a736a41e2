import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../support/cli';

export const PAGES = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

export const readPage = (page: string): string => readFileSync(join(ROOT, page), 'utf8');

export interface Block {
  language: string;
  text: string;
  /** From a line `<!-- KIND: ARGUMENT -->` before it. docs/architecture.md has the kinds. */
  mark?: { kind: string; argument: string };
}

const BLOCK = /^(?:<!-- ([a-z ]+): (.*) -->\n\n?)?```(\w*)\n([^]*?)^```$/gm;

export const blocksOf = (text: string): Block[] =>
  Array.from(text.matchAll(BLOCK), ([, kind, argument, language, text]) => ({
    language,
    text,
    mark: kind ? { kind, argument } : undefined,
  }));

export const proseOf = (text: string): string => text.replace(BLOCK, '');
