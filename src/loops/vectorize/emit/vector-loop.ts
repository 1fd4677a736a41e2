// One vector loop, with what it needs before and after.
import { block } from '../../../c/meaning/nodes';
import type { Expression, Statement } from '../../../c/tree';
import type { Iteration } from '../lanes/iteration';
import { cellsOf, type Group } from '../memory/groups';
import { Counters } from './counters';
import { openResult } from './results';
import { Transfers } from './transfers';
import { Values } from './values';
import type { VectorCode } from './vector-code';
import type { Widths } from './widths';

interface Layout {
  /** In the order in which they are done. */
  readonly groups: readonly Group[];
  readonly aligned: ReadonlySet<Group>;
  readonly widths: Widths;
}

/**
 * Does `count` iterations, a positive multiple of the factor, from the one that the iterator stands at, and leaves the
 * iterator as it is. Throws an `Obstacle` if the description lacks a pattern.
 */
export function emitVectorLoop(code: VectorCode, iteration: Iteration, layout: Layout, count: Expression): Statement[] {
  const { span } = code.builder;
  const values = new Values(code, layout.widths);
  const counters = new Counters(code);
  const transfers = new Transfers(code, counters, layout.aligned);
  const updates = iteration.results.map((result) => openResult(code, values, result));
  for (const group of layout.groups) {
    const cells = cellsOf(group);
    code.span = cells[0].accesses[0].place.span;
    if (group.isStore)
      transfers.store(
        group,
        cells.map((cell) => values.of(iteration.stores.get(cell)!, group.size)),
      );
    else for (const [cell, vectors] of transfers.load(group)) values.sources.set(cell, vectors);
  }
  code.span = span;
  for (const update of updates) update();
  values.stepInductions();
  const test = counters.close(count);
  const body = block(code.body.statements, span);
  const loop: Statement = { kind: 'loop', test, testsFirst: false, step: undefined, body, isSettled: true, span };
  return [...code.before.statements, loop, ...code.after.statements];
}
