// What only the command shows: the timeline, the report and the C++. A process for each case would be too slow.
import type * as GenautomataDriver from '../../src/driver/genautomata';
import type * as ReportDriver from '../../src/driver/report';
import type * as ScheduleDriver from '../../src/driver/schedule';
import type * as Machines from '../../src/library/machine';
import type * as Page from '../../src/view/page';
import type * as Terminal from '../../src/view/terminal';
import { builtModule, type Machine, type ReadOptions, type ScheduleOptions } from '../machgen';
import type { Step } from './case';

const GRAPH_STATES = 20;

export function timeline(input: Buffer | string, machine: Machine, options: ScheduleOptions): Step {
  const { target } = builtModule<typeof Machines>('library/machine').partsOf(machine as Machines.Machine);
  const { scheduleFile } = builtModule<typeof ScheduleDriver>('driver/schedule');
  const { schedule, diagnostics } = scheduleFile('main.s', input, target, options);
  if (!schedule) return { diagnostics, hasResult: false };
  const { formatTimeline } = builtModule<typeof Terminal>('view/terminal');
  const { formatPage } = builtModule<typeof Page>('view/page');
  const text = formatTimeline(schedule.functions, target, { colour: false, width: 100 });
  const page = formatPage(schedule.functions, target, 'main.s').replace(/<script>[^]*?<\/script>/g, '');
  return { diagnostics, hasResult: true, printed: text + page };
}

export async function report(path: string, options: ReadOptions): Promise<Step> {
  const { reportFiles } = builtModule<typeof ReportDriver>('driver/report');
  const { report, diagnostics } = await reportFiles([path], { ...options, graphStates: GRAPH_STATES });
  return { diagnostics, hasResult: report !== undefined, printed: [...(report?.graphs.values() ?? [])].join('') };
}

export async function genautomata(path: string, options: ReadOptions): Promise<Step> {
  const { genautomata } = builtModule<typeof GenautomataDriver>('driver/genautomata');
  const { result, diagnostics } = await genautomata([path], { ...options, automataOptions: ['v'] });
  return { diagnostics, hasResult: result !== undefined, printed: result && result.source + result.listing };
}
