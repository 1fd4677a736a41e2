// The codes of comparisons.

const pairs = (text: string): ReadonlyMap<string, string> =>
  new Map(
    text.split(' ').flatMap((pair): [string, string][] => {
      const [first, second] = pair.split('/');
      return [
        [first, second],
        [second, first],
      ];
    }),
  );

const SWAPPED = pairs('lt/gt le/ge ltu/gtu leu/geu unlt/ungt unle/unge');
const INTEGER_OPPOSITES = pairs('eq/ne lt/ge le/gt ltu/geu leu/gtu');
const FLOAT_OPPOSITES = pairs('eq/ne lt/unge le/ungt gt/unle ge/unlt ordered/unordered uneq/ltgt');

/** That which holds of the operands in the other order. */
export const swapped = (code: string): string => SWAPPED.get(code) ?? code;

/** That which holds exactly when this one does not, NaNs included. */
export const opposite = (code: string, isFloat: boolean): string =>
  (isFloat ? FLOAT_OPPOSITES : INTEGER_OPPOSITES).get(code)!;

export const isSignedOrder = (code: string): boolean => /^[lg][te]$/.test(code);
