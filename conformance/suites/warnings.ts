// Runs `check` over GCC's ports, and holds it to the findings that the manual lists.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PORTS } from '../gcc/ports';
import { descriptionOf, ensureSources } from '../gcc/sources';
import { library, type Diagnostic } from '../machgen';
import type { Options } from '../options';
import { Checklist } from '../support/checklist';
import type { Suite } from '../support/suite';

const LISTED = 10;

function listedFindings(): { port: string; file: string; line: number; name: string }[] {
  const manual = readFileSync(join(__dirname, '../../docs/warnings.md'), 'utf8');
  const rows = manual.matchAll(/^\| `((\w+)\/[^`:]+):(\d+)` +\| `([\w-]+)`/gm);
  return Array.from(rows, ([, file, port, line, name]) => ({ port, file, line: Number(line), name }));
}

function printCounts(found: ReadonlyMap<string, readonly Diagnostic[]>): void {
  const names = new Set([...found.values()].flat().map(({ name }) => name));
  for (const name of [...names].sort()) {
    const counts = [...found.values()].map((all) => all.filter((one) => one.name === name).length).filter(Boolean);
    const total = counts.reduce((sum, count) => sum + count);
    console.log(`${(name ?? 'error').padEnd(28)} ${String(total).padStart(5)} in ${counts.length} of the ports`);
  }
}

export const warnings: Suite<Options> = {
  name: 'warnings',
  description: "counts the warnings on GCC's ports, among which must be the findings of docs/warnings.md",

  async run({ port: chosen = PORTS }) {
    await ensureSources();
    const found = new Map<string, readonly Diagnostic[]>();
    for (const port of chosen) found.set(port, await library().check(descriptionOf(port), { jobs: 1 }));
    printCounts(found);

    const list = new Checklist();
    const faulty = chosen.filter((port) => found.get(port)!.some(({ severity }) => severity === 'error'));
    list.check('errors', faulty.length === 0, faulty.join(', ') || 'none');
    const findings = listedFindings();
    list.check('the manual', findings.length === LISTED, `lists ${findings.length} findings`);
    for (const { port, file, line, name } of findings.filter(({ port }) => found.has(port))) {
      const match = found.get(port)!.find((one) => one.name === name && one.line === line && one.file.endsWith(file));
      list.check(`${file}:${line}`, match !== undefined, match?.message ?? `no ${name} here`);
    }
    return list.outcome();
  },
};
