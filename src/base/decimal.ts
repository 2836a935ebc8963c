// Exact decimal arithmetic on BigInt, so that 0.1 + 0.2 is 0.3.

/** The exact number `units / 10^scale`, where `scale` is not negative. */
export interface Decimal {
  readonly units: bigint;
  readonly scale: number;
}

export const ZERO: Decimal = { units: 0n, scale: 0 };
export const ONE: Decimal = { units: 1n, scale: 0 };

/** The longest number and the largest exponent read. No double needs more. */
export const MAX_DIGITS = 400;
/** Those that have been asked for. */
const POWERS_OF_TEN: bigint[] = [];

/** Reads `12`, `-0.5` or `1e9`. Anything else, or a number absurdly long, gives undefined. */
export function parseDecimal(text: string): Decimal | undefined {
  if (text.length > MAX_DIGITS) return undefined;
  const match = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i.exec(text);
  if (match === null) return undefined;
  const [, sign, whole, fraction = "", exponent = "0"] = match;
  if (Math.abs(Number(exponent)) > MAX_DIGITS) return undefined;
  const digits = { units: BigInt(sign + whole + fraction), scale: fraction.length };
  return shift(digits, Number(exponent));
}

/** `value * 10^places`. */
export function shift(value: Decimal, places: number): Decimal {
  const scale = value.scale - places;
  return scale >= 0 ? { units: value.units, scale } : { units: unitsAt(value, places), scale: 0 };
}

export function add(a: Decimal, b: Decimal): Decimal {
  const scale = Math.max(a.scale, b.scale);
  return { units: unitsAt(a, scale) + unitsAt(b, scale), scale };
}

export function subtract(a: Decimal, b: Decimal): Decimal {
  const scale = Math.max(a.scale, b.scale);
  return { units: unitsAt(a, scale) - unitsAt(b, scale), scale };
}

export function times(value: Decimal, factor: number | bigint): Decimal {
  return { units: value.units * BigInt(factor), scale: value.scale };
}

export function product(a: Decimal, b: Decimal): Decimal {
  return { units: a.units * b.units, scale: a.scale + b.scale };
}

/** `value` cut down to so many decimal places. */
export function roundedDown(value: Decimal, places: number): Decimal {
  return value.scale <= places ? value : { units: unitsAt(value, places), scale: places };
}

export function roundedUp(value: Decimal, places: number): Decimal {
  return times(roundedDown(times(value, -1), places), -1);
}

/** Negative, zero or positive as `a` is less than, equal to or greater than `b`. */
export function compare(a: Decimal, b: Decimal): number {
  const scale = Math.max(a.scale, b.scale);
  const left = unitsAt(a, scale);
  const right = unitsAt(b, scale);
  return left < right ? -1 : left > right ? 1 : 0;
}

/** `floor(a / b)`, for a positive `b`. */
export function quotient(a: Decimal, b: Decimal): bigint {
  const scale = Math.max(a.scale, b.scale);
  return flooredQuotient(unitsAt(a, scale), unitsAt(b, scale));
}

/** `floor(value * 10^scale)`. */
export function unitsAt(value: Decimal, scale: number): bigint {
  if (scale === value.scale) return value.units;
  if (scale > value.scale) return value.units * powerOfTen(scale - value.scale);
  return flooredQuotient(value.units, powerOfTen(value.scale - scale));
}

export function flooredQuotient(dividend: bigint, divisor: bigint): bigint {
  return dividend / divisor - (dividend % divisor < 0n ? 1n : 0n);
}

export function powerOfTen(exponent: number): bigint {
  POWERS_OF_TEN[exponent] ??= 10n ** BigInt(exponent);
  return POWERS_OF_TEN[exponent];
}

/** The decimal places that `value` needs: 2 for 0.25, -3 for 5000, and -Infinity for 0. */
export function placesOf({ units, scale }: Decimal): number {
  if (units === 0n) return -Infinity;
  for (; units % 10n === 0n; units /= 10n) scale--;
  return scale;
}

/** Plain notation, with no more decimal places than it needs unless `places` asks for them. */
export function formatDecimal(value: Decimal, places = 0): string {
  if (value.scale === 0 && places === 0) return String(value.units);
  places = Math.max(places, placesOf(value));
  const units = unitsAt(value, places);
  const digits = String(units < 0n ? -units : units).padStart(places + 1, "0");
  const point = digits.length - places;
  return (units < 0n ? "-" : "") + digits.slice(0, point) + (places ? "." : "") +
    digits.slice(point);
}

/** The nearest number. */
export function numberOf(value: Decimal): number {
  return value.scale === 0 ? Number(value.units) : Number(formatDecimal(value));
}

/** The nearest number, or a bigint where a number would round a whole value. */
export function toNumeric(value: Decimal): number | bigint {
  const number = numberOf(value);
  return Number.isSafeInteger(number) || placesOf(value) > 0 ? number : unitsAt(value, 0);
}

/** The decimal that a finite number was written as: 0.3 is three tenths. */
export function decimalOf(value: number): Decimal {
  // Whole numbers of up to 64 bits are taken in full, though they print with rounded digits.
  if (Number.isInteger(value) && Math.abs(value) <= 2 ** 64) {
    return { units: BigInt(value), scale: 0 };
  }
  return parseDecimal(String(value))!;
}

export function greater(a: Decimal, b: Decimal): Decimal {
  return compare(a, b) < 0 ? b : a;
}

export function lesser(a: Decimal, b: Decimal): Decimal {
  return compare(a, b) > 0 ? b : a;
}
