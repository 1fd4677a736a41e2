// All that the user asks of a unit's loops, by pragma, flag or OpenScop, placed at the loops that it is for.
import { parseTransformFlag } from '../../c/read/loop-requests';
import type { LoopRequest, Unit } from '../../c/tree';
import type { Span } from '../../source/file';
import { Fault } from '../../source/reporter';
import { quote } from '../../source/wording';
import type { LoopContext } from '../context';
import { loopsIn } from '../flow/sites';
import type { Nest, SourceLoop } from '../model/nest';
import { outermostNests } from '../model/outermost';
import { nestFor } from '../openscop/match';
import { readScops } from '../openscop/read';
import type { Scop } from '../openscop/scop';
import { requestedBand } from './requested';
import { Misfit } from './steps';

export class Requests {
  readonly scops = new Map<SourceLoop, Scop>();
  /** By the span of each loop, which the model's copy of it keeps. */
  private readonly atLoops = new Map<Span, readonly LoopRequest[]>();
  private readonly answered = new Set<Span>();
  /** A flag without a line passes these by. */
  private readonly withPragmas = new Set<SourceLoop>();
  private readonly loops: readonly SourceLoop[];

  constructor(
    private readonly unit: Unit,
    private readonly context: LoopContext,
  ) {
    const { settings, reporter } = context;
    this.loops = unit.functions.flatMap(({ body }) => loopsIn(body));
    for (const loop of this.loops) if (loop.requests) this.add(loop, loop.requests).withPragmas.add(loop);
    for (const flag of settings.transforms ?? []) reporter.attempt(() => this.placeFlag(flag));
    const { openScop } = settings;
    if (openScop) reporter.attempt(() => this.placeScops(readScops(openScop)));
  }

  get isEmpty(): boolean {
    return this.atLoops.size + this.scops.size === 0;
  }

  at(loop: SourceLoop): readonly LoopRequest[] {
    return this.atLoops.get(loop.span) ?? [];
  }

  /** Also for a loop that an optimizer has made of one that a request or a scop was for. */
  concerns({ span }: SourceLoop): boolean {
    return this.atLoops.has(span) || this.answered.has(span);
  }

  /** Its requests have been met, or refused with an error. */
  answer(loop: SourceLoop): void {
    this.answered.add(loop.span);
  }

  reportUnanswered(): void {
    const places =
      'in a statement expression, in a function that calls setjmp, and inside a nest that is transformed as a whole';
    for (const [loop, requests] of this.atLoops) {
      const request = requests.find(({ steps }) => steps.length > 0);
      if (request && !this.answered.has(loop))
        this.context.reporter.error(request.span, `this request cannot be met: loops stay as they are ${places}`);
    }
  }

  private add(loop: SourceLoop, requests: readonly LoopRequest[]): this {
    this.atLoops.set(loop.span, [...this.at(loop), ...requests]);
    return this;
  }

  private placeFlag(flag: string): void {
    const { where, request } = parseTransformFlag(flag);
    if (where && /^\d+$/.test(where.text)) {
      const loop = this.loops.find(({ span }) => span.file.position(span.start).line === Number(where.text));
      if (!loop) throw new Fault(where.span, `no loop starts at line ${where.text}`);
      return void this.add(loop, [request]);
    }
    const functions = this.unit.functions.filter(({ symbol }) => !where || symbol.name === where.text);
    if (where && functions.length === 0)
      throw new Fault(where.span, `the program has no function ${quote(where.text)}`);
    const nests = functions
      .flatMap((definition) => outermostNests(definition, this.context.types))
      .filter(({ root }) => !loopsIn(root.source).some((loop) => this.withPragmas.has(loop)));
    const misfits = nests.map((nest) => this.misfitOf(nest, request));
    nests.forEach(({ root }, at) => misfits[at] ?? this.add(root.source, [request]));
    if (misfits.includes(undefined)) return;
    if (misfits.length === 1) throw misfits[0]!;
    throw new Fault(request.span, 'no affine nest without a pragma has the loops that this needs');
  }

  private misfitOf(nest: Nest, request: LoopRequest): Misfit | undefined {
    try {
      if (request.steps.length > 0)
        requestedBand(nest, (loop) => [...this.at(loop.source), ...(loop === nest.root ? [request] : [])]);
      return undefined;
    } catch (error) {
      if (error instanceof Misfit) return error;
      throw error;
    }
  }

  private placeScops(scops: readonly Scop[]): void {
    const { types, reporter } = this.context;
    const nests = this.unit.functions.flatMap((definition) => outermostNests(definition, types));
    const taken = new Set<Nest>();
    for (const scop of scops) {
      const nest = reporter.attempt(() => nestFor(scop, scops, nests, taken));
      if (!nest) continue;
      taken.add(nest);
      this.scops.set(nest.root.source, scop);
    }
  }
}
