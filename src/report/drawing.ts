// Graphviz places a state graph. Only coordinates come back from it, so the page never takes in its markup.
// @ts-expect-error The package has a CommonJS build, but declares its types only as an ES module's.
import { instance } from '@viz-js/viz';
import { formatDot, type StateGraph } from './graph';
import type { Drawing, Point } from './model';

/** The part of Graphviz's `json0` format that is read here. */
interface Placed {
  readonly bb: string;
  readonly objects: readonly { readonly pos: string }[];
  readonly edges: readonly {
    readonly tail: number;
    readonly head: number;
    /** `e,X,Y` for the arrow's tip, then the points of a spline. */
    readonly pos: string;
    readonly label?: string;
    readonly lp?: string;
  }[];
}

const WIDEST_CHAIN = 900;

const STYLE = [
  'rankdir=LR',
  'nslimit=4',
  'mindist=0.35',
  'nodesep=0.2',
  'ranksep=0.2',
  'node [shape=circle, fixedsize=true, width=0.39]',
  'edge [fontname=Courier, fontsize=12, arrowsize=0.7]',
];

export async function startGraphviz(): Promise<(graph: StateGraph) => Drawing> {
  const graphviz = await instance();
  function place(graph: StateGraph, engine: 'dot' | 'circo'): Drawing {
    const placed = graphviz.renderJSON(formatDot(graph, STYLE), { engine, format: 'json0' }) as Placed;
    const [, , width, height] = placed.bb.split(',').map((text) => Math.ceil(Number(text)));
    const pointOf = (text: string): Point => {
      const [x, y] = text.split(',').slice(-2).map(Number);
      return [Math.round(x), Math.round(height - y)];
    };
    return {
      width,
      height,
      classes: graph.classes,
      states: placed.objects.map(({ pos }, state) => ({ at: pointOf(pos), holds: graph.states[state] })),
      arcs: placed.edges.map(({ tail, head, pos, label = '', lp }) => {
        const [tip, ...spline] = pos.split(' ').map(pointOf);
        return { from: tail, to: head, spline, tip, label, labelAt: lp ? pointOf(lp) : tip };
      }),
    };
  }
  return (graph) => {
    const ranked = place(graph, 'dot');
    // A unit that is held for long gives a chain of states, which fits better as a ring.
    const isChain = ranked.width > WIDEST_CHAIN && graph.arcs.length < 1.5 * graph.states.length;
    const ring = isChain ? place(graph, 'circo') : ranked;
    return ring.width < ranked.width ? ring : ranked;
  };
}
