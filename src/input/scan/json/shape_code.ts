// Learns the shapes of JSON lines, which are the keys and punctuation between their values, and generates
// straight-line code that scans those. Nothing of the input goes into that code but numbers: a shape's
// bytes appear as the words that they are compared with.

import { indexes } from "../../../base/collections/columns.ts";
import { viewOf } from "../../../base/text/ascii.ts";
import { PADDING } from "../../batch.ts";
import { type FieldFinder, OFFSETS_LAYOUT } from "../field_offsets.ts";
import { fractionEnd, negativeEnd, specialEnd, wordEnd } from "./tokens.ts";

const { MAX_FIELDS, ROW, SEEN, RECORD_END, LINE_END, TEXT, NULL } = OFFSETS_LAYOUT;
/** The most steps in all, which bounds the code, and the longest line to learn from. */
const MOST_STEPS = 96;
const LONGEST_LINE = 4096;
/** A branch counts as so many steps more. Compiling many takes tens of megabytes. */
const BRANCH_STEPS = 2;
/** A key or a string, or else a number, `true`, `false` or `null`. */
const TOKEN = /"(?:[^"\\]|\\.)*"([ \t]*:)?|[^\s,:[\]{}"]+/gs;

/** Some fixed bytes, and then a value or the line end. Lines that begin alike share steps. */
interface Step {
  /** A character for each byte. A string's quotes are part of the bytes around it. */
  readonly bytes: string;
  readonly then: "string" | "bare" | "end";
  /** Which field the value is, or -1. At the end, a bit for each field that the line has. */
  readonly field: number;
  readonly next: Step[];
}

/**
 * The first steps of the commonest shapes among `lines`, which `finder` has taken. They have a
 * character for each byte.
 */
export function learnShapes(lines: string[], finder: FieldFinder): Step[] {
  const counts = new Map<string, number>();
  for (const line of lines) {
    if (line.length > LONGEST_LINE) continue;
    // No line has a zero byte, so one can stand for each value.
    const shape = line.replace(
      TOKEN,
      (token, isKey) => isKey ? token : token[0] === '"' ? '"\0"' : "\0",
    );
    counts.set(shape, (counts.get(shape) ?? 0) + 1);
  }
  const first: Step[] = [];
  let room = MOST_STEPS;
  for (const [shape] of [...counts].sort((a, b) => b[1] - a[1])) {
    const steps = stepsOf(shape, finder);
    let choices = first;
    let at = 0;
    for (; at < steps.length; at++) {
      const same = choices.find(({ bytes }) => bytes === steps[at].bytes);
      if (same === undefined) break;
      choices = same.next;
    }
    const cost = steps.length - at + (first.length > 0 ? BRANCH_STEPS : 0);
    if (cost > room) continue;
    room -= cost;
    for (const step of steps.slice(at)) {
      choices.push(step);
      choices = step.next;
    }
  }
  return first;
}

/** To learn which values are fields, `finder` is shown the shape with its values numbered. */
function stepsOf(shape: string, finder: FieldFinder): Step[] {
  const between = shape.split(/"\0"|\0/);
  const count = between.length - 1;
  const numbered = between.map((bytes, at) => at < count ? bytes + at : bytes).join("");
  const bytes = Uint8Array.from(
    numbered.padEnd(numbered.length + PADDING),
    (byte) => byte.charCodeAt(0),
  );
  if (finder.scan(viewOf(bytes), 0, numbered.length, 1) === 0) return [];
  const { offsets } = finder;
  const seen = offsets[SEEN] & 0xff;
  return shape.split("\0").map((bytes, at) => ({
    bytes,
    then: at === count ? "end" : bytes.endsWith('"') ? "string" : "bare",
    field: at === count
      ? seen
      : indexes(MAX_FIELDS).findIndex((field) =>
        (seen & 1 << field) !== 0 && offsets[3 * field] === at
      ),
    next: [],
  }));
}

/** Scans as a `FieldFinder` does, from the line `count` of `offsets` on. Returns the new count. */
export type ShapeScan = (
  view: DataView,
  at: number,
  limit: number,
  count: number,
  most: number,
  offsets: Int32Array,
  anyBytes: boolean,
) => number;

