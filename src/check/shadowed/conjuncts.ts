/** Deeper parentheses are left as text. */
const MAX_DEPTH = 8;

/** The parts of a C condition that must all hold, without spaces, in sorted order. */
export function conjunctsOf(condition: string): string[] {
  const parts = split(condition.replace(/\s+/g, ''), 0);
  return [...new Set(parts)].filter((part) => !['', '1', 'true'].includes(part)).sort();
}

function split(text: string, level: number): string[] {
  const parts: string[] = [];
  let depth = 0;
  let from = 0;
  let firstClose = -1;
  for (const { 0: sign, index } of text.matchAll(/&&|\|\||[()?,]/g)) {
    if (sign === '(') depth++;
    else if (sign === ')') {
      if (--depth === 0 && firstClose < 0) firstClose = index;
    } else if (depth > 0) continue;
    else if (sign !== '&&') return [text];
    else {
      parts.push(text.slice(from, index));
      from = index + sign.length;
    }
  }
  if (level === MAX_DEPTH) return [text];
  if (parts.length > 0) return [...parts, text.slice(from)].flatMap((part) => split(part, level + 1));
  return text.startsWith('(') && firstClose === text.length - 1 ? split(text.slice(1, -1), level + 1) : [text];
}

/** As iterators make them, to drop some of a form's copies: `0`, `DImode != DImode`, `SImode == DImode`, `32 > 64`. */
export function isPlainlyFalse(conjunct: string): boolean {
  const [, left, sign, right] = /^(\w+)([!=]=|[<>]=?)(\w+)$/.exec(conjunct) ?? [];
  if (sign === undefined) return conjunct === '0' || conjunct === 'false';
  if (left === right) return ['!=', '<', '>'].includes(sign);
  if ([left, right].every((side) => /^[A-Z]\w*mode$/.test(side) && side !== 'Pmode')) return sign === '==';
  if (![left, right].every((side) => /^\d+$/.test(side))) return false;
  return sign !== '!=' && sign[0] !== (Number(left) < Number(right) ? '<' : '>');
}
