// The tuned path for the commonest cells of an American or British table: `3/24/2027 9:12 PM` and `$1,200.50`.
// Each is spelled plainly, for the readers of plain cells. Its plain twin is `Notation`.

import type { DateOrder } from "../../time/locale.ts";
import { readNumber } from "./read_number.ts";
import type { FastTime } from "./times/fast_time.ts";

const LONGEST = 24;
const plain = new DataView(new ArrayBuffer(64));
/** A date's numbers, and the marks that must come after each but the last. */
const parts = new Int32Array(6);
const MARKS = Uint8Array.from("// ::", (mark) => mark.charCodeAt(0));

/** Returns false if the text is no such date. */
export function readSlashedDate(
  reader: FastTime,
  view: DataView,
  at: number,
  end: number,
  order: DateOrder,
): boolean {
  const half = end - at > 3 ? view.getUint32(end - 4) & 0xffffff : 0;
  const isAfternoon = half === 0x20504d;
  const hasHalf = isAfternoon || half === 0x20414d;
  const count = readParts(view, at, hasHalf ? end - 3 : end);
  if ((count !== 3 || hasHalf) && count < 5) return false;
  const hour = hasHalf ? parts[3] % 12 + (isAfternoon ? 12 : 0) : parts[3];
  if (hasHalf && (parts[3] < 1 || parts[3] > 12)) return false;
  const monthAt = order === "month first" ? 0 : 1;
  writePair(0, parts[2] / 100 | 0, 0);
  writePair(2, parts[2] % 100, 0x2d);
  writePair(5, parts[monthAt], 0x2d);
  writePair(8, parts[1 - monthAt], 0x54);
  writePair(11, hour, 0x3a);
  writePair(14, parts[4], 0x3a);
  writePair(17, parts[5], 0);
  const isAlone = count === 3 || (hasHalf && hour + parts[4] + parts[5] === 0);
  return reader.readText(plain, 0, isAlone ? 10 : 19);
}

/** Returns how many there are, or 0. Each has one digit or two, but the year has two or four. */
function readParts(view: DataView, at: number, end: number): number {
  parts.fill(0);
  for (let part = 0; part < parts.length; part++) {
    const from = at;
    for (; at < end && view.getUint8(at) - 0x30 >>> 0 < 10; at++) {
      parts[part] = 10 * parts[part] + view.getUint8(at) - 0x30;
    }
    const digits = at - from;
    if (digits !== 2 && digits !== (part === 2 ? 4 : 1)) return 0;
    if (part === 2 && digits === 2) parts[part] += 2000;
    if (at === end) return part + 1;
    if (view.getUint8(at) !== MARKS[part]) return 0;
    at++;
  }
  return 0;
}

function writePair(at: number, value: number, mark: number): void {
  plain.setUint16(at, 0x3030 + 256 * (value / 10 | 0) + value % 10);
  plain.setUint8(at + 2, mark);
}

/** For a source whose decimal mark is a point. NaN for any other text, and for `1,200` or `1.200` unless that `isSettled`. */
export function readDollars(view: DataView, from: number, end: number, isSettled: boolean): number {
  if (view.getUint8(from) === 0x24) from++;
  if (end - from > LONGEST || from === end) return NaN;
  let point = from;
  while (point < end && view.getUint8(point) !== 0x2e) point++;
  const whole = point - from;
  const isGrouped = whole > 4 && view.getUint8(point - 4) === 0x2c;
  if (whole === 0 || (isGrouped && (whole % 4 === 0 || view.getUint8(from) === 0x30))) return NaN;
  const mayBeEither = isGrouped ? whole < 8 && point === end : whole < 4 && end - point === 4;
  if (point === end - 1 || (mayBeEither && !isSettled)) return NaN;
  let length = 0;
  for (let at = from; at < end; at++) {
    const byte = view.getUint8(at);
    const isComma = isGrouped && at < point && (point - at) % 4 === 0;
    if (isComma ? byte !== 0x2c : at !== point && byte - 0x30 >>> 0 > 9) return NaN;
    plain.setUint8(length, byte);
    if (!isComma) length++;
  }
  return readNumber(plain, 0, length);
}
