// Tables hold an unspec as a number. This finds its name again, so that renumbering is no change.
import { groupBy } from '../common/collections';
import type { Rtx } from '../rtl/rtx';
import type { Rtl } from '../runtime/rtl';
import { mapBoth, type Both } from './model';
import type { Side } from './side';

const UNSPEC_LIKE = /unspec|^V?UNSV?_/i;

/** Only RTL that comes straight from a description has a place. */
function writtenNumberOf(rtl: Rtl): string | undefined {
  const span = (rtl as Partial<Rtx>).place?.items?.[1];
  return span?.file.text.slice(span.start, span.end);
}

function unspecNamesOf({ modules: { recog } }: Side): string[] {
  const members = [...recog.enums].flatMap(([name, values]) => (UNSPEC_LIKE.test(name) ? [...values.keys()] : []));
  return [...members, ...[...recog.constants.keys()].filter((name) => UNSPEC_LIKE.test(name))];
}

export class Unspecs {
  private readonly names: Set<string>;
  /** By number. Those that both sides have come first. */
  private readonly candidates: Both<Map<string | undefined, string[]>>;
  private readonly readsSource: boolean;

  constructor(private readonly sides: Both<Side>) {
    this.names = new Set([...unspecNamesOf(sides.old), ...unspecNamesOf(sides.new)]);
    const ranked = [...this.names].sort().sort((a, b) => Number(this.isShared(b)) - Number(this.isShared(a)));
    this.candidates = mapBoth(sides, ({ modules }) => groupBy(ranked, (name) => modules.recog.constants.get(name)));
    this.readsSource = sides.old.description !== undefined && sides.new.description !== undefined;
  }

  /** Complete only once all patterns have been through `nameOf`. */
  isUnspec(constant: string): boolean {
    return this.names.has(constant);
  }

  /** The name as written, or else the likeliest with that number, or else the number. */
  nameOf(unspec: Rtl, side: keyof Both<Side>): string {
    const number = (unspec.fields[1] as number).toString();
    const { constants, enums } = this.sides[side].modules.recog;
    const written = this.readsSource ? writtenNumberOf(unspec) : undefined;
    if (written === number) return number;
    if (written !== undefined && constants.get(written) === number) {
      this.names.add(written);
      return written;
    }
    const isVolatile = unspec.code === 'unspec_volatile';
    const own = (isVolatile ? enums.get('unspecv') : undefined) ?? enums.get('unspec');
    const names = this.candidates[side].get(number) ?? [];
    return (
      names.find((name) => own?.has(name)) ??
      names.find((name) => /SPECV|VUNS|UNSV|VOLATILE/i.test(name) === isVolatile) ??
      names[0] ??
      number
    );
  }

  private isShared(name: string): boolean {
    return this.sides.old.modules.recog.constants.has(name) && this.sides.new.modules.recog.constants.has(name);
  }
}
