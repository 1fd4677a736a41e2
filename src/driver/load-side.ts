// From what a user names to one side of a comparison.
import { basename } from 'node:path';
import type { Side } from '../diff/side';
import { AttributeTables } from '../runtime/attributes';
import { Hazards } from '../runtime/automata';
import type { PipelineData } from '../runtime/automata-data';
import { Recognizer } from '../runtime/recog';
import { UnitTables } from '../runtime/units';
import { decode } from '../source/decode';
import type { Diagnostic, Message } from '../source/diagnostic';
import { readFromDisk } from '../source/disk';
import type { ReadFile } from '../source/file';
import { Reporter } from '../source/reporter';
import { quote } from '../source/wording';
import { buildAttributeTable } from '../tables/attributes/table';
import { pipelineData } from '../tables/automata/tables';
import { buildRecogTable } from '../tables/recog/table';
import { buildUnitTable } from '../tables/units/table';
import { UsageError, wrongName } from '../target/usage-error';
import { analyze, faultsOf, type Options, type Progress } from './analyze';
import { upgradePipeline, type FirstPipelineData } from './first-format';
import { loadGenerated } from './load-modules';
import { namesRevision, openRevision } from './load-revision';
import { builtInFolder, builtInTargets, kindOf } from './load-built-in';

interface LoadedSide {
  /** Absent if the description has errors. */
  readonly side: Side | undefined;
  readonly diagnostics: readonly Diagnostic[];
}

/** Throws a `UsageError` for a wrong call. */
export async function loadSide(
  spec: string,
  options: Options,
  onProgress?: (progress: Progress) => void,
): Promise<LoadedSide> {
  const builtIn = builtInTargets();
  const kind = kindOf(spec);
  if (builtIn.includes(spec)) return fromFolder(builtInFolder(spec), readFromDisk);
  if (kind === 'folder') return fromFolder(spec, readFromDisk);
  if (!kind && namesRevision(spec)) return fromRevision(spec, options, onProgress);
  if (kind || spec.endsWith('.md')) return fromDescription(spec, options, onProgress);
  const problem = `${quote(spec)} is no built-in target, description, generated folder or REVISION:PATH`;
  throw wrongName(problem, spec, 'built-in targets', builtIn);
}

async function fromRevision(
  spec: string,
  options: Options,
  onProgress?: (progress: Progress) => void,
): Promise<LoadedSide> {
  const revision = openRevision(spec);
  const { path, kind, readFile } = revision;
  // The folder is named as the user did, so that messages tell it from the one in the work tree.
  if (kind === 'folder') return fromFolder(spec, (file) => readFile(`${path}/${basename(file)}`));
  const { side, diagnostics } = await fromDescription(path, { ...options, readFile }, onProgress);
  const placed = <Kind extends Message>(message: Kind): Kind => ({ ...message, file: revision.nameOf(message.file) });
  return { side, diagnostics: diagnostics.map((one) => ({ ...placed(one), notes: one.notes.map(placed) })) };
}

/** Every automata.ts has its tables in `pipeline`, which it does not export. */
function fromFolder(folder: string, readFile: ReadFile): LoadedSide {
  const modules = loadGenerated(folder, (path) => {
    const content = readFile(path);
    if (content === undefined || basename(path) !== 'automata.ts') return content;
    return `${decode(content)}\nexport const tables = typeof pipeline === 'object' ? pipeline : undefined;\n`;
  });
  const { tables } = modules.automata as { tables?: PipelineData | FirstPipelineData };
  if (!tables) throw new UsageError(`the automata.ts of ${folder} was edited; write it again with 'machgen generate'`);
  return { side: { modules, pipeline: 'parts' in tables ? tables : upgradePipeline(tables) }, diagnostics: [] };
}

async function fromDescription(
  path: string,
  options: Options,
  onProgress?: (progress: Progress) => void,
): Promise<LoadedSide> {
  const reporter = new Reporter();
  const { description, insns, automata } = await analyze([path], options, reporter, onProgress);
  if (reporter.errorCount > 0) return { side: undefined, diagnostics: faultsOf(reporter) };
  const pipeline = pipelineData(description.pipeline, automata);
  const modules = {
    insns,
    automata: Object.assign(new Hazards(pipeline), { reservations: description.pipeline.reservations }),
    attributes: new AttributeTables(buildAttributeTable(description)),
    recog: new Recognizer(buildRecogTable(description)),
    units: new UnitTables(buildUnitTable(description.pipeline, automata)),
  };
  const notes = faultsOf(reporter).filter(({ severity }) => severity === 'note');
  return { side: { modules, pipeline, description }, diagnostics: notes };
}
