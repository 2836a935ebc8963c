// Learns the shapes of a feed's JSON lines: the keys and punctuation between the values, which most
// lines share.

import { indexes } from "../../../base/collections/columns.ts";
import { viewOf } from "../../../base/text/ascii.ts";
import { PADDING } from "../../batch.ts";
import { type FieldFinder, OFFSETS_LAYOUT } from "../field_offsets.ts";

const { MAX_FIELDS, SEEN } = OFFSETS_LAYOUT;
/** The most steps in all, which bounds the code, and the longest line to learn from. */
const MOST_STEPS = 96;
const LONGEST_LINE = 4096;
/** A branch counts as so many steps more. Compiling many takes tens of megabytes. */
const BRANCH_STEPS = 2;
/** A key or a string, or else a number, `true`, `false` or `null`. */
const TOKEN = /"(?:[^"\\]|\\.)*"([ \t]*:)?|[^\s,:[\]{}"]+/gs;

/** Some fixed bytes, and then a value or the line end. Lines that begin alike share steps. */
export interface Step {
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
