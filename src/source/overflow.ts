/** For depth that comes of many definitions together, which no limit on one of them bounds. */
export const isStackOverflow = (error: unknown): boolean =>
  (error as Partial<Error> | undefined)?.name === 'RangeError' && (error as Error).message.includes('call stack');
