// Makes elements. A string always becomes a text node, so nothing in a description can be taken for markup.

export type Content = Node | string | false | undefined | readonly Content[];
type Attributes = Readonly<Record<string, string | number | undefined>>;

function append(parent: Element, content: Content): void {
  if (typeof content === 'string' || content instanceof Node) parent.append(content);
  else if (content) for (const part of content) append(parent, part);
}

export function fill<Parent extends Element>(parent: Parent, ...content: Content[]): Parent {
  parent.replaceChildren();
  append(parent, content);
  return parent;
}

function withAttributes<Made extends Element>(made: Made, attributes: Attributes): Made {
  for (const [name, value] of Object.entries(attributes)) if (value !== undefined) made.setAttribute(name, `${value}`);
  return made;
}

export const html = <Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...content: Content[]
): HTMLElementTagNameMap[Tag] => fill(withAttributes(document.createElement(tag), attributes), content);

export const svg = (tag: string, attributes: Attributes, ...content: Content[]): SVGElement =>
  fill(withAttributes(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes), content);

export const mono = (...content: Content[]): HTMLElement => html('code', {}, content);
export const faint = (...content: Content[]): HTMLElement => html('span', { class: 'faint' }, content);
export const remark = (...content: Content[]): HTMLElement => html('p', { class: 'faint' }, content);
export const listing = (text: string): HTMLElement => html('pre', {}, text);
export const section = (heading: string, ...content: Content[]): Content => [html('h3', {}, heading), content];

export const numeral = (value: number): string => value.toLocaleString('en', { maximumFractionDigits: 2 });
export const counted = (amount: number, noun: string, plural = `${noun}s`): string =>
  `${numeral(amount)} ${amount === 1 ? noun : plural}`;

export const joined = (parts: readonly Content[], joint = ', '): Content =>
  parts.map((part, index) => [index > 0 && joint, part]);

/** A long list is cut short, and the rest is made only when it is asked for. */
export function someOf<Item>(items: readonly Item[], show: (item: Item) => Content, most = 6): Content {
  if (items.length <= most + 1) return joined(items.map(show));
  const more = html('button', { type: 'button' }, `${numeral(items.length - most)} more`);
  const list = html('span', {}, joined([...items.slice(0, most).map(show), more]));
  more.onclick = (): void => {
    const links = fill(list, joined(items.map(show))).querySelectorAll('a');
    links[most]?.focus();
  };
  return list;
}

/** The first cell of a row names it. */
export function table(heads: readonly Content[], rows: readonly (readonly Content[])[], style?: string): HTMLElement {
  const rowOf = ([first, ...rest]: readonly Content[]): HTMLElement =>
    html(
      'tr',
      {},
      html('th', { scope: 'row' }, first),
      rest.map((cell) => html('td', {}, cell)),
    );
  const top =
    heads.length > 0 &&
    html(
      'thead',
      {},
      html(
        'tr',
        {},
        heads.map((head) => html('th', { scope: 'col' }, head)),
      ),
    );
  return html('div', { class: 'wide' }, html('table', { class: style }, top, html('tbody', {}, rows.map(rowOf))));
}

export const meter = (share: number): HTMLElement =>
  html('span', { class: 'meter', style: `--share: ${Math.max(0, Math.min(share, 1)).toFixed(3)}` });
