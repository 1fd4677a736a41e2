import type { Surroundings } from './subject';

/** The identifiers of some C, with those that it may build by pasting. */
export class CNames {
  private readonly whole = new Set<string>();
  private readonly prefixes = new Set<string>();

  constructor(texts: Iterable<string>) {
    for (const text of texts) {
      for (const name of text.match(/\w+/g) ?? []) this.whole.add(name);
      // `PROCESSOR_ ## name` in a macro, and `UNSPEC_<op>` in a form with iterators.
      for (const [, prefix] of text.matchAll(/_(?:[ \t]*##|<[\w:]+>)(?<=\b(\w+_)(?:[ \t]*##|<[\w:]+>))/g))
        this.prefixes.add(prefix);
    }
  }

  has(name: string): boolean {
    return this.whole.has(name);
  }

  mayHave(name: string): boolean {
    if (this.has(name)) return true;
    for (let at = name.indexOf('_'); at >= 0; at = name.indexOf('_', at + 1)) {
      if (this.prefixes.has(name.slice(0, at + 1))) return true;
    }
    return false;
  }
}

const known = new WeakMap<Surroundings, CNames>();

/** Reads the port's files the first time that it is asked. */
export function namesOfPort(surroundings: Surroundings): CNames {
  if (!known.has(surroundings)) known.set(surroundings, new CNames(surroundings.portTexts()));
  return known.get(surroundings)!;
}
