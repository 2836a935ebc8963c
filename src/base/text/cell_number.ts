// Says which unquoted cells of a table or a log are numbers. All others are text.

export function isCellNumber(text: string): boolean {
  return /^-?(0|[1-9]\d*)(\.\d+)?(e[+-]?\d+)?$/i.test(text) && !looksLikeIdentifier(text);
}

/** Such a number is more likely a key or a hash, which a reader of JSON would spoil. */
function looksLikeIdentifier(number: string): boolean {
  return /^\d+e\d+$/i.test(number) ||
    (/^-?\d{16,}$/.test(number) &&
      (number.length > 17 || BigInt(number.replace("-", "")) > 2n ** 53n));
}
