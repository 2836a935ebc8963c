// Recognises what a container runtime puts before each line of a log. Only these exact shapes
// count, so that JSON which some other line merely quotes is never taken for a job.

import { ByteBuffer } from "../../../base/collections/byte_buffer.ts";
import { isDigit, latin1, LF, OPEN_OBJECT, SPACE } from "../../../base/text/ascii.ts";
import type { Envelope, Part } from "./container_reader.ts";

const COLOUR = String.raw`(?:\x1b\[[0-9;]*[mK])*`;
/** `docker compose logs`. A log level before a bar is some logger's own layout. */
const SERVICE = String
  .raw`${COLOUR}(?!(?:trace|debug|info|notice|warn|warning|error|fatal|critical) )[a-z0-9][\w.-]* +\|${COLOUR} ${COLOUR}`;
/** `kubectl logs --prefix`. */
const POD = String.raw`\[pod/[\w.-]+/[\w.-]+\] `;
/** `docker logs -t` and `kubectl logs --timestamps`: Go's RFC3339Nano. */
const TIME = String.raw`\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(?:\.\d{1,9})?(?:Z|[+-]\d\d:\d\d) `;
/** The CRI file format. The tag is P for a part of a line, and F for its last part. */
const CRI = String.raw`${TIME}(?<stream>stdout|stderr) (?<tag>[PF])(?::\w+)*(?: |$)`;

/** Each shape comes before those that are a beginning of it. */
const SHAPES = [CRI, SERVICE + TIME, POD + TIME, SERVICE, POD, TIME]
  .map((shape) => new RegExp(`^(?:\xef\xbb\xbf)?${shape}`, "i"));

const [CRI_SHAPE] = SHAPES;

/** No prefix is longer. */
const LONGEST_PREFIX = 400;
/** Docker cuts a line after this many bytes. With `-t`, it puts a stamp before each part. */
export const DOCKER_PART = 16_384;
const DOCKER_STAMP = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{9}(?:Z|[+-]\d\d:\d\d) /;

/** Whether text begins as a JSON record does, or an array of them. */
export function beginsRecord(text: string): boolean {
  return /^\s*(\[\s*)?\{\s*("|\}|$)|^\s*\[\s*\]?\s*$/.test(text);
}

/** The shape of a line's prefix, if it has one and a JSON record follows. */
function shapeOf(line: string): RegExp | undefined {
  return SHAPES.find((shape) => shape.test(line) && beginsRecord(line.replace(shape, "")));
}

/** An envelope for each shape of prefix that a line has. */
export function envelopesOf(line: Uint8Array): Envelope[] {
  const text = latin1(line.subarray(0, LONGEST_PREFIX));
  return SHAPES.filter((shape) => shape.test(text)).map((shape) => new Prefixes(shape));
}

/** Takes off prefixes of one shape. */
export class Prefixes implements Envelope {
  isAbsent = false;
  #shape: RegExp | undefined;
  /** The last line's prefix, and what it said. */
  #last: Part = { bytes: new Uint8Array(0) };

  /** Without a shape, the first JSON record fixes it, which may be that there is none. */
  constructor(shape?: RegExp) {
    this.#shape = shape;
  }

  open(line: Uint8Array, joining: string | undefined): Part {
    const isKnown = this.#shape !== undefined && isLike(this.#last.bytes, line);
    if (!isKnown) this.#last = this.#prefixOf(line, joining);
    const { bytes: prefix, stream, isPartial = false } = this.#last;
    const endsLine = line[line.length - 1] === LF;
    const bytes = line.subarray(prefix.length, isPartial && endsLine ? -1 : line.length);
    const mayBeCut = bytes.length > DOCKER_PART && this.#shape?.source.endsWith(TIME);
    return { bytes: mayBeCut ? withoutStamps(bytes) : bytes, stream, isPartial };
  }

  #prefixOf(line: Uint8Array, joining: string | undefined): Part {
    const text = latin1(line.subarray(0, LONGEST_PREFIX)).replace(/\r?\n$/, "");
    if (this.#shape === undefined && joining === undefined) {
      this.isAbsent ||= beginsRecord(text);
      this.#shape = shapeOf(text);
    }
    // Before the first record, CRI's parts are still joined, and a bare prefix is a blank line.
    const shape = this.#shape ??
      SHAPES.find((shape) => shape.test(text) && (shape === CRI_SHAPE || isBare(text, shape)));
    const match = shape?.exec(text);
    const { stream, tag } = match?.groups ?? {};
    return { bytes: line.slice(0, match?.[0].length ?? 0), stream, isPartial: tag === "P" };
  }
}

function isBare(line: string, shape: RegExp): boolean {
  return line.replace(shape, "").trim() === "";
}

/** Whether a record follows a prefix that differs from the last only in its digits, as most do. */
function isLike(prefix: Uint8Array, line: Uint8Array): boolean {
  for (let at = 0; at < prefix.length; at++) {
    if (line[at] !== prefix[at] && !(isDigit(line[at]) && isDigit(prefix[at]))) return false;
  }
  const next = line[prefix.length];
  return prefix.length > 0 &&
    (next === OPEN_OBJECT || (next > SPACE && prefix[prefix.length - 1] === SPACE));
}

function withoutStamps(line: Uint8Array): Uint8Array {
  const joined = new ByteBuffer();
  let at = 0;
  while (at < line.length) {
    joined.append(line.subarray(at, at + DOCKER_PART));
    at += DOCKER_PART;
    const stamp = DOCKER_STAMP.exec(latin1(line.subarray(at, at + 40)));
    if (stamp === null) break;
    at += stamp[0].length;
  }
  joined.append(line.subarray(at));
  return joined.take();
}
