// Finds insns by name, by code and by words.
import type { FormSummary } from '../model';
import { block } from './blocks';
import type { Query } from './route';

export interface Copy {
  readonly form: FormSummary;
  readonly code: number;
  readonly name: string;
  readonly iterators: string;
  /** Its number among the insns of this name, from 1. */
  readonly namesake: number;
  readonly lowerName: string;
  readonly lowerWords: string;
}

export interface Match {
  readonly form: FormSummary;
  readonly copies: readonly Copy[];
}

export class InsnIndex {
  readonly byCode: Copy[] = [];
  private readonly byName = new Map<string, Copy[]>();
  private readonly forms: readonly (Match & { readonly lowerSource: string })[];

  constructor(forms: readonly FormSummary[]) {
    this.forms = forms.map((form) => ({
      form,
      lowerSource: `${form.place} ${form.source}`.toLowerCase(),
      copies: form.copies.map(([code, name, iterators, words]) => {
        if (!this.byName.has(name)) this.byName.set(name, []);
        const namesakes = this.byName.get(name)!;
        const [lowerName, lowerWords] = [name.toLowerCase(), `${iterators} ${words}`.toLowerCase()];
        const copy = { form, code, name, iterators, namesake: namesakes.length + 1, lowerName, lowerWords };
        namesakes.push(copy);
        return (this.byCode[code] = copy);
      }),
    }));
  }

  named({ insn, nth = '1' }: Query): Copy | undefined {
    return insn === undefined ? undefined : this.byName.get(insn)?.[Number(nth) - 1];
  }

  /** The insns that have all terms: first those of that very name, then the others whose names match. */
  search(terms: readonly string[]): readonly Match[] {
    if (terms.length === 0) return this.forms;
    const whole = terms.join(' ');
    function rankOf({ lowerName }: Copy): number {
      const names = [lowerName, lowerName.replace(/^\*/, '')];
      if (names.includes(whole)) return 0;
      if (names.some((name) => name.startsWith(whole))) return 1;
      return terms.every((term) => lowerName.includes(term)) ? 2 : 3;
    }
    return this.forms
      .flatMap(({ form, lowerSource, copies }) => {
        const open = terms.filter((term) => !lowerSource.includes(term));
        const found = copies
          .filter(({ lowerName, lowerWords }) =>
            open.every((term) => lowerName.includes(term) || lowerWords.includes(term)),
          )
          .sort((a, b) => rankOf(a) - rankOf(b));
        return found.length > 0 ? { form, copies: found, rank: rankOf(found[0]) } : [];
      })
      .sort((a, b) => a.rank - b.rank);
  }
}

let insnIndex: Promise<InsnIndex> | undefined;
export const loadInsnIndex = (): Promise<InsnIndex> =>
  (insnIndex ??= block('forms').then((forms) => new InsnIndex(forms)));

/** By name, so that a link outlives the renumbering of insns. */
export const queryOfInsn = ({ name, namesake }: Copy): Query => ({
  insn: name,
  nth: namesake > 1 ? `${namesake}` : undefined,
});
