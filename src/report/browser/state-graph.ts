// Draws an automaton at the coordinates that Graphviz gave it.
import type { Drawing, PipelineSummary } from '../model';
import { fill, html, mono, remark, svg, table, type Content } from './dom';
import { reservationLinks } from './names';

const RADIUS = 14;
const MARGIN = 6;

function arcShape({ spline: [start, ...rest], tip, label, labelAt }: Drawing['arcs'][number]): SVGElement {
  const [x, y] = rest.at(-1)!;
  const [across, down] = [0.4 * (tip[1] - y), 0.4 * (x - tip[0])];
  return svg(
    'g',
    { class: label ? 'arc' : 'arc advance' },
    svg('path', { d: `M${start.join()}C${rest.join(' ')}` }),
    svg('polygon', { points: `${tip.join()} ${x + across},${y + down} ${x - across},${y - down}` }),
    label && svg('text', { x: labelAt[0], y: labelAt[1] }, label),
  );
}

export function stateGraph(pipeline: PipelineSummary, { width, height, states, arcs, classes }: Drawing): Content {
  const hint = 'Point at a state, or tab to it, to see what it holds and where it leads.';
  const caption = html('p', { class: 'holds', 'aria-live': 'polite' }, hint);
  const arcShapes = arcs.map(arcShape);
  function light(state: number | undefined): void {
    arcShapes.forEach((shape, index) =>
      shape.classList.toggle('dim', state !== undefined && arcs[index].from !== state),
    );
    fill(caption, state === undefined ? hint : [`State ${state} holds `, mono(states[state].holds)]);
  }
  const stateShapes = states.map(({ at: [x, y] }, state) => {
    const attributes = { class: state === 0 ? 'state idle' : 'state', tabindex: 0 };
    const shape = svg('g', attributes, svg('circle', { cx: x, cy: y, r: RADIUS }), svg('text', { x, y }, `${state}`));
    for (const name of ['mouseenter', 'focus']) shape.addEventListener(name, () => light(state));
    for (const name of ['mouseleave', 'blur']) shape.addEventListener(name, () => light(undefined));
    return shape;
  });
  const [wide, high] = [width + 2 * MARGIN, height + 2 * MARGIN];
  const frame = { viewBox: `${-MARGIN} ${-MARGIN} ${wide} ${high}`, width: wide, 'aria-label': 'State graph' };
  return [
    remark(
      'State 0 is idle. A dashed arc is the next cycle, and a letter is the issue of an insn of that class. ',
      'The arcs of insns that never change the state are left out.',
    ),
    caption,
    html(
      'div',
      { class: 'wide' },
      svg('svg', { ...frame, style: `min-width: ${Math.round(0.7 * wide)}px` }, arcShapes, stateShapes),
    ),
    table(
      ['class', 'reservations'],
      classes.map(({ letter, reservations }) => [mono(letter), reservationLinks(pipeline, reservations)]),
    ),
  ];
}
