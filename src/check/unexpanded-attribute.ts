import { GROUPS } from '../description/expand/scope';
import { spanOfWord, type Span } from '../source/file';
import { quote } from '../source/wording';
import type { Subject } from './subject';
import { visibleTemplatesOf } from './templates';

/** An `<attribute>` is left in a name or a template. In C it may be a template argument, so of C only the returned strings are searched. */
export function checkAttributesExpanded({ description, insns, reporter: { hasLostText } }: Subject): void {
  // The iterator may be what was lost.
  if (hasLostText) return;
  const known = [
    'mode',
    'MODE',
    'code',
    'CODE',
    ...GROUPS.flatMap((group) => [...description.definitions.attributes[group].keys()]),
  ];
  description.insns.forEach((insn, index) => {
    const { name, body, span, reporter } = insn;
    const search = (text: string, within: Span): void => {
      for (const [whole, attribute] of text.matchAll(/<(?:\w+:)?([a-z_]\w*)>/gi)) {
        const place = spanOfWord(within, whole);
        if (known.includes(attribute)) {
          reporter.warning(
            'unexpanded-attribute',
            place,
            `${quote(whole)} stays as it is, since no iterator of this form gives it a value`,
          );
        } else
          reporter.warnUnknown(
            'unexpanded-attribute',
            place,
            `${quote(whole)} stays as it is, since there is no such attribute`,
            attribute,
            () => known,
          );
      }
    };
    search(name, span.file.span(span.start, body.span.file === span.file ? body.span.start : span.end));
    if (body.text.includes('<')) search(visibleTemplatesOf(insn, insns[index + 1].output).join('\n'), body.span);
  });
}
