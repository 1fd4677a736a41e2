// The digits of `%a`, `%e`, `%f` and `%g`, from the exact value. The host's own round ties upward and stop at 100 digits.
import { decompose, roundedQuotient } from '../floats';

const USUAL_PRECISION = 6;
const FRACTION_HEX_DIGITS = 13;
/** A double has no digit beyond this place. */
const MAX_PLACES = 1100;

/** `magnitude * 10 ** places`, rounded to an integer. */
function scaledDigits(magnitude: number, places: number): string {
  if (places > MAX_PLACES) return scaledDigits(magnitude, MAX_PLACES) + '0'.repeat(places - MAX_PLACES);
  const { mantissa, exponent } = decompose(magnitude);
  const power = (base: bigint, times: number): bigint => base ** BigInt(Math.max(times, 0));
  const dividend = mantissa * power(2n, exponent) * power(10n, places);
  return roundedQuotient(dividend, power(2n, -exponent) * power(10n, -places)).toString();
}

/** With `places` digits after the point. */
function withPoint(digits: string, places: number, keepsPoint: boolean): string {
  const all = digits.padStart(places + 1, '0');
  const point = all.length - places;
  return places > 0 || keepsPoint ? `${all.slice(0, point)}.${all.slice(point)}` : all;
}

function scientific(magnitude: number, places: number): { digits: string; exponent: number } {
  if (magnitude === 0) return { digits: '0', exponent: 0 };
  // From below, since the logarithm is not exact and rounding may carry.
  for (let exponent = Math.floor(Math.log10(magnitude)) - 1; ; exponent++) {
    const digits = scaledDigits(magnitude, places - exponent);
    if (digits.length <= places + 1) return { digits, exponent };
  }
}

const signed = (exponent: number, digits: number): string =>
  (exponent < 0 ? '-' : '+') + String(Math.abs(exponent)).padStart(digits, '0');

function withoutTrailingZeros(text: string): string {
  let end = text.length;
  if (!text.includes('.')) return text;
  while (text[end - 1] === '0') end--;
  return text.slice(0, text[end - 1] === '.' ? end - 1 : end);
}

function hexadecimal(magnitude: number, precision: number | undefined, keepsPoint: boolean): string {
  const { mantissa, exponent } = decompose(magnitude);
  const allDigits = withPoint(mantissa.toString(16), FRACTION_HEX_DIGITS, true);
  const places = precision ?? Math.max(withoutTrailingZeros(allDigits).length - 2, 0);
  const kept = Math.min(places, FRACTION_HEX_DIGITS);
  const digits = roundedQuotient(mantissa, 16n ** BigInt(FRACTION_HEX_DIGITS - kept)).toString(16);
  const power = magnitude === 0 ? 0 : exponent + 4 * FRACTION_HEX_DIGITS;
  return `${withPoint(digits + '0'.repeat(places - kept), places, keepsPoint)}p${signed(power, 1)}`;
}

/** Of a finite number that is not negative, in lower case and without `0x`. `isAlternate` is the flag `#`. */
export function formatMagnitude(
  magnitude: number,
  style: string,
  precision: number | undefined,
  isAlternate: boolean,
): string {
  if (style === 'a') return hexadecimal(magnitude, precision, isAlternate);
  const asked = precision ?? USUAL_PRECISION;
  if (style === 'f') return withPoint(scaledDigits(magnitude, asked), asked, isAlternate);
  const places = style === 'e' ? asked : Math.max(asked, 1) - 1;
  const { digits, exponent } = scientific(magnitude, places);
  const trimmed = (text: string): string => (style === 'e' || isAlternate ? text : withoutTrailingZeros(text));
  if (style === 'g' && exponent >= -4 && exponent <= places)
    return trimmed(withPoint(digits, places - exponent, isAlternate));
  return `${trimmed(withPoint(digits, places, isAlternate))}e${signed(exponent, 2)}`;
}
