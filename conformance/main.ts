// Holds the built machgen against GCC 12.2. See `npm run conformance -- --help`.
import { resolve } from 'node:path';
import { Argument, Command, Option } from 'commander';
import { recordExpected } from './record';
import { PORTS, portOption } from './gcc/ports';
import { WORK_DIR } from './gcc/sources';
import type { Options } from './options';
import { printTrace } from './print-trace';
import { abi } from './suites/abi';
import { aliasing } from './suites/aliasing';
import { cache } from './suites/cache';
import { cc1 } from './suites/cc1';
import { diff } from './suites/diff';
import { dispatch } from './suites/dispatch';
import { fuzz } from './suites/fuzz';
import { genautomataForms, genautomataPorts } from './suites/genautomata';
import { inflate } from './suites/inflate';
import { kernels } from './suites/kernels';
import { loops } from './suites/loops';
import { lsp } from './suites/lsp';
import { pipelines } from './suites/pipelines';
import { ports } from './suites/ports';
import { report } from './suites/report';
import { switches } from './suites/switches';
import { templates } from './suites/templates';
import { printed } from './suites/printed';
import { programs } from './suites/programs';
import { torture } from './suites/torture';
import { unwind } from './suites/unwind';
import { vectorPatterns } from './suites/vector-patterns';
import { vectorized } from './suites/vectorized';
import { warnings } from './suites/warnings';
import { zlib } from './suites/zlib';
import { type Suite, offerSuites, positiveInteger, runProgram } from './support/suite';

const SUITES: readonly Suite<Options>[] = [
  ports,
  pipelines,
  genautomataPorts,
  genautomataForms,
  cc1,
  warnings,
  cache,
  report,
  diff,
  templates,
  zlib,
  aliasing,
  unwind,
  torture,
  programs,
  printed,
  inflate,
  abi,
  switches,
  dispatch,
  vectorPatterns,
  vectorized,
  kernels,
  loops,
  lsp,
  fuzz,
];

const program = new Command('conformance')
  .description(`Holds machgen against GCC, which is unpacked and built in $MACHGEN_GCC_DIR (now ${WORK_DIR}).`)
  .exitOverride()
  .addOption(portOption('only these ports'))
  .option('--seed <n>', 'the seed of what is random', positiveInteger, 1)
  .option('--count <n>', 'the number of random pipelines', positiveInteger, 500)
  .option('--every <n>', 'only every nth torture program, or file of switches', positiveInteger, 1)
  .option(
    '--only <regex>',
    'only the torture programs whose names match, or these readers of fuzz',
    (text) => new RegExp(text),
  )
  .option('--seconds <n>', 'fuzz each reader for so much processor time', positiveInteger)
  .option('--case <n>', 'only this case of fuzz', positiveInteger)
  .addOption(new Option('--level <level>', 'compile the torture programs only at this level').choices([...'0123s']));
offerSuites(program, SUITES);

program
  .command('trace')
  .description('print one trace, to be compared with diff')
  .addArgument(new Argument('<kind>').choices(['insns', 'automata']))
  .addArgument(new Argument('<side>').choices(['gcc', 'machgen']))
  .addArgument(new Argument('<port>').choices(PORTS))
  .argument('[file...]', "a description to read in place of the port's own")
  .action((kind, side, port: string, files: string[]) =>
    printTrace(
      kind,
      side,
      port,
      files.map((file) => resolve(file)),
    ),
  );

program
  .command('record')
  .description("rewrite expected.json from GCC's generators, for all ports or those of --port")
  .action(() => recordExpected(program.opts<Options>().port ?? PORTS));

runProgram(program);
