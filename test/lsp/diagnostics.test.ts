import { mkdirSync, renameSync, rmSync, symlinkSync } from 'node:fs';
import type { Diagnostic } from 'vscode-languageserver';
import { Editor, errorsAmong, hasErrors, hasNoErrors, uriOf } from '../../conformance/support/editor';
import { workspace } from '../support/cli';
import { copyOf, spelled } from './session';

let editor: Editor;
beforeAll(async () => void (editor = await Editor.start()));
afterEach(() => editor.closeAll());
afterAll(() => editor.stop());

const says = (text: string) => (all: Diagnostic[]) => all.some(({ message }) => message.includes(text));
const underlined = (path: string, all: Diagnostic[]) =>
  errorsAmong(all).map(({ range }) => editor.textAt({ uri: uriOf(path), range }));

test('a fault typed into an included file is shown with its other places, and cleared when mended', async () => {
  const file = copyOf('vliw').path('vliw/pipeline.md');
  await editor.open(file);
  expect(errorsAmong(await editor.diagnostics(file))).toEqual([]);
  const twice = '(define_reservation "one_slot" "slot0")\n(define_bypass';
  await editor.replace(file, '(define_bypass', twice);
  const [{ message, relatedInformation = [] }] = errorsAmong(await editor.diagnostics(file, hasErrors));
  expect(message).toBe("reservation 'one_slot' is defined twice");
  const others = relatedInformation.map(({ location }) => location);
  expect(spelled(editor, others)).toEqual(['pipeline.md "one_slot"', 'vliw.md "pipeline.md"']);
  await editor.replace(file, twice, '(define_bypass');
  expect(errorsAmong(await editor.diagnostics(file))).toEqual([]);
});

test('an edit is reported in the files that it breaks, until its buffer is closed unsaved', async () => {
  const { path } = copyOf('vliw');
  const [root, pipeline] = [path('vliw/vliw.md'), path('vliw/pipeline.md')];
  await editor.open(root);
  await editor.replace(root, '(define_attr "type"', '(define_attr "kind"');
  expect(underlined(pipeline, await editor.diagnostics(pipeline, hasErrors))[0]).toContain('type');
  await editor.close(root);
  await editor.diagnostics(pipeline, ({ length }) => length === 0);
});

test('warnings carry their names, and are those of check', async () => {
  const { path, run, read, write } = copyOf('vliw');
  const file = path('vliw/insns.md');
  write('vliw/insns.md', read('vliw/insns.md').replace('"register_operand"', '"registre_operand"'));
  await editor.open(file);
  const shown = await editor.diagnostics(file, says('registre_operand'));
  expect(shown).toContainEqual(expect.objectContaining({ code: 'undefined-predicate', severity: 2 }));
  const checked: { file: string; message: string }[] = JSON.parse(
    run('check', '--json', path('vliw/vliw.md')).stdout,
  ).diagnostics;
  expect(shown.map(({ message }) => message)).toEqual(checked.flatMap((one) => (one.file === file ? one.message : [])));
});

test("an edited pattern's warning comes before the others, stays, and heeds its comment", async () => {
  const { path } = workspace();
  const file = path('toy.md');
  await editor.open(file, '(define_mode_iterator IDLE [SI])\n(define_insn "a" [(use (const_int 0))] "" "nop")\n');
  await editor.diagnostics(file);
  const codesOf = (version: number) =>
    editor.published
      .filter((one) => one.uri === uriOf(file) && one.version === version)
      .map(({ diagnostics }) => diagnostics.map(({ code }) => code).join(' '));
  await editor.replace(file, 'nop', 'nop %1');
  await editor.diagnostics(file, says('IDLE'));
  expect(codesOf(2)).toEqual(['missing-operand', 'unused-iterator missing-operand']);
  await editor.replace(file, '%1")', '%2") ; machgen: disable missing-operand');
  await editor.diagnostics(file, says('IDLE'));
  expect(codesOf(3).join()).not.toContain('missing-operand');
});

