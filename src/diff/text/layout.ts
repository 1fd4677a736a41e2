// Lines that fit a commit message.
import { printable } from '../../source/diagnostic';
import { formatNumber } from '../../source/wording';

const WIDTH = 72;
const NAMES_SHOWN = 4;
const ENTRIES_SHOWN = 8;
/** Git drops a line of a message that starts with `#`, so every line but a heading is indented. */
const [INDENT, HANGING] = ['  ', '      '];

/** One change. Each part starts a line. */
export type Entry = readonly string[];

/** Breaks at an arrow where that makes both halves fit, and otherwise between words. */
function wrap(text: string, indent: string): string[] {
  if (indent.length + text.length <= WIDTH) return [indent + text];
  const arrow = text.lastIndexOf(' -> ', WIDTH - indent.length);
  if (arrow > 0 && HANGING.length + text.length - arrow - 1 <= WIDTH)
    return [indent + text.slice(0, arrow), HANGING + text.slice(arrow + 1)];
  const lines: string[] = [];
  let line = indent.slice(0, -1);
  for (const word of text.split(/ |(?<=[^ ]{30}[,+|])(?=[^ ])/)) {
    if (line.trim().length > 1 && line.length + 1 + word.length > WIDTH) {
      lines.push(line);
      line = HANGING.slice(0, -1);
    }
    line += ` ${word}`;
  }
  return [...lines, line];
}

export class Layout {
  constructor(readonly showsAll: boolean) {}

  fits(text: string): boolean {
    return INDENT.length + text.length <= WIDTH;
  }

  list(names: readonly string[], shown = NAMES_SHOWN): string {
    if (this.showsAll || names.length <= shown + 1) return names.join(', ');
    return `${names.slice(0, shown).join(', ')} and ${formatNumber(names.length - shown)} more`;
  }

  /** Empty without entries. `last` is never cut. */
  section(heading: string, entries: readonly Entry[], last: readonly Entry[] = []): string {
    if (entries.length + last.length === 0) return '';
    const hidden = this.showsAll || entries.length <= ENTRIES_SHOWN + 1 ? 0 : entries.length - ENTRIES_SHOWN;
    const shown =
      hidden === 0 ? entries : [...entries.slice(0, ENTRIES_SHOWN), [`and ${formatNumber(hidden)} more changes`]];
    const lines = [...shown, ...last].flatMap((parts) =>
      parts.flatMap((part, at) => wrap(part, at === 0 ? INDENT : `${INDENT}  `)),
    );
    return [`${heading}:`, ...lines].map((line) => `${printable(line)}\n`).join('');
  }
}
