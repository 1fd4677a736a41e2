/** One way in which an input can grow, and the commands that meet it. */
export interface Dimension {
  readonly name: string;
  readonly usual: number;
  /** The input of this size, by file name. */
  files(size: number): Record<string, string>;
  /** The arguments of machgen, by a short name. */
  readonly commands: Readonly<Record<string, readonly string[]>>;
  /** For a command whose job itself grows faster than the input: by which power of the size. */
  readonly powers?: Readonly<Record<string, number>>;
}

export const repeated = (count: number, make: (index: number) => string, separator = '\n'): string =>
  Array.from({ length: count }, (_, index) => make(index)).join(separator);
