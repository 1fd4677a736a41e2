// The standard patterns that put lanes in a fixed order.

export const halfOf = <Lane>(lanes: readonly Lane[], which: string): Lane[] =>
  which.startsWith('lo') ? lanes.slice(0, lanes.length / 2) : lanes.slice(lanes.length / 2);

/** The first lane of each, then the second of each, and so on. */
export const interleaved = <Lane>(vectors: readonly (readonly Lane[])[]): Lane[] =>
  vectors[0].flatMap((_, at) => vectors.map((lanes) => lanes[at]));

export const fieldOf = <Lane>(lanes: readonly Lane[], field: number, fieldCount: number): Lane[] =>
  lanes.filter((_, at) => at % fieldCount === field);

export const PERMUTATIONS = /^vec_(reverse|extract_(?:even|odd)|interleave_(?:low|high))/;

/** `which` is what `PERMUTATIONS` captures of a name. */
export function permuted<Lane>(which: string, inputs: readonly (readonly Lane[])[]): Lane[] {
  const [kind, half] = which.split('_');
  if (kind === 'reverse') return inputs[0].toReversed();
  return kind === 'extract' ? fieldOf(inputs.flat(), Number(half === 'odd'), 2) : halfOf(interleaved(inputs), half);
}
