import { attributesModule } from '../emit/attributes';
import { automataListing, automataModule } from '../emit/automata';
import { insnsModule } from '../emit/insns';
import { recogModule } from '../emit/recog';
import { unitsModule } from '../emit/units';
import type { Diagnostic } from '../source/diagnostic';
import { Reporter } from '../source/reporter';
import { buildAttributeTable } from '../tables/attributes/table';
import { pipelineData } from '../tables/automata/tables';
import { buildRecogTable } from '../tables/recog/table';
import { buildUnitTable } from '../tables/units/table';
import { analyze, faultsOf, type Analysis, type Options, type Progress } from './analyze';

export interface Generated {
  /** The text of each file, by its name. Empty if there are errors. */
  readonly files: ReadonlyMap<string, string>;
  /** The errors, and those that `(automata_option "w")` has made warnings. `check` gives all warnings. */
  readonly diagnostics: readonly Diagnostic[];
}

export async function generateFiles(
  roots: readonly string[],
  options: Options,
  onProgress?: (progress: Progress) => void,
): Promise<Generated & { readonly analysis: Analysis }> {
  const reporter = new Reporter();
  const analysis = await analyze(roots, options, reporter, onProgress);
  const diagnostics = faultsOf(reporter);
  const files = new Map<string, string>();
  if (reporter.errorCount === 0) {
    const { pipeline } = analysis.description;
    files.set('insns.ts', insnsModule(analysis.insns));
    files.set('automata.ts', automataModule(pipelineData(pipeline, analysis.automata)));
    files.set('attributes.ts', attributesModule(buildAttributeTable(analysis.description)));
    files.set('recog.ts', recogModule(buildRecogTable(analysis.description)));
    files.set('units.ts', unitsModule(buildUnitTable(pipeline, analysis.automata)));
    if (pipeline.options.has('v')) files.set('automata.dfa', automataListing(pipeline, analysis.automata));
  }
  return { files, diagnostics, analysis };
}
