// Names and tests for the bytes that text formats are made of.

export const NUL = 0x00;
export const TAB = 0x09;
export const LF = 0x0a;
export const CR = 0x0d;
export const RECORD_SEPARATOR = 0x1e;
export const SPACE = 0x20;
export const QUOTE = 0x22;
export const PLUS = 0x2b;
export const COMMA = 0x2c;
export const MINUS = 0x2d;
export const DOT = 0x2e;
export const SLASH = 0x2f;
export const DIGIT_0 = 0x30;
export const COLON = 0x3a;
export const EQUALS = 0x3d;
export const BACKSLASH = 0x5c;
export const OPEN_ARRAY = 0x5b;
export const CLOSE_ARRAY = 0x5d;
export const OPEN_OBJECT = 0x7b;
export const CLOSE_OBJECT = 0x7d;

export function isDigit(byte: number): boolean {
  return (byte - DIGIT_0) >>> 0 < 10;
}

/** White space within a line. */
export function isBlank(byte: number): boolean {
  return byte === SPACE || byte === TAB;
}

export function isLineEnd(byte: number): boolean {
  return byte === LF || byte === CR;
}

export function isSpace(byte: number): boolean {
  return isBlank(byte) || isLineEnd(byte);
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

export function bytesIn(view: DataView, start: number, end: number): Uint8Array {
  return new Uint8Array(view.buffer, view.byteOffset + start, end - start);
}

/** Stands for a buffer that is not needed yet. */
export const NO_BYTES: DataView = new DataView(new ArrayBuffer(0));

/** A character for each byte, so that a pattern's places are those of the bytes. For short runs. */
export function latin1(bytes: Uint8Array): string {
  return Reflect.apply(String.fromCharCode, null, bytes);
}

/**
 * The place after a letter or the like of two or three bytes of UTF-8, or -1. It leaves out the blocks that
 * have controls, spaces or wide marks.
 */
export function letterEnd(bytes: Uint8Array, at: number): number {
  const lead = bytes[at];
  if ((bytes[at + 1] & 0xc0) !== 0x80) return -1;
  if (lead >= 0xc3 && lead <= 0xdf) return lead === 0xd8 ? -1 : at + 2;
  const isLetter = lead >= 0xe3 && lead <= 0xec && !(lead === 0xe3 && bytes[at + 1] === 0x80);
  return isLetter && (bytes[at + 2] & 0xc0) === 0x80 ? at + 3 : -1;
}

const strictDecoder = new TextDecoder("utf-8", { fatal: true });

export function isAscii(bytes: Uint8Array): boolean {
  for (let at = 0; at < bytes.length; at++) if (bytes[at] >= 0x80) return false;
  return true;
}

export function isUtf8(bytes: Uint8Array): boolean {
  if (isAscii(bytes)) return true;
  try {
    strictDecoder.decode(bytes);
    return true;
  } catch {
    return false;
  }
}

/** The same, given the `text` that a lenient decoder made of the bytes. That mostly spares the far slower strict one. */
export function isWellDecoded(text: string, bytes: Uint8Array): boolean {
  return !text.includes("\ufffd") || isUtf8(bytes);
}
