// Docker's json-file log, in which each line is an object with the program's line in its `log`.

import { BACKSLASH, latin1, LF, QUOTE } from "../../../base/text/ascii.ts";
import { parseRecord } from "../../json/parse_record.ts";
import type { Envelope } from "./container_reader.ts";
import { DOCKER_PART } from "./prefixes.ts";

const HEAD = /^\{"log": ?"/;
const TAIL = /^", ?"stream": ?"(stdout|stderr)",/;
/** A character that the cut has split is replaced, which makes a part up to this much longer. */
const SPLIT_CHARACTERS = 12;

/** Where the text of a line's `log` lies, between its quotes. */
interface LogText {
  readonly start: number;
  readonly end: number;
  readonly stream: string;
}

export function isDockerLine(line: Uint8Array): boolean {
  return logTextOf(line) !== undefined;
}

/** Joins the objects of a line that was cut into one, with the last one's `stream` and `time`. */
export const DOCKER_FILE: Envelope = {
  open(line, joining) {
    const text = line.length > DOCKER_PART || joining ? logTextOf(line) : undefined;
    if (text === undefined) return { bytes: line };
    const isPartial = isCut(line, text);
    const from = text.stream === joining ? text.start : 0;
    const bytes = line.subarray(from, isPartial ? text.end : line.length);
    return { bytes, stream: text.stream, isPartial };
  },
};

/** Takes the program's own line out of each object. */
export const DOCKER_TEXT: Envelope = {
  open(line) {
    const text = logTextOf(line);
    const parsed = text && parseRecord(line.subarray(text.start - 1, text.end + 1));
    if (parsed === undefined || !("job" in parsed)) return { bytes: line };
    const bytes = new TextEncoder().encode(parsed.job as string);
    return { bytes, stream: text!.stream, isPartial: bytes[bytes.length - 1] !== LF };
  },
};

function logTextOf(line: Uint8Array): LogText | undefined {
  const start = HEAD.exec(latin1(line.subarray(0, 16)))?.[0].length;
  if (start === undefined) return undefined;
  let end = start;
  while (end < line.length && line[end] !== QUOTE) end += line[end] === BACKSLASH ? 2 : 1;
  const stream = TAIL.exec(latin1(line.subarray(end, end + 32)))?.[1];
  return stream === undefined ? undefined : { start, end, stream };
}

/** Whether the text is as long as a part, and has no line end. */
function isCut(line: Uint8Array, { start, end }: LogText): boolean {
  if (end - start < DOCKER_PART) return false;
  const parsed = parseRecord(line.subarray(start - 1, end + 1));
  if (!("job" in parsed)) return false;
  const bytes = new TextEncoder().encode(parsed.job as string);
  const excess = bytes.length - DOCKER_PART;
  return excess >= 0 && excess <= SPLIT_CHARACTERS && bytes[bytes.length - 1] !== LF;
}
