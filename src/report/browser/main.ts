// The script of the report's page. The build joins this folder into one module, so its top-level names must all differ.
import { automataView } from './automata-view';
import { coverageView } from './coverage-view';
import { fill } from './dom';
import { insnsView } from './insns-view';
import { reservationsView } from './reservations-view';
import { currentRoute, onRoute, type View } from './route';

const VIEWS = new Map([
  ['insns', insnsView],
  ['reservations', reservationsView],
  ['coverage', coverageView],
  ['automata', automataView],
]);

const madeViews = new Map<string, Promise<View>>();
const detailsPane = document.getElementById('details')!;
let latestVisit = 0;

async function visit(): Promise<void> {
  const own = ++latestVisit;
  const name = VIEWS.has(currentRoute().view) ? currentRoute().view : 'insns';
  document.body.ariaBusy = 'true';
  for (const tab of document.querySelectorAll<HTMLAnchorElement>('nav a'))
    tab.ariaCurrent = tab.hash === `#${name}` ? 'page' : null;
  if (!madeViews.has(name)) madeViews.set(name, VIEWS.get(name)!());
  const view = await madeViews.get(name)!;
  if (own !== latestVisit) return;

  if (!view.element.isConnected) document.getElementById('list')!.replaceWith(view.element);
  const details = await view.show(currentRoute().query);
  if (own !== latestVisit) return;
  const focused = detailsPane.contains(document.activeElement) && document.activeElement!.id;
  fill(detailsPane, details).scrollTop = 0;
  if (focused !== false) (document.getElementById(focused || 'details') ?? detailsPane).focus();
  document.body.ariaBusy = 'false';
}

addEventListener('keydown', (event) => {
  const box = document.querySelector<HTMLInputElement>('input[type=search]');
  if (event.key !== '/' || !box || event.target === box) return;
  event.preventDefault();
  box.focus();
  box.select();
});
onRoute(() => void visit());
