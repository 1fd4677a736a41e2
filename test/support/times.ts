export const times = <Item>(length: number, make: (index: number) => Item): Item[] =>
  Array.from({ length }, (_, index) => make(index));

export const repeated = (count: number, piece: (index: number) => string): string => times(count, piece).join('');
