// Identifiers for the printed C, which never hide one another.

/** A name from an asm label or a preprocessed file may be any of these. */
const RESERVED = new Set(
  `asm auto break case char const continue default do double else enum extern float for goto if inline int linux long
  register restrict return short signed sizeof static struct switch typedef typeof union unix unsigned void volatile
  while`.split(/\s+/),
);

export const isIdentifier = (name: string): boolean =>
  /^[A-Za-z_$\P{ASCII}][\w$\P{ASCII}]*$/u.test(name) && !RESERVED.has(name);

export class Names {
  private readonly taken = new Set<string>();
  private readonly lastSuffix = new Map<string, number>();

  constructor(private readonly outer?: Names) {}

  /** As near to `wanted` as is free. */
  fresh(wanted: string): string {
    const cleaned = wanted.replace(/[^\w$\P{ASCII}]+/gu, '_').replace(/^(?=\d|$)/, 't');
    let name = cleaned;
    let suffix = this.lastSuffix.get(cleaned) ?? 1;
    while (RESERVED.has(name) || this.has(name)) name = `${cleaned}_${++suffix}`;
    this.lastSuffix.set(cleaned, suffix);
    this.taken.add(name);
    return name;
  }

  private has(name: string): boolean {
    return this.taken.has(name) || (this.outer?.has(name) ?? false);
  }
}
