import { type Expected, hashOf, readExpected } from '../record';
import { PORTS } from '../gcc/ports';
import { descriptionOf, ensureSources } from '../gcc/sources';
import { machgenTraces } from '../machgen';
import type { Options } from '../options';
import { mapOnAllCores } from '../support/parallel';
import { type Suite, messageOf } from '../support/suite';

async function faultsOf(port: string, expected: Expected): Promise<string[]> {
  const traces = await machgenTraces(descriptionOf(port));
  return (['insns', 'automata'] as const)
    .filter((kind) => hashOf(traces[kind]) !== expected[`${kind}Trace`])
    .map((kind) => `the ${kind} trace differs`);
}

export const ports: Suite<Options> = {
  name: 'ports',
  description: "GCC's ports, against the hashes of GCC's traces in expected.json",

  async run({ port: chosen = PORTS }) {
    await ensureSources();
    const expected = readExpected();
    const exact = await mapOnAllCores(chosen, async (port) => {
      const faults = await faultsOf(port, expected[port]).catch((error) => [messageOf(error)]);
      console.log(`${port.padEnd(11)} ${faults.join('; ') || 'exact'}`);
      return faults.length === 0;
    });

    const passed = exact.every(Boolean);
    if (!passed) console.log('To see a trace: npm run -s conformance -- trace insns|automata gcc|machgen PORT');
    return { passed, summary: `${exact.filter(Boolean).length} of ${chosen.length} ports exact` };
  },
};
