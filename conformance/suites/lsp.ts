// Edits included files of GCC's ports through `machgen lsp`, and prints how long each answer takes.
import { readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { DocumentSymbol } from 'vscode-languageserver';
import { descriptionOf, ensureSources } from '../gcc/sources';
import type { Options } from '../options';
import { Checklist } from '../support/checklist';
import { CURSOR, Editor, errorsAmong, hasErrors, hasNoErrors, uriOf } from '../support/editor';
import type { Suite } from '../support/suite';

/** For each port, a file of reservations and its largest file of patterns. */
const FILES: Readonly<Record<string, readonly [pipeline: string, patterns: string]>> = {
  aarch64: ['../arm/cortex-a53.md', 'aarch64-sve.md'],
  i386: ['haswell.md', 'sse.md'],
};

type Step = <Result>(name: string, work: () => Promise<Result>, holds: (result: Result) => boolean) => Promise<void>;

function pieceOf(path: string, pattern: RegExp): [before: string, name: string] {
  const [, before, name] = pattern.exec(readFileSync(path, 'utf8'))!;
  return [before, name];
}

async function editPatterns(editor: Editor, path: string, step: Step): Promise<void> {
  const [operand, predicate] = pieceOf(
    path,
    /(\(match_operand:\w+ \d ")((?!non|reg|const_int|mem|imm|gen)\w+_operand)"/,
  );
  const [head, name] = pieceOf(path, /^(\(define_insn ")([^"]*<mode>[^"]*)"/m);
  const onPredicate = `${operand}${CURSOR}${predicate}`;
  await step(
    `open ${basename(path)} and go to a predicate`,
    () => editor.open(path).then(() => editor.definitions(path, onPredicate)),
    (found) => found.length === 1 && editor.textAt(found[0]) === predicate,
  );
  await step('first full reading', () => editor.diagnostics(path), hasNoErrors);
  await step(
    'outline',
    () => editor.ask<DocumentSymbol[]>('documentSymbol', path, ''),
    (symbols) => symbols.some((symbol) => symbol.name === name),
  );
  await step(
    'references',
    () => editor.references(path, onPredicate),
    (found) => found.length > 1 && found.every((location) => editor.textAt(location) === predicate),
  );
  await step(
    'expansions',
    () => editor.hover(path, `(${CURSOR}${head.slice(1)}${name}"`),
    (text) => /^[\d,]+ expansions/.test(text ?? ''),
  );
  await step(
    'drop a quote',
    () => editor.replace(path, `${head}${name}"`, `${head}${name} `).then(() => editor.diagnostics(path)),
    hasErrors,
  );
  await step(
    'mend it',
    () => editor.replace(path, `${head}${name} `, `${head}${name}"`).then(() => editor.diagnostics(path)),
    hasNoErrors,
  );
  await step(
    'misspell a code',
    () => editor.replace(path, operand, `(q${operand.slice(1)}`).then(() => editor.diagnostics(path, hasErrors)),
    (all) => errorsAmong(all).some(({ message }) => message.includes("did you mean 'match_operand'")),
  );
  await editor.replace(path, `(q${operand.slice(1)}`, operand);
  await step(
    'type and complete',
    () =>
      editor
        .replace(path, operand + predicate, `${operand}qq${predicate}`)
        .then(() => editor.completions(path, `${operand}${CURSOR}qq`)),
    (labels) => labels.includes(predicate),
  );
  await step(
    'warn of that predicate',
    () => editor.diagnostics(path, (all) => all.some(({ message }) => message.includes(`qq${predicate}`))),
    (all) => all.some(({ code }) => code === 'undefined-predicate'),
  );
}

async function editPipeline(editor: Editor, path: string, root: string, step: Step): Promise<void> {
  const [before, unit] = pieceOf(path, /(\(define_insn_reservation [^]*?\)\s*")(\w+)/);
  await editor.open(path);
  await step(
    `go to a unit or reservation from ${basename(path)}`,
    () => editor.definitions(path, `${before}${CURSOR}`),
    (found) => found.length === 1 && editor.textAt(found[0]) === unit,
  );
  await step(
    'chart',
    () => editor.hover(path, `(${CURSOR}${before.slice(1)}`),
    (text) => /^cycle +0/m.test(text ?? ''),
  );
  await step(
    'misspell it',
    () => editor.replace(path, before + unit, `${before}${unit}q`).then(() => editor.diagnostics(path, hasErrors)),
    (all) => {
      const [{ range, relatedInformation = [] }, ...others] = errorsAmong(all);
      const isUnderRoot = relatedInformation.some(({ location }) => fileURLToPath(location.uri) === root);
      return others.length === 0 && isUnderRoot && editor.textAt({ uri: uriOf(path), range }) === `${unit}q`;
    },
  );
  await step(
    'mend it',
    () => editor.replace(path, `${before}${unit}q`, before + unit).then(() => editor.diagnostics(path)),
    hasNoErrors,
  );
}

export const lsp: Suite<Options> = {
  name: 'lsp',
  description: 'the language server on included files of aarch64 and i386, with its latencies',
  async run({ port: wanted }) {
    await ensureSources();
    const checklist = new Checklist();
    for (const [port, [pipeline, patterns]] of Object.entries(FILES)) {
      if (wanted && !wanted.includes(port)) continue;
      const step: Step = async (name, work, holds) => {
        const start = performance.now();
        const result = await work();
        const time = `${Math.round(performance.now() - start)} ms`;
        checklist.check(`${port}, ${name}`, holds(result), time);
      };
      const root = descriptionOf(port).at(-1)!;
      const editor = await Editor.start();
      try {
        await editPatterns(editor, join(dirname(root), patterns), step);
        await editPipeline(editor, join(dirname(root), pipeline), root, step);
      } finally {
        await editor.stop();
      }
    }
    return checklist.outcome();
  },
};
