import { Module, RtlFunction } from '../../../src/backend/ir/function';
import type { Insn } from '../../../src/backend/ir/insn';
import { FlowGraph } from '../../../src/backend/optimize/graph';
import { encloses, findLoops } from '../../../src/backend/optimize/loops';
import { Dice } from '../../support/dice';

function graphOf(edges: number[][]) {
  const func = new RtlFunction(new Module('DI'), 'f', 'internal', undefined);
  func.blocks = edges.map(() => func.newBlock());
  edges.forEach((targets, index) => {
    const table = { entries: targets.map((target) => func.blocks[target]) };
    func.blocks[index].insns.push({ kind: 'dispatch', notes: { table } } as Insn);
  });
  return new FlowGraph(func);
}

function reached(edges: number[][], from: number, avoided = -1) {
  const found = new Set(from === avoided ? [] : [from]);
  for (const block of found) for (const target of edges[block]) if (target !== avoided) found.add(target);
  return found;
}

test('dominators and loops are those of their definitions', () => {
  const dice = new Dice(1);
  for (let run = 0; run < 300; run++) {
    const count = 2 + dice.below(12);
    const edges = Array.from({ length: count }, () => [0, 1].slice(dice.below(2)).map(() => 1 + dice.below(count - 1)));
    const graph = graphOf(edges);
    const blocks = [...reached(edges, 0)];
    const { all, innermost } = findLoops(graph);
    const found = blocks.map((top) => {
      const loop = all.find(({ header }) => header === top);
      return {
        dominated: blocks.filter((block) => graph.dominates(top, block)),
        members: blocks.filter((block) => loop && encloses(loop, innermost[block])),
      };
    });
    const expected = blocks.map((top) => {
      const dominated = blocks.filter((block) => !reached(edges, 0, top).has(block));
      const latches = dominated.filter((block) => edges[block].includes(top));
      const leadsBack = (block: number) =>
        latches.some((latch) => block === top || reached(edges, block, top).has(latch));
      return { dominated, members: dominated.filter(leadsBack) };
    });
    expect(found).toEqual(expected);
  }
});

test('a long chain of blocks needs no deep stack', () => {
  const count = 50_000;
  const graph = graphOf(Array.from({ length: count }, (_, index) => (index < count - 1 ? [index + 1, count - 1] : [])));
  expect([graph.dominator[count - 2], graph.dominator[count - 1]]).toEqual([count - 3, 0]);
});
