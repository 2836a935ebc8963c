// Names and tests for the bytes that text formats are made of.

export const NUL = 0x00, TAB = 0x09, LF = 0x0a, CR = 0x0d, RECORD_SEPARATOR = 0x1e, SPACE = 0x20;
export const QUOTE = 0x22, PLUS = 0x2b, COMMA = 0x2c, MINUS = 0x2d, DOT = 0x2e, SLASH = 0x2f;
export const DIGIT_0 = 0x30, COLON = 0x3a, BACKSLASH = 0x5c;
export const OPEN_ARRAY = 0x5b, CLOSE_ARRAY = 0x5d, OPEN_OBJECT = 0x7b, CLOSE_OBJECT = 0x7d;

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

/** Stands for a buffer that is not needed yet. */
export const NO_BYTES: DataView = new DataView(new ArrayBuffer(0));

/** A character for each byte, so that a pattern's places are those of the bytes. For short runs. */
export function latin1(bytes: Uint8Array): string {
  return Reflect.apply(String.fromCharCode, null, bytes);
}
