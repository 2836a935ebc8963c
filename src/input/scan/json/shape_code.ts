// Generates straight-line code that scans JSON lines of known shapes. Nothing of the input goes
// into that code but numbers: a shape's bytes appear as the words that they are compared with.

import { viewOf } from "../../../base/text/ascii.ts";
import { OFFSETS_LAYOUT } from "../field_offsets.ts";
import type { Step } from "./shapes.ts";
import { fractionEnd, negativeEnd, specialEnd, wordEnd } from "./tokens.ts";

const { ROW, SEEN, RECORD_END, LINE_END, TEXT, NULL } = OFFSETS_LAYOUT;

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
