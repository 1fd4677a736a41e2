import type { Command } from 'commander';
import { examples, positiveInteger, takesDescription } from './flags';
import type { ReportFlags } from './report-run';

export function addReport(program: Command): void {
  const command = program.command('report').description('write one page about a description, readable offline');
  takesDescription(command)
    .requiredOption('-o, --output <file>', 'the page; - for standard output')
    .option('--dot <dir>', "also write the state graphs to this folder, in Graphviz's language")
    .option('--graph-states <count>', 'the most states of an automaton that gets a graph', positiveInteger, 40)
    .addHelpText('after', examples('machgen report mycore/core.md -o core.html --dot graphs'))
    .action(async (paths: string[], flags: ReportFlags) => {
      // Loaded only now, so that the other commands start sooner.
      const { runReport } = await import('./report-run.js');
      process.exitCode = await runReport(paths, flags, (message) => command.error(`error: ${message}`));
    });
}
