// The ends of JSON's tokens, found as strictly as `JSON.parse` would. Each function takes the place
// where a token begins and returns the place after it, or -1. A line feed must follow somewhere.

/** Takes the place after the opening quote. `anyBytes` lets through what is not UTF-8. */
export function stringEnd(view: DataView, at: number, anyBytes: boolean): number {
  for (let byte = view.getUint8(at); byte !== 0x22; byte = view.getUint8(at)) {
    if (byte >= 0x20 && byte < 0x80 && byte !== 0x5c) at++;
    else {
      at = specialEnd(view, at, anyBytes);
      if (at < 0) return -1;
    }
  }
  return at + 1;
}

/** An escape, or a run of characters above ASCII. */
export function specialEnd(view: DataView, at: number, anyBytes: boolean): number {
  let word = view.getInt32(at, true);
  if ((word & 0xff) === 0x5c) return escapeEnd(view, at);
  if ((word & 0x80) === 0) return -1;
  do {
    // The patterns are UTF-8's, less the overlong forms, the surrogates and what is past U+10FFFF.
    if ((word & 0xc0e0) === 0x80c0 && (word & 0x1e) !== 0) at += 2;
    else if (
      (word & 0xc0c0f0) === 0x8080e0 && (word & 0x200f) !== 0 && (word & 0x200f) !== 0x200d
    ) {
      at += 3;
    } else if (
      (word & 0xc0c0c0f8) === (0x808080f0 | 0) && ((word & 7) << 2 | word >> 12 & 3) - 1 >>> 0 < 16
    ) {
      at += 4;
    } else if (anyBytes) at++;
    else return -1;
    word = view.getInt32(at, true);
  } while (word & 0x80);
  return at;
}

const ESCAPES = new Uint8Array(256);
const SHORT = 1;
const HEX = 2;
for (const letter of '"\\/bfnrt') ESCAPES[letter.charCodeAt(0)] |= SHORT;
for (const digit of "0123456789abcdefABCDEF") ESCAPES[digit.charCodeAt(0)] |= HEX;

function escapeEnd(view: DataView, at: number): number {
  const letter = view.getUint8(at + 1);
  if (letter !== 0x75) return ESCAPES[letter] & SHORT ? at + 2 : -1;
  const word = view.getInt32(at + 2);
  const all = ESCAPES[word & 0xff] & ESCAPES[word >> 8 & 0xff] & ESCAPES[word >> 16 & 0xff] &
    ESCAPES[word >>> 24];
  return all & HEX ? at + 6 : -1;
}

export function negativeEnd(view: DataView, at: number): number {
  at = view.getUint8(at + 1) === 0x30 ? at + 2 : digitsEnd(view, at + 1);
  return at < 0 ? -1 : fractionEnd(view, at);
}

/** Takes the place after a number's whole part. */
export function fractionEnd(view: DataView, at: number): number {
  if (view.getUint8(at) === 0x2e) at = digitsEnd(view, at + 1);
  if (at < 0 || (view.getUint8(at) | 0x20) !== 0x65) return at;
  const sign = view.getUint8(at + 1);
  return digitsEnd(view, sign === 0x2b || sign === 0x2d ? at + 2 : at + 1);
}

/** Passes the whole numbers that begin a list, each with its comma. It never fails. */
export function integersEnd(view: DataView, at: number): number {
  for (;;) {
    const end = digitsEnd(view, at);
    if (end < 0 || view.getUint8(end) !== 0x2c) return at;
    if (view.getUint8(at) === 0x30 && end > at + 1) return at;
    at = view.getUint8(end + 1) === 0x20 ? end + 2 : end + 1;
  }
}

function digitsEnd(view: DataView, start: number): number {
  let at = start;
  for (;; at += 4) {
    // Marks, in four bytes at once, each that is no digit. A carry may mark a later one falsely.
    const digits = view.getInt32(at, true) - 0x30303030 | 0;
    const stops = (digits | digits + 0x76767676) & 0x80808080;
    if (stops === 0) continue;
    at += 31 - Math.clz32(stops & -stops) >> 3;
    break;
  }
  return at > start ? at : -1;
}

/** `true`, `false` or `null`. */
export function wordEnd(view: DataView, at: number): number {
  const word = view.getInt32(at);
  if (word === 0x74727565 || word === 0x6e756c6c) return at + 4;
  return word === 0x66616c73 && view.getUint8(at + 4) === 0x65 ? at + 5 : -1;
}

export function blanksEnd(view: DataView, at: number): number {
  while (view.getUint8(at) === 0x20 || view.getUint8(at) === 0x09) at++;
  return at;
}

/** Passes an array of short whole numbers or of plain ASCII strings, such as a list of names. Returns -1 for any other. */
export function listEnd(view: DataView, at: number): number {
  for (let byte = 0x2c; byte !== 0x5d; byte = view.getUint8(at)) {
    if (byte !== 0x2c) return -1;
    const start = blanksEnd(view, at + 1);
    const first = view.getUint8(start);
    at = start + 1;
    if (first === 0x22) {
      for (; view.getUint8(at) !== 0x22; at++) {
        if (view.getInt8(at) < 0x20 || view.getUint8(at) === 0x5c) return -1;
      }
      at++;
    } else if (first > 0x30 && first <= 0x39) {
      while (view.getUint8(at) - 0x30 >>> 0 < 10 && at - start < 9) at++;
    } else return -1;
  }
  return at + 1;
}
