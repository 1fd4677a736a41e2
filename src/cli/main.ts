#!/usr/bin/env node
import './start';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Command, CommanderError } from 'commander';
import { setInterruptGuard } from '../source/tidying';
import { addCache } from './cache';
import { addCheck } from './check';
import { addCompile, addLoops, addRun } from './compile';
import { addDiff } from './diff';
import { examples } from './flags';
import { addGenautomata } from './genautomata';
import { addGenerate } from './generate';
import { addInit } from './init';
import { tidyOnCtrlC } from './interrupt';
import { addLsp } from './lsp';
import { addReport } from './report';
import { addSchedule } from './schedule';
import { STATUS } from './status';
import { handleStreamErrors } from './streams';

const { version } = JSON.parse(readFileSync(join(__dirname, '../../package.json'), 'utf8')) as { version: string };

const program = new Command('machgen')
  .description(
    "Reads machine descriptions in GCC's .md language and generates tables from them, with which it schedules and compiles code.",
  )
  .version(version)
  .addHelpText('after', examples('machgen init newcore', 'machgen schedule newcore/sample.s --target newcore/core.md'))
  .showHelpAfterError("(add --help to see the command's usage)")
  .exitOverride();
addInit(program);
addGenerate(program);
addGenautomata(program);
addCheck(program);
addDiff(program);
addCache(program);
addLsp(program);
addReport(program);
addSchedule(program);
addCompile(program);
addRun(program);
addLoops(program);

handleStreamErrors();
setInterruptGuard(tidyOnCtrlC);

program.parseAsync().catch((error: unknown) => {
  if (!(error instanceof CommanderError)) throw error;
  process.exitCode = error.exitCode === 0 ? STATUS.success : STATUS.wrongCall;
});
