// Times the built machgen. See `npm run bench -- --help`.
import { Command } from 'commander';
import { portOption } from '../conformance/gcc/ports';
import { WORK_DIR } from '../conformance/gcc/sources';
import { type Suite, offerSuites, positiveInteger, runProgram } from '../conformance/support/suite';
import type { Options } from './options';
import { cache } from './suites/cache';
import { genautomata } from './suites/genautomata';
import { generate } from './suites/generate';
import { growth } from './suites/growth';
import { large } from './suites/large';
import { matrix } from './suites/matrix';
import { scale } from './suites/scale';
import { schedule } from './suites/schedule';
import { largeSwitch } from './suites/switch';
import { tables } from './suites/tables';

const SUITES: readonly Suite<Options>[] = [
  generate,
  large,
  scale,
  growth,
  genautomata,
  tables,
  cache,
  schedule,
  largeSwitch,
  matrix,
];

// With this set, Node parses certificates for longer than a cached run takes. Nothing that is timed uses the network.
delete process.env.NODE_EXTRA_CA_CERTS;

const program = new Command('bench')
  .description(`Times machgen beside GCC, which is unpacked and built in $MACHGEN_GCC_DIR (now ${WORK_DIR}).`)
  .exitOverride()
  .addOption(portOption('the ports to generate, in place of the seven heavy ones'))
  .option('--only <regex>', 'only the rows of growth whose names match', (text) => new RegExp(text))
  .option('--runs <n>', 'the runs of each measurement, of which the median is reported', positiveInteger, 3);
offerSuites(program, SUITES);

runProgram(program);
