import fc from 'fast-check';
import { naiveLatency } from '../support/naive-pipeline';
import { issuesTaken, joined, naiveOf, shortestLength, tolerant } from '../support/naive-search';
import { GUARDS, pipelineText, randomPipeline, type Expression, type Pipeline } from '../support/random-pipeline';
import { diffFiles, diffTexts, edited, filesOf, type Edit } from './support';

const VLIW = filesOf('vliw');
const inPipeline = (...edits: [Edit[1], Edit[2]][]) =>
  diffFiles('vliw.md', VLIW, edited(VLIW, ...edits.map((edit): Edit => ['pipeline.md', ...edit])));

test.each<[string, ...[Edit[1], Edit[2]][]]>([
  ['comments and layout', [/;;.*/g, ''], [/ \+ /g, '+'], [/\n {2}/g, ' ']],
  ['the order of units', ['alu0,alu1,alu2,addend_port', 'addend_port,alu2,alu1,alu0']],
  ['the names of units and automata', [/alu1/g, 'middle'], [/\bbundle"|(?<=")bundle(?=,)/g, 'my_$&']],
  ['the order of automata', ['"bundle,divide"', '"divide,bundle"']],
  ['the order of choices under ndfa', ['alu0 | alu1 | alu2', 'alu2 | alu0 | alu1']],
  [
    'the order of reservations whose tests exclude each other',
    [/(\(define_insn_reservation "alu_short"[^]*?\)\n\n)([^]*)/, '$2$1'],
  ],
  ['a glob spelled out', ['2 "alu_*"', '2 "alu_shift,alu_long,alu_short"']],
  ['a bypass that gives the usual latency', [/$/, '(define_bypass 1 "store" "branch")']],
])('%s make no difference', async (_, ...edits) => {
  expect((await inPipeline(...edits)).text).toBe('');
});

test('a re-split that keeps the hazards changes only sizes', async () => {
  const { lines } = await inPipeline(['"bundle,divide"', '"bundle"'], ['"divider" "divide"', '"divider" "bundle"']);
  expect(lines.map((line) => line.replace(/:.*/, ''))).toEqual(['Automata', '  ~ bundle', '  - divide', '  in all']);
});

test('a longer reservation is shown by a shortest sequence', async () => {
  expect((await inPipeline(['divider * 16', 'divider * 17'])).lines).toEqual([
    'Hazards:',
    '  ~ divide:',
    '    division: one_slot+alu1,divider*16 -> one_slot+alu1,divider*17',
    '    cycle 0: division; cycle 16: division',
    '    the last issued, and now stalls',
    'Automata:',
    '  ~ divide: 19 -> 20 states, 2 table slots',
  ]);
});

test('a rule of units that is dropped is shown by a sequence', async () => {
  const { difference } = await inPipeline(['(exclusion_set "write" "read0,read1")', '']);
  expect(difference.hazards).toMatchObject([
    { acceptedBy: 'new', sequence: [{ reservation: 'load_word' }, { reservation: 'store', cycle: 0 }] },
  ]);
});

test('a latency is one line, whatever bypasses start from it, and so is a bypass', async () => {
  const { lines } = await inPipeline(['"mul_plain" 3', '"mul_plain" 5'], ['2 "alu_*"', '3 "alu_*"']);
  expect(lines).toEqual([
    'Latencies:',
    '  mul_plain: 3 -> 5',
    'Bypasses:',
    '  alu_short, alu_long, alu_shift to branch: 2 -> 3',
  ]);
});

test('reservations come, go, and change their names and tests', async () => {
  const { difference } = await inPipeline(
    ['"filler"', '"padding"'],
    ['"type" "long"', '"type" "long,nop"'],
    [/"division" 18\s*\(eq_attr "type" "div"\)/, '"quotient" 18 (eq_attr "type" "div,mul")'],
  );
  expect(difference.reservations).toMatchObject({
    added: ['quotient'],
    removed: ['division'],
    changed: [
      { name: 'alu_long', fields: [{ field: 'test' }] },
      { name: 'padding', fields: [{ field: 'name', old: 'filler', new: 'padding' }] },
    ],
  });
});

const CORES = `(define_attr "cpu" "small,big" (const (symbol_ref "the_cpu")))
  (define_attr "type" "a,b" (const_string "a")) (define_insn "nop" [(const_int 0)] "" "nop")
  (define_automaton "one,two") (define_cpu_unit "u" "one") (define_cpu_unit "v" "two")`;
const on = (cpu: string, name: string, units: string, types = 'a,b') =>
  `(define_insn_reservation "${name}" 1 (and (eq_attr "cpu" "${cpu}") (eq_attr "type" "${types}")) "${units}")`;

