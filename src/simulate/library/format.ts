// The conversions of `printf`.
import { bitsOf, bytesOf } from '../../backend/ir/values';
import { abs } from '../../common/integers';
import { quote } from '../../source/wording';
import { realOfBits } from '../floats';
import { Trap } from '../trap';
import type { Arguments } from './call';
import { formatMagnitude } from './format-float';
import type { Runtime } from './runtime';

const CONVERSION = /%([-+ #0']*)(\*|\d*)(?:\.(\*|\d*))?(hh|ll|[hlLqjztZ]?)(.?)/gs;
const BASES: Readonly<Record<string, number | undefined>> = { d: 10, i: 10, u: 10, o: 8, x: 16, X: 16, b: 2, B: 2 };
const MODES: Readonly<Record<string, string | undefined>> = { '': 'SI', h: 'HI', hh: 'QI' };
/** Of a width or a precision. The text is built in the host's memory. */
const MAX_FIELD = 1 << 24;

interface Conversion {
  readonly flags: string;
  readonly precision: number | undefined;
  readonly length: string;
  readonly letter: string;
}

/** Zeros that fill the width go between the prefix and the body. */
interface Field {
  readonly prefix?: string;
  readonly body: string;
  readonly takesZeros?: boolean;
}

const unsupported = (written: string): Trap =>
  new Trap('undefined', `the simulator's library does not have the conversion ${quote(written)}`);

export function format(runtime: Runtime, template: string, values: Arguments): string {
  let [output, end] = ['', 0];
  for (const match of template.matchAll(CONVERSION)) {
    const [written, flags, widthText, precisionText, length, letter] = match;
    output += template.slice(end, match.index);
    end = match.index + written.length;
    const width = widthText === '*' ? values.int() : Number(widthText);
    const precision = precisionText === '*' ? values.int() : Number(precisionText ?? -1);
    if (Math.max(Math.abs(width), precision) > MAX_FIELD) throw unsupported(written);
    const conversion = { flags, precision: precision < 0 ? undefined : precision, length, letter };
    if (letter === '%') output += '%';
    else if (letter === 'n')
      runtime.memory.store(values.word(), bytesOf(modeOf(runtime, length)), BigInt(output.length));
    else {
      const field = fieldOf(runtime, conversion, values);
      if (!field) throw unsupported(written);
      output += padded(field, Math.abs(width), width < 0 ? `${flags}-` : flags);
    }
  }
  return output + template.slice(end);
}

const modeOf = ({ processor }: Runtime, length: string): string =>
  MODES[length] ?? (/^(ll|[Lqj])$/.test(length) ? 'DI' : processor.machine.wordMode);

function padded({ prefix = '', body, takesZeros }: Field, width: number, flags: string): string {
  if (flags.includes('-')) return (prefix + body).padEnd(width);
  if (takesZeros && flags.includes('0')) return prefix + body.padStart(width - prefix.length, '0');
  return (prefix + body).padStart(width);
}

const signOf = (isNegative: boolean, flags: string): string =>
  isNegative ? '-' : flags.includes('+') ? '+' : flags.includes(' ') ? ' ' : '';

function fieldOf(runtime: Runtime, conversion: Conversion, values: Arguments): Field | undefined {
  const { flags, precision, length, letter } = conversion;
  if (BASES[letter]) {
    const mode = modeOf(runtime, length);
    const bits = values.bits(bytesOf(mode) < 4 ? 'SI' : mode);
    const isSigned = letter === 'd' || letter === 'i';
    return integerField(isSigned ? BigInt.asIntN(bitsOf(mode), bits) : BigInt.asUintN(bitsOf(mode), bits), conversion);
  }
  if (/^[aefg]$/i.test(letter)) return length === 'L' ? undefined : floatField(values.bits('DF'), conversion);
  if (length !== '') return undefined;
  if (letter === 'c') return { body: String.fromCharCode(values.int() & 0xff) };
  if (letter === 'p') {
    const address = BigInt.asUintN(8 * runtime.wordSize, values.bits('word'));
    return address === 0n
      ? { body: '(nil)' }
      : integerField(address, { ...conversion, flags: `${flags}#`, letter: 'x' });
  }
  if (letter !== 's') return undefined;
  const address = values.word();
  if (address !== 0) return { body: runtime.memory.text(address, precision) };
  return { body: (precision ?? Infinity) < '(null)'.length ? '' : '(null)' };
}

function integerField(value: bigint, { flags, precision, letter }: Conversion): Field {
  const digits = value === 0n ? '' : abs(value).toString(BASES[letter]);
  const isAlternate = flags.includes('#');
  let body = (letter === 'X' ? digits.toUpperCase() : digits).padStart(precision ?? 1, '0');
  if (isAlternate && letter === 'o' && !body.startsWith('0')) body = `0${body}`;
  const base = isAlternate && value !== 0n && /[xb]/i.test(letter) ? `0${letter}` : '';
  return { prefix: /[di]/.test(letter) ? signOf(value < 0n, flags) : base, body, takesZeros: precision === undefined };
}

function floatField(bits: bigint, { flags, precision, letter }: Conversion): Field {
  const magnitude = Math.abs(realOfBits(bits, 'DF'));
  const style = letter.toLowerCase();
  const cased = (text: string): string => (letter === style ? text : text.toUpperCase());
  const sign = signOf(bits < 0n, flags);
  if (!Number.isFinite(magnitude)) return { prefix: sign, body: cased(Number.isNaN(magnitude) ? 'nan' : 'inf') };
  const body = cased(formatMagnitude(magnitude, style, precision, flags.includes('#')));
  return { prefix: sign + (style === 'a' ? cased('0x') : ''), body, takesZeros: true };
}
