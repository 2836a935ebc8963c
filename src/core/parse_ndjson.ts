// The first stage: chunks of NDJSON in, batches of records out.

import { FeedError } from "../base/errors/feed_error.ts";
import { escapeControls } from "../base/text/escape.ts";
import { parseTogether } from "../base/text/parse_together.ts";
import { type Items, iterableOf } from "./items.ts";

const LONGEST_LINE = 64 * 2 ** 20;
/** A larger chunk is read in parts, so that its records need not all be in memory at once. */
const LARGEST_CHUNK = 1 << 16;

/**
 * Parses chunks of bytes or text, cut anywhere, and yields their records in batches. It takes CRLF,
 * blank lines and a byte-order mark. A line that is no JSON, or is over 64 MiB, is a `FeedError`.
 *
 * @example
 * ```ts
 * import { parseNdjson } from "@punctual/schedule/core";
 * import assert from "node:assert/strict";
 *
 * const batches = await Array.fromAsync(parseNdjson(['{"id":1}\n{"i', 'd":2}\n']));
 * assert.deepEqual(batches.flat(), [{ id: 1 }, { id: 2 }]);
 * ```
 */
export async function* parseNdjson<
  Job = { deadline: number; weight: number; [key: string]: unknown },
>(
  source: Items<Uint8Array | string>,
): AsyncGenerator<Job[], void, undefined> {
  let line = 0;
  let unfinished = "";
  let unfinishedBytes = 0;
  for await (const text of textsOf(source)) {
    const lines = text.split("\n");
    if (unfinishedBytes + sizeOf(lines[0]) > LONGEST_LINE) {
      throw badLine(line + 1, "it is longer than 64 MiB");
    }
    if (lines.length > 1) unfinishedBytes = 0;
    unfinishedBytes += sizeOf(lines.at(-1)!);
    lines[0] = unfinished + lines[0];
    unfinished = lines.pop()!;
    const { records, failure } = parseLines(lines, line);
    line += lines.length;
    if (records.length > 0) yield records as Job[];
    if (failure) throw failure;
  }
}

/** The records up to the first bad line, and the error for that. */
interface Parsed {
  readonly records: unknown[];
  readonly failure?: FeedError;
}

/** `before` lines have come earlier. */
function parseLines(lines: string[], before: number): Parsed {
  const all = parseTogether(lines);
  if (all) return { records: all };
  const records = [];
  for (const [at, line] of lines.entries()) {
    // Trimming also takes off a byte-order mark.
    const text = line.trim();
    try {
      if (text !== "") records.push(JSON.parse(text));
    } catch (error) {
      return {
        records,
        failure: badLine(before + at + 1, escapeControls((error as Error).message)),
      };
    }
  }
  return { records };
}

/** The source as text in small parts, and then a last line end. */
async function* textsOf(source: Items<Uint8Array | string>): AsyncGenerator<string> {
  const decoder = new TextDecoder();
  const isOneChunk = typeof source === "string" || source instanceof Uint8Array;
  for await (const chunk of isOneChunk ? [source] : iterableOf(source)) {
    if (typeof chunk !== "string" && !(chunk instanceof Uint8Array)) {
      throw new TypeError("a chunk of NDJSON must be a Uint8Array or a string");
    }
    for (let at = 0; at < chunk.length; at += LARGEST_CHUNK) {
      yield typeof chunk === "string"
        ? chunk.slice(at, at + LARGEST_CHUNK)
        : decoder.decode(chunk.subarray(at, at + LARGEST_CHUNK), { stream: true });
    }
  }
  yield `${decoder.decode()}\n`;
}

function sizeOf(text: string): number {
  return new TextEncoder().encode(text).length;
}

function badLine(line: number, problem: string): FeedError {
  return new FeedError(`line ${line}: ${problem}. Put each record on one line, as JSON.`, line);
}
