// The ways in which a run ends before `main` returns.

/** As a shell would report the like: 128 plus a signal, or its own codes for a time-out and a missing command. */
const STATUSES = {
  steps: 124,
  undefined: 127,
  instruction: 132,
  abort: 134,
  alignment: 135,
  arithmetic: 136,
  memory: 139,
} as const;

/** The processor adds the place. */
export class Trap extends Error {
  readonly status: number;

  constructor(kind: keyof typeof STATUSES, message: string) {
    super(message);
    this.status = STATUSES[kind];
  }
}

export class Exit extends Error {
  constructor(readonly status: number) {
    super('exit');
  }
}

export const hexadecimal = (address: number): string =>
  Number.isSafeInteger(address) && address >= 0 ? `0x${address.toString(16)}` : 'a wild address';
