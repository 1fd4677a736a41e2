#!/usr/bin/env node
import './start';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Command, CommanderError } from 'commander';
import { addCache } from './cache';
import { addCheck } from './check';
import { STATUS } from './common';
import { addCompile, addLoops, addRun } from './compile';
import { addDiff } from './diff';
import { addGenautomata } from './genautomata';
import { addGenerate } from './generate';
import { addLsp } from './lsp';
import { addReport } from './report';
import { addSchedule } from './schedule';

const { version } = JSON.parse(readFileSync(join(__dirname, '../../package.json'), 'utf8')) as { version: string };

const program = new Command('machgen')
  .description(
    "Reads machine descriptions in GCC's .md language and generates tables from them, with which it schedules and compiles code.",
  )
  .version(version)
  .showHelpAfterError("(add --help to see the command's usage)")
  .exitOverride();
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

// A reader such as `head` may close the pipe early.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') throw error;
  });
}

program.parseAsync().catch((error: unknown) => {
  if (!(error instanceof CommanderError)) throw error;
  process.exitCode = error.exitCode === 0 ? STATUS.success : STATUS.wrongCall;
});
