// Writes raw text as a JSON string, from bytes to bytes, so that a long one costs no more than its
// copy.

import { isAscii, isUtf8, latin1 } from "../../base/text/ascii.ts";

/** Where Windows-1252 differs from Latin-1, from 0x80 on. Node 20's decoder gets these wrong. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";
/** Up to this length, the room for text is that of its worst case, which needs no counting. */
const SHORT_TEXT = 1 << 12;
/** Up to this length, ASCII is quicker to copy than to decode. */
const SHORT_ASCII = 64;

const encoder = new TextEncoder();
const utf8 = new TextDecoder("utf-8", { ignoreBOM: true });

/** For each byte, what stands for it in a string of JSON, if it is read as Windows-1252. */
const WRITTEN = Array.from({ length: 256 }, (_, byte) => {
  const character = WINDOWS_1252[byte - 0x80] ?? String.fromCharCode(byte);
  return encoder.encode(JSON.stringify(character).slice(1, -1));
});

/** The most bytes that `writeCharacter` makes of these. */
export function roomForText(source: DataView, start: number, end: number): number {
  if (end - start <= SHORT_TEXT) return 6 * (end - start);
  let room = 0;
  for (let at = start; at < end; at++) room += WRITTEN[source.getUint8(at)].length;
  return room;
}

/** Writes a byte of text, and returns the place after it. */
export function writeCharacter(
  byte: number,
  isLegacy: boolean,
  target: DataView,
  at: number,
): number {
  const written = WRITTEN[byte];
  if (written.length === 1 || (byte >= 0x80 && !isLegacy)) {
    target.setUint8(at, byte);
    return at + 1;
  }
  for (let offset = 0; offset < written.length; offset++) {
    target.setUint8(at + offset, written[offset]);
  }
  return at + written.length;
}

/** Bytes as text. If they are not UTF-8, they are read as Windows-1252. */
export function textOf(bytes: Uint8Array): string {
  if (bytes.length <= SHORT_ASCII && isAscii(bytes)) return latin1(bytes);
  if (isUtf8(bytes)) return utf8.decode(bytes);
  const units = Uint16Array.from(bytes, (byte) => WINDOWS_1252.charCodeAt(byte - 0x80) || byte);
  return new TextDecoder("utf-16le", { ignoreBOM: true }).decode(units);
}