test('what is published for a version is true of that version', async () => {
  const file = copyOf('vliw').path('vliw/pipeline.md');
  await editor.open(file);
  await editor.replace(file, '"slot0 | slot1', '"typo2 | slot1');
  for (let version = 3; version <= 8; version++) {
    // Long enough for some readings to start, and for some of those to end.
    await new Promise((resolve) => setTimeout(resolve, 110 + 15 * version));
    await editor.replace(file, `"typo${version - 1}`, `"typo${version}`);
  }
  await editor.diagnostics(file, says('typo8'));
  for (const { uri, version, diagnostics } of editor.published)
    if (uri === uriOf(file))
      for (const { message } of errorsAmong(diagnostics)) expect(message).toContain(`typo${version}`);
});

test('a missing bracket is reported once, by the index and the full reading alike', async () => {
  const file = copyOf('vliw').path('vliw/pipeline.md');
  await editor.open(file);
  await editor.replace(file, '"slot0 | slot1', '"typo | slot1');
  await editor.replace(file, '"read0,read1")\n\n;; Faults', '"read0,read1"\n\n;; Faults');
  expect(underlined(file, await editor.diagnostics(file, says('typo')))).toEqual(['(exclusion_set', 'typo']);
});

test('an error that only the automata show comes after a pause', async () => {
  const { path } = workspace();
  await editor.open(
    path('stuck.md'),
    '(define_cpu_unit "a,b") (presence_set "a" "b") (presence_set "b" "a")\n' +
      '(define_insn_reservation "first" 1 (const_int 1) "a|b")',
  );
  const shown = await editor.diagnostics(path('stuck.md'), hasErrors);
  expect(shown.filter(({ message }) => message.includes('never issue'))).toMatchObject([{ severity: 1 }]);
});

test('places count UTF-16 units, after a byte-order mark, tabs and any line ends', async () => {
  const { path } = workspace({ 'units.md': '\ufeff/* é😀 */\t(define_cpu_unit "unit")\r\n' });
  const file = path('root.md');
  const text =
    '\ufeff(include "units.md") (define_reservation "é😀" "nit")\r\n;\r\r\n\t/* 😀 */ (absence_set "unit" "uni")';
  await editor.open(file, text);
  expect(underlined(file, await editor.diagnostics(file, says("'uni'")))).toEqual(['nit', 'uni']);
  expect(spelled(editor, await editor.definitions(file, '"‸unit" "uni"'))).toEqual(['units.md unit']);
});

test('Markdown gets one message, and is not taken for the root of what it quotes', async () => {
  const { path } = copyOf('vliw', {
    'vliw/README.md': '# Use\n\n```\n(include "vliw.md")\n(define_insn "a\n```\n) )\n',
  });
  await editor.open(path('vliw/README.md'));
  expect(await editor.diagnostics(path('vliw/README.md'))).toMatchObject([
    { message: expect.stringContaining('Markdown') },
  ]);
  await editor.open(path('vliw/pipeline.md'));
  await editor.replace(path('vliw/pipeline.md'), '"slot0 | slot1', '"typo | slot1');
  await editor.diagnostics(path('vliw/pipeline.md'), says('typo'));
});

test('a file that is removed, and then saved by rename, is noticed', async () => {
  const { path, read, write } = copyOf('vliw');
  const root = path('vliw/vliw.md');
  await editor.open(root);
  await editor.diagnostics(root);
  write('vliw/new', read('vliw/pipeline.md'));
  rmSync(path('vliw/pipeline.md'));
  await editor.diagnostics(root, says("cannot find 'pipeline.md'"));
  renameSync(path('vliw/new'), path('vliw/pipeline.md'));
  await editor.diagnostics(root, hasNoErrors);
});