test('the order of reservations matters where one insn on one core passes both tests', async () => {
  const [general, special, other] = [
    on('big', 'general', 'u'),
    on('big', 'special', 'u', 'a'),
    on('small', 'other', 'v'),
  ];
  const linesFor = async (changed: string) =>
    (await diffTexts(CORES + special + general + other, CORES + changed)).lines;
  expect(await linesFor(other + special + general)).toEqual([]);
  expect(await linesFor(general + special + other)).toEqual(['Reservations:', '  ~ general: now tried before special']);
});

test("a sequence of one core's insns is preferred to a shorter one that mixes cores", async () => {
  const withLate = (units: string) =>
    CORES + on('small', 'early', 'u+v') + on('big', 'late', units) + on('big', 'wait', 'nothing*3,u');
  const hazardsOf = async (units: string) => (await diffTexts(withLate('u,v'), withLate(units))).difference.hazards;
  expect(await hazardsOf('nothing,v')).toMatchObject([
    { cores: ['big'], sequence: [{}, { reservation: 'late', cycle: 3 }] },
  ]);
  expect(await hazardsOf('u,nothing,v')).toMatchObject([{ cores: [] }]);
});

test('a change that another automaton hides is none', async () => {
  const holding = (cycles: number) => CORES + on('big', 'divide', `(u*5)+(v*${cycles})`);
  expect((await diffTexts(holding(2), holding(3))).difference.hazards).toEqual([]);
});

const pipelines = randomPipeline({ misalignedSums: false }).map(tolerant);

function mutated(pipeline: Pipeline, choice: number): Pipeline {
  const { reservations, units, sets } = pipeline;
  if (choice % 4 === 0) return joined(pipeline);
  if (choice % 4 === 1 && sets.length > 0) return { ...pipeline, sets: sets.slice(1) };
  const at = (choice >> 2) % reservations.length;
  const extra: Expression = { kind: 'unit', name: units[(choice >> 5) % units.length].name };
  const expression: Expression = { kind: ',', operands: [reservations[at].expression, extra] };
  return { ...pipeline, reservations: reservations.with(at, { ...reservations[at], expression }) };
}

test('for random edits, hazards differ as in the naive model, and the sequence is a shortest', async () => {
  const seen = { same: 0, different: 0 };
  const property = fc.asyncProperty(pipelines, fc.nat(1023), async (pipeline, choice) => {
    const changed = mutated(pipeline, choice);
    const naive = { old: naiveOf(pipeline), new: naiveOf(changed) };
    const length = shortestLength(naive.old, naive.new, [...pipeline.reservations.keys()]);
    const { hazards } = (await diffTexts(pipelineText(pipeline), pipelineText(changed))).difference;
    seen[length ? 'different' : 'same']++;
    const lengths = hazards.map((hazard) => {
      if (hazard.kind === 'undecided') throw new Error('not decided');
      const issues = hazard.sequence.map(({ reservation, cycle }) => ({
        reservation: pipeline.reservations.findIndex(({ name }) => name === reservation),
        cycle,
      }));
      expect(issuesTaken(naive[hazard.acceptedBy], issues)).toBe(issues.length);
      expect(issuesTaken(naive[hazard.acceptedBy === 'old' ? 'new' : 'old'], issues)).toBe(issues.length - 1);
      return issues.length + issues.at(-1).cycle;
    });
    expect(Math.min(...lengths)).toBe(length ?? Infinity);
  });
  await fc.assert(property, { seed: 1, numRuns: 40, unbiased: true });
  expect(Math.min(seen.same, seen.different)).toBeGreaterThan(2);
});

test('for random edits, the pairs listed under bypasses are those whose latency changes for some guards', async () => {
  let listedInAll = 0;
  const withBypasses = pipelines.filter(({ bypasses }) => bypasses.length > 1);
  const property = fc.asyncProperty(withBypasses, fc.nat(2), async (whole, dropped) => {
    const reservations = whole.reservations.map((one) => ({ ...one, expression: { kind: 'nothing' as const } }));
    const pipeline = { ...whole, reservations };
    const changed = { ...pipeline, bypasses: pipeline.bypasses.toReversed().slice(dropped) };
    const { bypasses } = (await diffTexts(pipelineText(pipeline), pipelineText(changed))).difference;
    const listed = bypasses.flatMap(({ producers, consumers }) =>
      producers.flatMap((from) => consumers.map((to) => `${from} ${to}`)),
    );
    const differs = (from: number, to: number) =>
      Array.from(
        { length: 2 ** GUARDS.length },
        (_, bits) => (guard: string) => ((bits >> GUARDS.indexOf(guard)) & 1) === 1,
      ).some((holds) => naiveLatency(pipeline, from, to, holds) !== naiveLatency(changed, from, to, holds));
    const expected = reservations.flatMap((producer, from) =>
      reservations.flatMap((consumer, to) => (differs(from, to) ? `${producer.name} ${consumer.name}` : [])),
    );
    expect(listed.sort()).toEqual(expected.sort());
    listedInAll += listed.length;
  });
  await fc.assert(property, { seed: 1, numRuns: 30, unbiased: true });
  expect(listedInAll).toBeGreaterThan(10);
});
