// The loops of a program as it was written, each outermost one that can be modelled with its model.
import type { BasicTypes } from '../../c/meaning/basic-types';
import type { FunctionDefinition, Unit } from '../../c/tree';
import { partsOf, type Node } from '../../c/walk';
import type { Span } from '../../source/file';
import { rewriteLoops, type Site } from '../flow/sites';
import { modelNest } from '../model/model';
import { Obstacle, type Nest, type NestLoop } from '../model/nest';
import { isLeftAlone } from '../optimize';
import { describeNest } from './nests';
import { positionOf, reasonOf, type SourceLoopEntry } from './report';

type Model = Pick<SourceLoopEntry, 'iterator' | 'obstacle' | 'nest' | 'scalars'>;

const unmodelled = ({ message, span }: Obstacle, loop: Span): Model => ({
  iterator: null,
  obstacle: reasonOf(message, span === loop ? undefined : span),
  nest: null,
  scalars: [],
});

const modelled = (loop: NestLoop, nest: Nest): Model => ({
  iterator: loop.iterator.name,
  obstacle: null,
  nest: loop === nest.root ? describeNest(nest) : null,
  scalars: [...loop.scalars]
    .filter(([{ name }]) => name)
    .map(([{ name }, role]) => ({ name, role: role.kind, operator: role.kind === 'reduction' ? role.operator : null })),
});

function modelsIn({ body }: FunctionDefinition, types: BasicTypes): Map<Span, Model> {
  const models = new Map<Span, Model>();
  rewriteLoops(body, (site: Site): undefined => {
    const { span } = site.loop;
    if (models.has(span)) return;
    const nest = modelNest(site, types);
    if (nest instanceof Obstacle) models.set(span, unmodelled(nest, span));
    else for (const loop of nest.loops) models.set(loop.source.span, modelled(loop, nest));
  });
  return models;
}

/** By their spans, in the order of the text. */
export function surveyLoops(unit: Unit, types: BasicTypes): Map<Span, SourceLoopEntry> {
  const entries = new Map<Span, SourceLoopEntry>();
  for (const definition of unit.functions) {
    const models = isLeftAlone(definition) ? undefined : modelsIn(definition, types);
    const unseen = models ? 'it stands within an expression' : "its function calls 'setjmp' or the like";
    const visit = (node: Node, depth: number): void => {
      const { kind, span } = node;
      if (kind === 'loop') {
        const model = models?.get(span) ?? unmodelled(new Obstacle(span, unseen), span);
        entries.set(span, { ...positionOf(span), function: definition.symbol.name, depth, ...model });
      }
      for (const part of partsOf(node)) visit(part, depth + Number(kind === 'loop'));
    };
    visit(definition.body, 0);
  }
  return entries;
}
