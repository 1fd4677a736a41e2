// All that the page shows follows from its hash, such as `#insns?q=add&insn=addsi3`.
import { html, type Content } from './dom';

export type Query = Readonly<Record<string, string | undefined>>;

export interface View {
  readonly element: HTMLElement;
  /** Gives what the pane of details is to hold. */
  readonly show: (query: Query) => Content | Promise<Content>;
}

/** Browsers refuse a page that changes its address too often, as a key that is held down would. */
const ADDRESS_DELAY = 150;
/** What is shown, which the address may not have caught up with. */
let amended: { readonly hash: string; readonly timer: number } | undefined;

export function currentRoute(): { view: string; query: Query } {
  const [, view = '', rest = ''] = /^#([^?]*)\??(.*)$/s.exec(amended?.hash ?? location.hash) ?? [];
  return { view, query: Object.fromEntries(new URLSearchParams(rest)) };
}

function hashOf(view: string, query: Query): string {
  const given = Object.entries(query).filter((entry): entry is [string, string] => entry[1] !== undefined);
  return given.length > 0 ? `#${view}?${new URLSearchParams(given)}` : `#${view}`;
}

export const link = (view: string, query: Query, ...content: Content[]): HTMLElement =>
  html('a', { href: hashOf(view, query) }, content);

/** Changes part of the query. Typing and moving through a list leave nothing in the history. */
export function amend(change: Query): void {
  const { view, query } = currentRoute();
  const hash = hashOf(view || 'insns', { ...query, ...change });
  clearTimeout(amended?.timer);
  const before = location.hash;
  function catchUp(): void {
    // A link may have been followed meanwhile, with its `hashchange` still to come.
    if (location.hash === before) history.replaceState(null, '', hash);
  }
  amended = { hash, timer: setTimeout(catchUp, ADDRESS_DELAY) };
  dispatchEvent(new Event('amend'));
}

export function onRoute(follow: () => void): void {
  addEventListener('amend', follow);
  addEventListener('hashchange', () => {
    clearTimeout(amended?.timer);
    amended = undefined;
    follow();
  });
  follow();
}
