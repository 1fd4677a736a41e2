// What stands above a list.
import { html, type Content } from './dom';
import { amend, type Query } from './route';

export const termsOf = ({ q = '' }: Query): string[] => q.toLowerCase().match(/\S+/g) ?? [];

/** `onEnter` leads on to the list. */
export function searchBox(label: string, onEnter: () => void): { box: HTMLElement; follow: (query: Query) => void } {
  const box = html('input', { type: 'search', placeholder: label, 'aria-label': label, spellcheck: 'false' });
  box.oninput = (): void => amend({ q: box.value || undefined });
  box.onkeydown = (event): void => {
    if (event.key !== 'Enter' && event.key !== 'ArrowDown') return;
    event.preventDefault();
    onEnter();
  };
  return {
    box,
    follow({ q = '' }): void {
      if (box.value !== q) box.value = q;
    },
  };
}

export const statusLine = (): HTMLElement => html('span', { role: 'status', class: 'faint' });

export const listPane = (controls: Content, list: HTMLElement, style?: string): HTMLElement =>
  html('div', { id: 'list', class: style }, html('div', { class: 'controls' }, controls), list);

/** Works out a list again only when its key changes, so that the list keeps its place. */
export function keepingLast<Result>(): (key: unknown, compute: () => Result) => Result {
  let last: { key: string; result: Result } | undefined;
  return (key, compute) => {
    if (last?.key !== JSON.stringify(key)) last = { key: JSON.stringify(key), result: compute() };
    return last.result;
  };
}
