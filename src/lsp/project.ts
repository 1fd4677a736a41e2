import { addTo } from '../common/collections';
import { fileError, type Diagnostic } from '../source/diagnostic';
import type { Expansions, ExpansionsByPlace } from './analysis/expansions';
import type { Findings } from './analysis/messages';
import type { Document } from './document';
import { realPath, type Files } from './files';
import type { Form } from './index/form';
import { Names } from './index/names';
import { membersOf, type Sources } from './roots';

type Stage = Findings['stage'];
const STAGES: readonly Stage[] = ['early', 'patterns', 'checks', 'automata'];

type ByFile = ReadonlyMap<string, readonly Diagnostic[]>;

/** A description that some open file belongs to, and what is known of its present text. */
export class Project {
  members: ReadonlyMap<Document, readonly string[]> = new Map();
  /** By real path. Emptied by any change, so it is never stale. */
  diagnostics: ByFile = new Map();
  /** How many stages the full reading of the present text has passed. */
  private passed = 0;
  private knownNames: Names | undefined;
  private expansions = new Map<string, { document: Document; byOffset: ReadonlyMap<number, Expansions> }>();
  private readonly lastFindings = new Map<Stage, ByFile>();

  constructor(
    private readonly files: Files,
    readonly sources: Sources,
  ) {}

  hasPassed(stage: Stage): boolean {
    return this.passed > STAGES.indexOf(stage);
  }

  /** After a failure, which the same text would only repeat. Silence would pass for a sound description. */
  giveUp(reason: string): void {
    const file = realPath(this.sources.roots[0]);
    const message = `machgen could not finish reading this description: ${reason}`;
    const failure = fileError(file, message);
    this.diagnostics = new Map(this.diagnostics).set(file, [failure, ...(this.diagnostics.get(file) ?? [])]);
    this.passed = STAGES.length;
  }

  /** Looks at the buffers and the disk. True if anything has changed. */
  refresh(): boolean {
    const members = membersOf(this.files, this.sources);
    const before = [...this.members.keys()];
    if (members.size === before.length && [...members.keys()].every((member, at) => member === before[at]))
      return false;
    this.members = members;
    this.knownNames = undefined;
    this.diagnostics = new Map();
    this.passed = 0;
    return true;
  }

  /** Those of the description, and of the document even while its `include` is being retyped. */
  namesFor(document: Document): Names {
    if (!this.members.has(document)) return new Names([...this.members.keys(), document]);
    return (this.knownNames ??= new Names([...this.members.keys()]));
  }

  /** Takes in a stage's findings, and gives the files for which they differ from that stage's last. */
  record(findings: Findings): string[] {
    if (this.hasPassed(findings.stage)) return [];
    this.passed = STAGES.indexOf(findings.stage) + 1;
    if (findings.stage === 'patterns') this.keep(findings.expansions);
    const byFile = new Map<string, Diagnostic[]>();
    const realPaths = new Map<string, string>();
    for (const diagnostic of findings.diagnostics) {
      const path = realPaths.get(diagnostic.file) ?? realPath(diagnostic.file);
      realPaths.set(diagnostic.file, path);
      addTo(byFile, path, diagnostic);
    }
    // The edited pattern's warnings must not vanish until the checks find them again.
    if (findings.stage === 'patterns')
      for (const [path, early] of this.diagnostics)
        byFile.set(path, [...(byFile.get(path) ?? []), ...early.filter(({ severity }) => severity === 'warning')]);
    const last = this.lastFindings.get(findings.stage) ?? new Map<string, never>();
    this.lastFindings.set(findings.stage, (this.diagnostics = byFile));
    return [...new Set([...last.keys(), ...byFile.keys()])].filter(
      (path) => JSON.stringify(last.get(path)) !== JSON.stringify(byFile.get(path)),
    );
  }

  /** From the last reading, if that had a form with the same text. */
  expansionsOf({ path }: Document, form: Form): Expansions | undefined {
    const { document, byOffset } = this.expansions.get(path) ?? {};
    const text = form.text.slice(0, form.length);
    const forms = document?.forms ?? [];
    const then = forms.find((other) => other.form === form) ?? forms.find((other) => other.form.text.startsWith(text));
    return then && byOffset?.get(then.start + text.indexOf(form.directive));
  }

  private keep(expansions: ExpansionsByPlace): void {
    this.expansions = new Map();
    for (const [path, byOffset] of expansions) {
      const document = this.files.get(path);
      if (document) this.expansions.set(document.path, { document, byOffset });
    }
  }
}
