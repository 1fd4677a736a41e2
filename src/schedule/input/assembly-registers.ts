// Register names: those that the description declares, or else numbers for the names that the input uses.
import { addTo } from '../../common/collections';
import type { Target } from '../../target/target';

/** A family is the registers that share a prefix, such as `$f0` to `$f31`. */
const FAMILY_SIZE = 256;
const NUMBERED = /^[$%]?([a-z]{0,3})(0|[1-9]\d{0,2})$/;
/** These prefixes count from register 0, so that `r31` is the `(reg 31)` of a pattern. */
const GENERAL_PREFIXES = ['r', 'x', ''];

/** By name in lower case. */
export function declaredRegisters(target: Target): Map<string, number> {
  const names = [...target.enumeration('register_name'), ...target.enumeration('register_alias')];
  return new Map(names.map(([name, number]) => [name.toLowerCase(), number]));
}

export class RegisterNames {
  /** In lower case. */
  readonly declared: ReadonlyMap<string, number>;
  /** The letters, such as the `w` of `%w0`, that pick the name of a register which starts with them. */
  readonly letters: ReadonlySet<string>;
  /** By number, the main name first. */
  private readonly names = new Map<number, string[]>();
  /** Where each family starts, and the number of each name that is in no family. */
  private readonly invented = new Map<string, number>();
  private nextFree = FAMILY_SIZE;

  constructor(target: Target) {
    this.declared = declaredRegisters(target);
    this.letters = new Set(target.enumeration('register_letter').keys());
    for (const [name, number] of this.declared) addTo(this.names, number, name);
    for (const prefix of GENERAL_PREFIXES) this.invented.set(`${prefix}#`, 0);
    const stackPointer = target.constant('STACK_POINTER_REGNUM');
    if (stackPointer !== undefined) this.invented.set('sp', stackPointer);
  }

  get areDeclared(): boolean {
    return this.declared.size > 0;
  }

  /** Where none are declared, `takesAnyWord` makes a register of a word that does not look like one. */
  numberOf(name: string, takesAnyWord = false): number | undefined {
    if (this.areDeclared) return this.declared.get(name) ?? this.declared.get(name.toLowerCase());
    const lower = name.toLowerCase();
    const [, prefix, digits] = NUMBERED.exec(lower) ?? [];
    if (digits !== undefined && Number(digits) < FAMILY_SIZE) {
      return this.invent(`${prefix}#`, FAMILY_SIZE) + Number(digits);
    }
    // Spaced out, so that a value of several registers overlaps no other name.
    return takesAnyWord || /^[$%]/.test(name) ? this.invent(lower.replace(/^[$%]/, ''), 16) : undefined;
  }

  nameOf(number: number): string | undefined {
    return this.names.get(number)?.[0];
  }

  /** What a template prints for a declared register under one of `letters`. */
  printed(number: number, letter: string): string {
    const names = this.names.get(number)!;
    return names.find((name) => name.startsWith(letter)) ?? names[0];
  }

  /** Whether a name may be typed under one of `letters`. An alias without such a letter stands for the main name. */
  suits(name: string, letter: string): boolean {
    const lower = name.toLowerCase();
    const number = this.declared.get(lower);
    if (number === undefined) return true;
    const printed = this.printed(number, letter);
    return lower === printed || (printed === this.nameOf(number) && !this.letters.has(lower[0]));
  }

  /** The samples, and their names under each of `letters`. */
  sampleSpellings(): string[] {
    const samples = this.samples();
    const lettered = this.areDeclared
      ? [...this.letters].flatMap((letter) => samples.map((name) => this.printed(this.declared.get(name)!, letter)))
      : [];
    return [...new Set([...samples, ...lettered])];
  }

  /** One name of each kind that may be a class of its own. */
  samples(): string[] {
    if (!this.areDeclared) return ['r1', 'r2'];
    const inOrder = [...this.names].sort(([a], [b]) => a - b).map(([, [name]]) => name);
    return [...new Map(inOrder.map((name) => [name.replace(/\d+/, ''), name])).values()];
  }

  private invent(key: string, size: number): number {
    if (!this.invented.has(key)) {
      this.invented.set(key, this.nextFree);
      this.nextFree += size;
    }
    return this.invented.get(key)!;
  }
}
