// Plain fnmatch patterns. Glob libraries are made for paths, and give `/`, `.`, `!` and parentheses other meanings.

export const isGlob = (pattern: string): boolean => /[*?[]/.test(pattern);

const PIECE = /\[([!^]?)(\]?[^\]]*)\]|\\?([^])/g;

type Step = '*' | ((character: string) => boolean);

function stepOf([whole, negation, members, literal]: RegExpMatchArray): Step {
  if (whole === '*') return '*';
  if (whole === '?') return () => true;
  if (literal !== undefined) return (character) => character === literal;
  const ranges = Array.from(members.matchAll(/([^])(?:-([^]))?/g), ([, low, high]) => [low, high ?? low]);
  return (character) => ranges.some(([low, high]) => low <= character && character <= high) !== (negation !== '');
}

export function globMatcher(pattern: string): (name: string) => boolean {
  const steps = Array.from(pattern.matchAll(PIECE), stepOf);
  const start = /^[^*?[\\]*/.exec(pattern)![0];
  // Only the latest star ever needs to take more, so there is no deep backtracking.
  return (name) => {
    if (!name.startsWith(start)) return false;
    let [step, at, star, starAt] = [start.length, start.length, -1, 0];
    while (at < name.length) {
      const current = steps.at(step);
      if (current === '*') [star, starAt] = [++step, at];
      else if (current?.(name[at])) [step, at] = [step + 1, at + 1];
      else if (star >= 0) [step, at] = [star, ++starAt];
      else return false;
    }
    return steps.slice(step).every((rest) => rest === '*');
  };
}
