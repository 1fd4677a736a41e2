import { count } from '../source/wording';
import type { Subject } from './subject';

/** A template has a line for each alternative, but no `@`, so every alternative prints them all. */
export function checkAtSigns({ description, insns }: Subject): void {
  description.insns.forEach(({ kind, body: { text, span }, reporter }, index) => {
    const { alternatives, output } = insns[index + 1];
    if (kind !== 'insn' || output.kind !== 'single' || alternatives < 2) return;
    // `\;` is how a template says that it means several instructions.
    if (span.file.text.slice(span.start, span.end).includes('\\;')) return;
    const lines = output.template.trim().split('\n');
    if (lines.length !== alternatives || text.trim().split('\n').length !== alternatives) return;
    // The steps of a sequence work on different operands, or on different parts of them.
    const first = operandsOf(lines[0]);
    if (!first.includes('%') || lines.some((line) => operandsOf(line) !== first)) return;
    if (new Set(lines.map((line) => line.trim())).size === 1) return;
    const message = `this template has a line for each of ${count(alternatives, 'alternative')} but no '@', so each prints them all`;
    reporter.warning('missing-at-sign', span, message);
  });
}

/** The words after the mnemonic, in no particular order. */
const operandsOf = (line: string): string =>
  [...new Set(line.trim().replace(/^\S+/, '').match(/%?\w+/g))].sort().join();
