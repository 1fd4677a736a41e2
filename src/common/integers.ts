export const bitLength = (magnitude: bigint): number => (magnitude === 0n ? 0 : magnitude.toString(2).length);

export const isPowerOfTwo = (value: bigint): boolean => value > 0n && (value & (value - 1n)) === 0n;

/** Of a positive value, rounded down. */
export const log2 = (value: bigint): number => bitLength(value) - 1;

export const alignUp = (amount: number, alignment: number): number => Math.ceil(amount / alignment) * alignment;
