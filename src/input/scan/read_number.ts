// Reads a decimal number from bytes. Its plain twin is `Number`.

const DIGIT_0 = 0x30;
const DOT = 0x2e;

/** Those that a double holds exactly. */
export const POWERS_OF_TEN: Float64Array = Float64Array.from(
  { length: 23 },
  (_, power) => Number(`1e${power}`),
);

/**
 * What `Number` gives for an unsigned decimal, without making a string of it. NaN for any other
 * text, and for a value so large that it may have lost whole digits.
 */
export function readNumber(view: DataView, start: number, end: number): number {
  // The first 15 digits fit a double; up to four more go in `tail`.
  let head = 0;
  let tail = 0;
  let extra = 0;
  let point = -1;
  for (let at = start; at < end; at++) {
    const digit = view.getUint8(at) - DIGIT_0;
    if (digit >>> 0 > 9) {
      if (digit !== DOT - DIGIT_0 || point >= 0) return viaText(view, start, end);
      point = at;
      for (; at + 4 < end && head < 1e11; at += 4) {
        const group = fourDigits(view.getInt32(at + 1, true));
        if (group < 0) break;
        head = 1e4 * head + group;
      }
    } else if (head < 1e14) {
      head = 10 * head + digit;
    } else {
      tail = 10 * tail + digit;
      extra++;
    }
  }
  const places = point < 0 ? 0 : end - point - 1;
  if (end - start < (point < 0 ? 1 : 2)) return NaN;
  if (places > 22 || extra > 4 || extra > places) return viaText(view, start, end);
  // Both sides are exact, so the one rounding is the right one.
  if (extra === 0) return head / POWERS_OF_TEN[places];

  // Otherwise: a first quotient, corrected by its remainder, which is computed all but exactly.
  const up = POWERS_OF_TEN[extra];
  const down = POWERS_OF_TEN[places];
  const digits = head * up;
  const quotient = digits / down;
  const back = quotient * down;
  const remainder = digits - back + (productError(head, up, digits) + tail) -
    productError(quotient, down, back);
  const correction = remainder / down;
  const error = quotient * 1e-27;
  const value = quotient + (correction - error);
  return value === quotient + (correction + error) ? value : viaText(view, start, end);
}

/** The number in four bytes, whose first is the word's lowest. Negative unless all are digits. */
function fourDigits(word: number): number {
  const digits = word - 0x30303030 | 0;
  if ((digits | digits + 0x76767676) & 0x80808080) return -1;
  const pairs = Math.imul(digits, 10) + (digits >> 8) & 0x00ff00ff;
  return 100 * (pairs & 0xff) + (pairs >> 16);
}

/** `a * b - product` exactly, where `product` is that product rounded (Dekker, 1971). */
function productError(a: number, b: number, product: number): number {
  const aHigh = highHalf(a);
  const aLow = a - aHigh;
  const bHigh = highHalf(b);
  const bLow = b - bHigh;
  return aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

function highHalf(value: number): number {
  const spread = value * 134217729;
  return spread - (spread - value);
}

function viaText(view: DataView, start: number, end: number): number {
  if (end - start > 40) return NaN;
  let text = "";
  for (let at = start; at < end; at++) text += String.fromCharCode(view.getUint8(at));
  const value = /^\d+(\.\d+)?(e[+-]?\d\d?)?$/i.test(text) ? Number(text) : NaN;
  return value <= Number.MAX_SAFE_INTEGER ? value : NaN;
}
