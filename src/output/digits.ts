// Writes numbers and fixed text straight to bytes. Each writer returns the place after them.

const PAIRS = Uint16Array.from(
  { length: 100 },
  (_, n) => 0x3030 + Math.floor(n / 10) * 256 + n % 10,
);

const POWERS = Int32Array.from({ length: 10 }, (_, power) => Number(`1e${power}`));

/** A whole number from 0 to 2^53. */
export function writeInteger(view: DataView, at: number, value: number): number {
  if (value >= 1e9) {
    const high = Math.floor(value / 1e9);
    return writeDigits(view, writeInteger(view, at, high), value - high * 1e9, 9);
  }
  const small = value | 0;
  if (small < 10) {
    view.setUint8(at, 0x30 + small);
    return at + 1;
  }
  // 1233 / 4096 is log10(2), nearly, so this is the number of digits or one less.
  const digits = (32 - Math.clz32(small)) * 1233 >> 12;
  return writeDigits(view, at, small, small < POWERS[digits] ? digits : digits + 1);
}

/** The same with commas between its thousands. */
export function writeGrouped(view: DataView, at: number, value: number): number {
  if (value < 1000) return writeInteger(view, at, value);
  at = writeGrouped(view, at, Math.floor(value / 1000));
  view.setUint8(at, 0x2c);
  return writeDigits(view, at + 1, value % 1000, 3);
}

/** A whole number below 10^9, padded with zeros to so many digits. */
export function writeDigits(view: DataView, at: number, value: number, digits: number): number {
  let rest = value | 0;
  let left = digits;
  for (; left >= 2; left -= 2) {
    const high = rest / 100 | 0;
    view.setUint16(at + left - 2, PAIRS[rest - 100 * high]);
    rest = high;
  }
  if (left === 1) view.setUint8(at, 0x30 + rest);
  return at + digits;
}

/** ASCII text of up to 16 bytes, kept as two words. */
export class Literal {
  readonly #head: number;
  readonly #tail: number;
  readonly #length: number;

  constructor(text: string) {
    const view = new DataView(new TextEncoder().encode(text.padEnd(16)).buffer);
    this.#head = view.getFloat64(0, true);
    this.#tail = view.getFloat64(8, true);
    this.#length = text.length;
  }

  /** Needs room for 16 bytes. */
  write(view: DataView, at: number): number {
    view.setFloat64(at, this.#head, true);
    view.setFloat64(at + 8, this.#tail, true);
    return at + this.#length;
  }
}
