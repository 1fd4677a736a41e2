import { printable } from './diagnostic';

/** Graphviz reads backslashes and HTML entities within a label. */
export const graphvizString = (lines: readonly string[], ending = '\\n'): string =>
  `"${lines.map((line) => printable(line).replace(/["\\]/g, '\\$&').replaceAll('&', '&amp;')).join(ending)}"`;
