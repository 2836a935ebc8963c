// Reads lines that are each one ordinary record, for a run that the scanner cannot serve, as when its
// fields are functions. It stops at any other line, and leaves that to the framer.

import { CLOSE_OBJECT, LF } from "../../base/text/ascii.ts";
import { parseTogether } from "../../base/text/parse_together.ts";
import type { Batch } from "../batch.ts";
import { scanObject } from "../scan/object_scanner.ts";
import type { Found, ReadingContext } from "../source_reader.ts";
import { type ParsedRecord, parseRecord } from "./parse_record.ts";

/** No shorter line can be nested too deeply. */
const LONGEST = 8192;
/** A number that `JSON.parse` might not read as it is written. */
const AWKWARD = /[:,[]\s*-?(?:[\d.]{15}|[\d.]+[eE])/;
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

/** Reads `batch`'s bytes up to `limit`, and moves the cursor past each line that it has yielded. */
export function* plainLines(
  batch: Batch,
  cursor: { at: number; line: number },
  limit: number,
  context: ReadingContext,
): Generator<Found> {
  const { bytes, figures, starts, ends } = batch;
  const { settings } = context;
  const text = decoder.decode(bytes.subarray(cursor.at, limit));
  const isAscii = text.length === limit - cursor.at;
  const lines = /\ufffd|\r[^\n]/.test(text) ? [] : ordinaryLines(text, settings.maxRecord);
  const jobs = parseTogether(lines) as Record<string, unknown>[] | undefined ?? [];
  // A function is given numbers as doubles anyway, so their digits matter only to a field with a name.
  const hasNames = typeof settings.deadline === "string" || typeof settings.weight === "string";
  const release = typeof settings.release === "string" ? settings.release : "";

  for (let next = 0; next < jobs.length;) {
    const fast = context.scansObjects ? context.fast : undefined;
    let refused: Found | undefined;
    let start = cursor.at;
    batch.count = 0;
    try {
      for (; next < jobs.length && batch.count < batch.capacity && !refused; next++) {
        const job = jobs[next];
        const line = lines[next];
        const end = isAscii
          ? start + line.length
          : bytes.lastIndexOf(CLOSE_OBJECT, bytes.indexOf(LF, start)) + 1;
        const mayScan = fast && !((hasNames || release in job) && AWKWARD.test(line));
        const called = mayScan
          ? scanObject(job, job, settings, fast, figures, batch.count)
          : undefined;
        if (mayScan && !called) {
          starts[batch.count] = start;
          ends[batch.count] = end;
          batch.count++;
        } else refused = { ...recordOf(bytes.subarray(start, end), line, job), called };
        start = bytes[end] === LF ? end + 1 : end + 2;
      }
    } finally {
      // If a user's function throws, the jobs before it still count.
      if (batch.count > 0) yield batch;
      cursor.line += batch.count;
    }
    if (refused) yield refused;
    if (refused) cursor.line++;
    cursor.at = start;
  }
}

/** The lines up to the first that is not a short object, alone on it. */
function ordinaryLines(text: string, maxRecord: number): string[] {
  const longest = Math.min(LONGEST, maxRecord / 3);
  const lines = text.split(text.includes("\r") ? /\r?\n/ : "\n");
  const isOdd = (line: string) => line[0] !== "{" || !line.endsWith("}") || line.length > longest;
  return lines.slice(0, lines.findIndex(isOdd));
}

function recordOf(bytes: Uint8Array, line: string, job: unknown): ParsedRecord {
  if (AWKWARD.test(line)) return parseRecord(bytes) as ParsedRecord;
  return { bytes, job, verbatim: job, isUtf8: true, hadNaN: false };
}
