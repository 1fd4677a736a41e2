// Replaces <attribute> in strings.
import type { Span } from '../../source/file';
import { Fault } from '../../source/reporter';
import { LIMITS } from '../limits';
import { mayBeReference, reused, type Bindings, type Varying } from './bindings';
import type { Scope } from './scope';

const REFERENCE = /<([^<>\s]*)>/g;

/** Cuts the string at its references once, so that a copy costs only the joining of the pieces. */
export function interpolate(text: string, span: Span, scope: Scope): Varying<string> {
  if (!text.includes('<')) return text;
  const holes: { before: string; reference: string }[] = [];
  let from = 0;
  let isNested = false;
  REFERENCE.lastIndex = 0;
  for (let match = REFERENCE.exec(text); match; match = REFERENCE.exec(text)) {
    if (!mayBeReference(match[1], scope)) continue;
    const before = text.slice(from, match.index);
    holes.push({ before, reference: match[1] });
    from = REFERENCE.lastIndex;
    // As in <prefix_<mode>>, where a value completes the name of another attribute.
    isNested ||= before.includes('<') && /<[^<>\s]*$/.test(before);
  }
  if (holes.length === 0) return text;
  const tail = text.slice(from);

  return reused((bindings) => {
    let result = '';
    let hasMore = isNested;
    for (let index = 0; index < holes.length; index++) {
      const { before, reference } = holes[index];
      const value = bindings.attribute(reference, span);
      if (value?.includes('<')) hasMore = true;
      result += before + (value ?? `<${reference}>`);
    }
    return hasMore ? expandFully(result + tail, span, bindings) : result + tail;
  });
}

function expandFully(start: string, span: Span, bindings: Bindings): string {
  let growth = 0;
  for (let round = 0, text = start; round < LIMITS.attributeRounds && growth <= LIMITS.attributeGrowth; round++) {
    let isDone = true;
    text = text.replace(REFERENCE, (whole, reference: string) => {
      const value = growth > LIMITS.attributeGrowth ? undefined : bindings.attribute(reference, span);
      if (value === undefined) return whole;
      isDone = false;
      growth += value.length;
      return value;
    });
    if (isDone) return text;
  }
  throw new Fault(span, 'the attributes in this string never stop expanding; does one of them contain itself?');
}

/**
 * The names that can call for a subst. GCC pairs each `<` with the next `>` here, so a name after a lone `<` in the same
 * string is passed over, and so is all that follows an empty or very long pair.
 */
export function bracketedNames(text: string): string[] {
  const names: string[] = [];
  for (let open = text.indexOf('<'), close; open >= 0; open = text.indexOf('<', close)) {
    close = text.indexOf('>', open);
    if (close <= open + 1 || close - open > 256) break;
    names.push(text.slice(open + 1, close));
  }
  return names;
}
