// Parses one record with `JSON.parse`, without losing the digits of long numbers, or says why it is no JSON.

import { Fault, FIX_OR_SKIP } from "../../base/errors/fault.ts";
import { message } from "../../base/errors/message.ts";
import {
  BACKSLASH,
  isDigit,
  isLineEnd,
  isSpace,
  isWellDecoded,
  MINUS,
  QUOTE,
} from "../../base/text/ascii.ts";
import { excerpt } from "../../base/text/escape.ts";

/** A record as the plain path reads it. */
export interface ParsedRecord {
  /** What is stored and printed: the input, but for NaN and Infinity, which become null. */
  readonly bytes: Uint8Array;
  readonly job: unknown;
  /** The job with its long numbers, NaN and Infinity as text, so that no digit is lost. */
  readonly verbatim: unknown;
  readonly isUtf8: boolean;
  readonly hadNaN: boolean;
}

const decoder = new TextDecoder();
const NULL = new TextEncoder().encode("null");
const QUOTES = Uint8Array.of(QUOTE);
const WORD_BYTES = new Uint8Array(256);
for (const [first, last] of ["09", "AZ", "az", "++", "-."]) {
  WORD_BYTES.fill(1, first.charCodeAt(0), last.charCodeAt(0) + 1);
}

/** Parses one record, or returns why it is not JSON. */
export function parseRecord(record: Uint8Array): ParsedRecord | Fault {
  const { inexact, notFinite } = awkwardNumbers(record);
  const bytes = replaced(record, notFinite, () => [NULL]);
  const text = decoder.decode(bytes);
  const isUtf8 = isWellDecoded(text, bytes);
  let job;
  try {
    job = JSON.parse(text);
  } catch (error) {
    const reason = (error as Error).message.replace(/(, (\.\.\.)?"| \(line).*| in JSON/gs, "");
    return new Fault(`not valid JSON (${excerpt(reason, 90)}): ${excerpt(text)}`, FIX_OR_SKIP);
  }
  const quoted = replaced(record, inexact, (word) => [QUOTES, word, QUOTES]);
  const verbatim = inexact.length > 0 ? JSON.parse(decoder.decode(quoted)) : job;
  return { bytes, job, verbatim, isUtf8, hadNaN: notFinite.length > 0 };
}

/** Copies a record to `target` without its line breaks and indentation. Returns its length. */
export function copyOnOneLine(record: Uint8Array, target: Uint8Array): number {
  let length = 0;
  for (let at = 0; at < record.length; at++) {
    if (!isLineEnd(record[at])) {
      target[length] = record[at];
      length++;
      continue;
    }
    while (isSpace(target[length - 1])) length--;
    while (isSpace(record[at + 1])) at++;
    // Joining two words could turn a broken record into a valid one.
    if (WORD_BYTES[target[length - 1]] && WORD_BYTES[record[at + 1]]) {
      target[length] = 0x20;
      length++;
    }
  }
  return length;
}

type Span = [start: number, end: number];

/** The words outside strings that a double may not hold as written, and those JSON lacks. */
function awkwardNumbers(record: Uint8Array): { inexact: Span[]; notFinite: Span[] } {
  const inexact: Span[] = [];
  const notFinite: Span[] = [];
  for (let at = 0; at < record.length; at++) {
    const start = at;
    const first = record[at];
    if (first === QUOTE) {
      at++;
      while (at < record.length && record[at] !== QUOTE) at += record[at] === BACKSLASH ? 2 : 1;
    } else if (WORD_BYTES[first]) {
      let hasLetter = first > 0x39;
      while (WORD_BYTES[record[at + 1]]) {
        at++;
        if (record[at] > 0x39) hasLetter = true;
      }
      if (!hasLetter && at - start < 15) continue;
      if (
        at - start < 9 &&
        /^(NaN|-?Infinity)$/.test(String.fromCharCode(...record.subarray(start, at + 1)))
      ) {
        notFinite.push([start, at + 1]);
      } else if (!isDigit(first) && first !== MINUS) continue;
      inexact.push([start, at + 1]);
    }
  }
  return { inexact, notFinite };
}

function replaced(
  record: Uint8Array,
  spans: Span[],
  replacement: (word: Uint8Array) => Uint8Array[],
): Uint8Array {
  if (spans.length === 0) return record;
  const result = new Uint8Array(record.length + 2 * spans.length);
  let from = 0;
  let length = 0;
  for (const [start, end] of spans) {
    const before = record.subarray(from, start);
    for (const part of [before, ...replacement(record.subarray(start, end))]) {
      result.set(part, length);
      length += part.length;
    }
    from = end;
  }
  result.set(record.subarray(from), length);
  return result.subarray(0, length + record.length - from);
}

/** Whether text is one JSON value, in which NaN and Infinity count as numbers. */
export function isJson(text: string): boolean {
  try {
    JSON.parse(text.replace(/NaN|Infinity/g, "0"));
    return true;
  } catch {
    return false;
  }
}

export function strayText(line: string): Fault {
  return new Fault(
    `expected a JSON object, found: ${excerpt(line.trimEnd())}`,
    message`Pass {skipInvalid} to go on past lines that are not jobs.`,
  );
}

/** The fault of a line of JSON that was coloured for a terminal, if it is one. */
export function colourCodes(line: Uint8Array): Fault | undefined {
  const text = new TextDecoder().decode(line);
  // deno-lint-ignore no-control-regex
  const bare = text.replace(/\x1b\[[0-9;]*m/g, "");
  if (bare === text || !/^\s*(\{|\[\s*(\{|$))/.test(bare)) return undefined;
  return new Fault(
    "the JSON has a terminal's colour codes in it",
    String.raw`Take them out: perl -pe 's/\e\[[0-9;]*m//g' FILE | punctual`,
  );
}
