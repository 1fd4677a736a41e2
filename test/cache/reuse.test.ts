import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { EDITS, type Files } from '../../conformance/cache/edits';
import { check, generate } from '../../src';
import * as description from '../../src/description/description';
import * as building from '../../src/tables/automata/build';
import { ROOT, scratchFolder } from '../support/cli';
import { damage } from '../support/damage';
import { Dice } from '../support/dice';
import { pipelineText, randomPipeline } from '../support/random-pipeline';

const builds = jest.spyOn(building, 'buildAutomaton');
const expansions = jest.spyOn(description, 'readDescription');
afterEach(() => jest.clearAllMocks());

const optionsFor = (files: Files) => ({ jobs: 1, readFile: (path: string) => files.get(path) });

/** Expects a cached run to give what a cold one does, and says what it had to do. */
async function workOf(source: Files | string, cacheDir: string, root = 'vliw.md') {
  const options = optionsFor(typeof source === 'string' ? new Map([[root, source]]) : source);
  const cold = await generate([root], options);
  jest.clearAllMocks();
  expect(await generate([root], { ...options, cacheDir })).toEqual(cold);
  const built = builds.mock.calls.map(([plan]) => plan.name);
  return { built, expands: expansions.mock.calls.length > 0, isSound: cold.files.size > 0 };
}

const folder = join(ROOT, 'md/vliw');
const VLIW: Files = new Map(
  readdirSync(folder)
    .filter((name) => name.endsWith('.md'))
    .map((name) => [name, readFileSync(join(folder, name), 'utf8')]),
);

const UNITS =
  '(define_attr "type" "x,y" (const_string "x")) (define_automaton "a,b")\n(define_cpu_unit "ua" "a") (define_cpu_unit "ub" "b")\n';
const reservation = (name: string, units: string, latency = 1, type = 'x') =>
  `(define_insn_reservation "${name}" ${latency} (eq_attr "type" "${type}") "${units}")\n`;
const [A, B] = [reservation('ra', 'ua*2'), reservation('rb', 'ub*3')];
const INSN = '(define_insn "one" [(const_int 0)] "" "op")\n';
const NAMELESS = INSN.replace('one', '');

test.each([
  ['a latency', reservation('ra', 'ua*2', 5) + B + INSN, [], false],
  ["a reservation's test", reservation('ra', 'ua*2', 1, 'y') + B + INSN, [], false],
  ['units', reservation('ra', 'ua*4') + B + INSN, ['a'], false],
  ['one more reservation, ahead of all', reservation('new', 'ub*5') + A + B + INSN, ['b'], false],
  ['the order of the cores', B + A + INSN, [], false],
  ['comments and places', `;; Moved.\n${INSN}\n\n${A}${B}`, [], false],
  ['an insn', A + B + INSN.replace('op', 'other'), [], true],
  ['an option', `${A}${B}${INSN}(automata_option "no-comb-vect")`, ['a', 'b'], false],
])('changing %s redoes no more than it must', async (_, edited, built, expands) => {
  const cache = scratchFolder();
  expect(await workOf(UNITS + A + B + INSN, cache)).toEqual({ built: ['a', 'b'], expands: true, isSound: true });
  expect(await workOf(UNITS + edited, cache)).toEqual({ built, expands, isSound: true });
});

test('an insn without a name follows its line and its file', async () => {
  const cache = scratchFolder();
  for (const [text, root] of [
    [NAMELESS, 'a.md'],
    [`\n${NAMELESS}`, 'a.md'],
    [`\n${NAMELESS}`, 'b.md'],
  ])
    expect(await workOf(text, cache, root)).toMatchObject({ expands: true, isSound: true });
});

test('a listing follows the names of units', async () => {
  const cache = scratchFolder();
  const text = `${UNITS}${A}${B}(automata_option "v")`;
  await workOf(text, cache);
  expect((await workOf(text.replaceAll('ua', 'uc'), cache)).built).toEqual(['a']);
});

test('check finds the automata that generate kept', async () => {
  const cacheDir = scratchFolder();
  await workOf(VLIW, cacheDir);
  const cold = await check(['vliw.md'], optionsFor(VLIW));
  jest.clearAllMocks();
  expect(await check(['vliw.md'], { ...optionsFor(VLIW), cacheDir })).toEqual(cold);
  expect(builds).not.toHaveBeenCalled();
});

test('an automaton is the same wherever the reservations that do not use it stand', () =>
  fc.assert(
    fc.asyncProperty(randomPipeline({ misalignedSums: false }), async (pipeline) => {
      const [cache, text, idle] = [
        scratchFolder(),
        pipelineText(pipeline),
        '(define_insn_reservation "idle" 1 (const_int 1) "nothing")\n',
      ];
      await workOf(text + idle, cache);
      expect((await workOf(idle + text, cache)).built).toEqual([]);
    }),
    { seed: 1, numRuns: 12 },
  ));

test('every kind of edit, with entries damaged in between, gives the bytes and messages of a cold run', async () => {
  const [cache, dice] = [scratchFolder(), new Dice(1)];
  let files = VLIW;
  await workOf(files, cache);
  const sound: string[] = [];
  for (const [name, edit] of Object.entries(EDITS)) {
    for (const entry of readdirSync(cache).filter(() => dice.oneIn(8))) {
      const bytes = readFileSync(join(cache, entry));
      if (bytes.length > 0) writeFileSync(join(cache, entry), damage(bytes, dice));
    }
    const edited = edit(files, dice);
    expect(edited).not.toEqual(files);
    if (!(await workOf(edited, cache)).isSound) continue;
    files = edited;
    sound.push(name);
  }
  expect(sound).toEqual(expect.arrayContaining(['latency', 'units', 'moved lines', 'insn without a name']));
  expect(sound).not.toContain('unknown attribute value');
});