describe('the root of a file', () => {
  const attribute = '(define_attr "type" "a" (const_string "a"))\n';
  const user = '(define_attr "other" "" (if_then_else (eq_attr "type" "a") (const_int 1) (const_int 2)))\n';
  const rootOf = async (file: string) => spelled(editor, await editor.definitions(file, '(eq_attr "‸type"')).join();

  test.each<[string, Record<string, string>]>([
    ['one/shared.md', { 'two/root.md': `${attribute}(include "../one/shared.md")` }],
    ['a/b/shared.md', { 'root.md': `${attribute}(include "a/all.md")`, 'a/all.md': '(include "a/b/shared.md")' }],
    [
      'shared.md',
      { 'root.md': `${attribute}(include "loop.md")`, 'loop.md': '(include "root.md") (include "shared.md")' },
    ],
    ['shared.md', { 'a.md': '; (include "shared.md")', 'root.md': `${attribute}(include ("shared.md"))` }],
  ])('is found nearby for %s (%#)', async (name, files) => {
    const { path } = workspace(
      Object.fromEntries(Object.entries({ ...files, [name]: user }).map(([file, text]) => [`x/${file}`, text])),
    );
    await editor.open(path(`x/${name}`));
    expect(await rootOf(path(`x/${name}`))).toBe('root.md type');
  });

  const twoPorts = () =>
    workspace({
      'one/shared.md': user,
      'one/one.md': `${attribute}(include "shared.md")`,
      'two/two.md': `${attribute}(include "../one/shared.md")`,
      'far/off/three.md': `${attribute}(include "shared.md")`,
    });

  test('is that of its own folder, unless another is being edited', async () => {
    const { path } = twoPorts();
    expect(await rootOf(path('one/shared.md'))).toBe('one.md type');
    await editor.open(path('two/two.md'));
    await editor.open(path('one/shared.md'));
    expect(await rootOf(path('one/shared.md'))).toBe('two.md type');
  });

  test.each([
    ['that includes others', '(include "rest.md")'],
    ['that includes nothing', ''],
  ])('is a port beside it %s, if nothing includes the file', async (_, include) => {
    const { path } = workspace({
      'port/port.md': attribute + include,
      'port/rest.md': '(define_cpu_unit "unit")',
      'port/toy.md': attribute,
      'port/new.md': '(define_insn_reservation "r" 1 (eq_attr "type" "a") "unit")',
    });
    await editor.open(path('port/new.md'));
    expect(await rootOf(path('port/new.md'))).toBe('port.md type');
    expect(errorsAmong(await editor.diagnostics(path('port/new.md')))).toEqual([]);
  });

  test('stays while the include is retyped', async () => {
    const { path } = twoPorts();
    await editor.open(path('one/shared.md'));
    await editor.open(path('one/one.md'));
    await editor.replace(path('one/one.md'), 'shared.md")', 'sha');
    expect(await rootOf(path('one/shared.md'))).toBe('one.md type');
  });

  test('sees a buffer that was opened through a link', async () => {
    const { path } = twoPorts();
    mkdirSync(path('links'));
    symlinkSync(path('one'), path('links/one'));
    await editor.open(path('one/one.md'));
    await editor.open(path('links/one/shared.md'), user.replace('"a"', '"typo"'));
    await editor.diagnostics(path('links/one/shared.md'), says('typo'));
  });

  test('is named by flags, which settings replace', async () => {
    const { path, folder } = twoPorts();
    const file = path('one/shared.md');
    const own = await Editor.start(['--root', path('far/off/three.md'), '-I', path('one')], { rootUri: uriOf(folder) });
    const seen = async () => spelled(own, await own.definitions(file, '(eq_attr "‸type"'));
    const isUnused = (all: Diagnostic[]) => all.some(({ code }) => code === 'unused-attribute');
    try {
      await own.open(file);
      expect(await seen()).toEqual(['three.md type']);
      await own.diagnostics(file, isUnused);
      const settings = { machgen: { roots: ['two/two.md'], disable: ['unused-attribute'] } };
      await own.connection.sendNotification('workspace/didChangeConfiguration', { settings });
      expect(await seen()).toEqual(['two.md type']);
      await own.diagnostics(file, (all) => !isUnused(all));
    } finally {
      await own.stop();
    }
  });
});
