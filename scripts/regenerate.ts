// Runs `machgen generate` on each of our own targets, with the flags given.
import { readdirSync } from 'node:fs';
import { machgen } from './machgen';

for (const target of readdirSync('md')) {
  machgen('generate', `md/${target}/${target}.md`, '-o', `generated/${target}`, ...process.argv.slice(2));
}