/** Undefined where making code is forbidden, as by a page's Content Security Policy. */
export function compileShapes(first: Step[]): ShapeScan | undefined {
  const code = `return function scanShapes(view, at, limit, count, most, offsets, anyBytes) {
    at |= 0;
    let byte = 0, value = 0, start = 0, word = 0;
    for (; count < most && at < limit; count++) {
      const row = count * ${ROW} | 0;
      ${choice(first)}
    }
    return count;
  };`;
  try {
    const helpers = { fractionEnd, negativeEnd, specialEnd, wordEnd };
    return new Function(...Object.keys(helpers), code)(...Object.values(helpers));
  } catch (error) {
    if (error instanceof SyntaxError) throw error;
    return undefined;
  }
}

/** Takes the step whose bytes come next, or gives up on the line. */
function choice(steps: Step[]): string {
  // Where one step's bytes begin with another's, the longer must be tried first.
  const extensions = (step: Step) =>
    steps.filter(({ bytes }) => bytes.startsWith(step.bytes)).length;
  const ordered = steps.toSorted((a, b) => extensions(a) - extensions(b));
  return ordered.map((step) => `if (${matches(step.bytes)}) {\n${rest(step)}\n} else `).join("") +
    "return count;";
}

function rest({ bytes, then, field, next }: Step): string {
  if (then === "end") {
    return `offsets[row + ${SEEN}] = ${field};
      offsets[row + ${RECORD_END}] = at + ${bytes.lastIndexOf("}") + 1} | 0;
      at = at + ${bytes.length} | 0;
      offsets[row + ${LINE_END}] = at;`;
  }
  const quote = then === "string" ? 1 : 0;
  const note = `offsets[row + ${3 * field}] = ${quote ? TEXT : "value"};
    offsets[row + ${3 * field + 1}] = start - ${quote} | 0;
    offsets[row + ${3 * field + 2}] = at + ${quote} | 0;`;
  return `at = at + ${bytes.length} | 0;
    start = at;
    ${quote ? STRING : bare(field >= 0)}
    ${field >= 0 ? note : ""}
    ${choice(next)}`;
}

/** Compares words in order, so that nothing is read far past a line feed. */
function matches(bytes: string): string {
  const view = viewOf(Uint8Array.from(bytes, (byte) => byte.charCodeAt(0)));
  const [size, get] =
    ([[8, "getFloat64"], [4, "getInt32"], [2, "getUint16"], [1, "getUint8"]] as const)
      .find(([size]) => size <= bytes.length)!;
  return Array.from({ length: Math.ceil(bytes.length / size) }, (_, index) => {
    const offset = Math.min(index * size, bytes.length - size);
    return `view.${get}(at + ${offset} | 0, true) === ${view[get](offset, true)}`;
  }).join(" && ");
}

// These two are the loops of line_scanner.ts, where they are explained.

const STRING = `for (;;) {
  word = view.getInt32(at, true);
  word = ((word ^ 0x02020202) - 0x21212121 | (word ^ 0x5c5c5c5c) - 0x01010101) & 0x80808080;
  if (word === 0) {
    at = at + 4 | 0;
    continue;
  }
  at = at + (31 - Math.clz32(word & -word) >> 3) | 0;
  if (view.getUint8(at) === 0x22) break;
  at = specialEnd(view, at, anyBytes) | 0;
  if (at < 0) return count;
}`;

function bare(isField: boolean): string {
  return `value = view.getUint8(at) - 0x30 | 0;
    if (value >>> 0 < 10) {
      at = at + 1 | 0;
      byte = view.getUint8(at);
      if (value !== 0) {
        while ((byte - 0x30) >>> 0 < 10) {
          ${isField ? "value = Math.imul(value, 10) + byte - 0x30 | 0;" : ""}
          at = at + 1 | 0;
          byte = view.getUint8(at);
        }
      }
      if (byte === 0x2e || (byte | 0x20) === 0x65 ${isField ? "|| at - start > 9" : ""}) {
        value = ${TEXT};
        at = fractionEnd(view, at) | 0;
        if (at < 0) return count;
      }
    } else {
      at = (value === -3 ? negativeEnd(view, at) : wordEnd(view, at)) | 0;
      if (at < 0) return count;
      value = value === 0x3e ? ${NULL} : ${TEXT};
    }`;
}
