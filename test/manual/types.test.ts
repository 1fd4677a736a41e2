// The types that the manual shows must be the product's own. docs/architecture.md has the convention.
import { join } from 'node:path';
import ts from 'typescript';
import { ROOT, workspace } from '../support/cli';
import { PAGES, blocksOf, readPage } from './pages';

/** The manual may leave out `readonly`, but no member, optional or not. */
const PRELUDE = `
type Plain<T> = T extends readonly (infer Item)[] ? readonly Plain<Item>[]
  : T extends object ? { [Key in keyof Required<T>]: [Plain<T[Key]>] } : T;
export {};
`;

function programFor(shown: string, claim: string): string {
  const [names, file] = claim.split(' in ');
  const module = JSON.stringify(join(ROOT, file.replace(/\.ts$/, '')));
  const checks = names.split(', ').flatMap((pair) => {
    const [name, realName = name] = pair.split('=');
    const exported = `import(${module}).${realName.replace('()', '')}`;
    const real = realName.endsWith('()') ? `ReturnType<typeof ${exported}>` : exported;
    const [one, other] = [`Plain<${name}>`, `Plain<${real}>`];
    return [`(value: ${one}): ${other} => value;`, `(value: ${other}): ${one} => value;`];
  });
  return [PRELUDE, shown, ...checks].join('\n');
}

const claims = PAGES.flatMap((page) =>
  blocksOf(readPage(page)).flatMap(({ mark, text }) => (mark?.kind === 'types' ? [[mark.argument, text]] : [])),
);
const WRONG = ['Truth in generated/rv64/recog.ts', 'type Truth = boolean | { unknown: string; extra?: 1 };'];

const { path, write } = workspace();
const files = [...claims, WRONG].map(
  ([claim, text], at) => (write(`${at}.ts`, programFor(text, claim)), path(`${at}.ts`)),
);
const program = ts.createProgram(files, {
  strict: true,
  lib: ['lib.es2023.d.ts'],
  types: [],
  module: ts.ModuleKind.CommonJS,
});

const faultsOf = (at: number): string[] =>
  program
    .getSemanticDiagnostics(program.getSourceFile(files[at]))
    .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n'));

test.each(claims.map(([claim], at) => [claim, at] as const))('%s', (_, at) => expect(faultsOf(at)).toEqual([]));

test('a member that the product lacks is found', () => expect(faultsOf(claims.length).join()).toContain('extra'));
