import { resolve } from 'node:path';
import { Option, type Command } from 'commander';
import { warningNames } from './check';
import { collect, examples, takesStateBudget } from './flags';
import { STATUS } from './status';
import { onClosedPipe } from './streams';

interface LspFlags {
  readonly root?: string[];
  readonly include?: string[];
  readonly disable?: string[];
  readonly stateBudget?: number;
}

export function addLsp(program: Command): void {
  takesStateBudget(program.command('lsp'))
    .description('serve an editor on standard input and output, by the Language Server Protocol')
    .option('--root <file.md>', 'the description that included files belong to; several are read in order', collect)
    .option('-I, --include <dir>', 'search this folder first for included files; may be repeated', collect)
    .option('--disable <name,...>', 'turn these warnings off; may be repeated', warningNames)
    .option('--stdio', 'changes nothing; some editors pass it')
    // vscode-languageserver reads this one itself, and ends when that process does.
    .addOption(new Option('--clientProcessId <id>').hideHelp())
    .addHelpText('after', examples('machgen lsp --root mycore/core.md'))
    .action(async ({ root = [], include = [], disable = [], stateBudget }: LspFlags) => {
      const { serve } = await import('../lsp/server.js');
      onClosedPipe(() => process.exit(STATUS.success));
      const absolute = (paths: string[]): string[] => paths.map((path) => resolve(path));
      serve({ roots: absolute(root), includeDirs: absolute(include), disable, stateBudget }, program.version());
    });
}
