// Cuts JSON text into records, and recovers from broken ones.

import { Fault, FIX_OR_SKIP, tooLong } from "../../base/errors/fault.ts";
import { message } from "../../base/errors/message.ts";
import { excerpt } from "../../base/text/escape.ts";
import { BOM_START, type Outcome, RecordExtent } from "./record_extent.ts";
import * as ascii from "../../base/text/ascii.ts";

/** The deepest that arrays and objects may nest in a record. */
const MAX_NESTING = 4096;
/**
 * How often the same lines may be read again after a broken record. Past that, a record must end on
 * its own line, which keeps the time linear.
 */
const MAX_REREADINGS = 8;
/** The bytes of a bad line that are looked at for its message. */
const PREVIEW = 200;

/** What must come next in an array of records. After a broken element, anything may. */
type ArrayNeed = "none" | "first" | "element" | "comma" | "anything";

/** What a framer finds. Each record and each fault begins on the framer's `line`. */
export interface Frames {
  /** Takes a record, or returns why it is not JSON. */
  record(start: number, end: number, spansLines: boolean): Fault | undefined;
  /** Takes the beginning of a line that is no record at all. */
  stray(line: string): void;
  invalid(fault: Fault): void;
}

/**
 * Finds the records of one source, in any layout: a line each, indented, run together or in an
 * array. It does no I/O. After a broken record it goes back to that record's second line, so no
 * good neighbour is lost with it.
 */
export class Framer {
  /** The first byte that is still needed, and its line. */
  at = 0;
  line = 1;
  readonly #frames: Frames;
  readonly #maxRecord: number;
  readonly #extent = new RecordExtent();
  /** In a record that is too long, the framer has reported it and only looks for its end. */
  #doing: "between" | "record" | "too long" | "skipping" = "between";
  #array: ArrayNeed = "none";
  /** The blanks that begin this line, and whether more than blanks has come on it. */
  #indent = 0;
  #midLine = false;
  /** Lines indented further than this are the remains of a broken record. */
  #remainsBeyond = Infinity;
  /** The furthest line that a broken record has reached, and how many more broke before it. */
  #reached = 0;
  #rereadings = 0;

  constructor(frames: Frames, maxRecord: number) {
    this.#frames = frames;
    this.#maxRecord = maxRecord;
  }

  /** Whether a line begins here, outside any record or array, so that the scanner may take over. */
  get isAtFreshLine(): boolean {
    return this.#doing === "between" && this.#array === "none" && !this.#midLine &&
      this.#indent === 0 && this.#remainsBeyond === Infinity;
  }

  /** Takes one step. Returns false if that needs more bytes or, at the last, if none is left. */
  step(bytes: Uint8Array, end: number, isLast: boolean): boolean {
    if (this.#doing === "record" || this.#doing === "too long") {
      return this.#inRecord(bytes, end, isLast);
    }
    if (this.at === end) {
      if (isLast && this.#array !== "none" && this.#array !== "anything") {
        this.#array = "none";
        this.#frames.invalid(
          new Fault("the array is cut off: the input ends before its ]", FIX_OR_SKIP),
        );
      }
      return false;
    }
    if (this.#doing === "skipping") return this.#skipLine(bytes, end, isLast);
    return this.#skipPadding(bytes, end, isLast) ?? this.#begin(bytes, end, isLast);
  }

  /** Passes what may lie between records. Undefined if there is none of it here. */
  #skipPadding(bytes: Uint8Array, end: number, isLast: boolean): boolean | undefined {
    const start = this.at;
    const byte = bytes[start];
    if (ascii.isLineEnd(byte)) {
      if (byte === ascii.CR && start + 1 === end && !isLast) return false;
      this.at += byte === ascii.CR && bytes[start + 1] === ascii.LF ? 2 : 1;
      this.line++;
      this.#indent = 0;
      this.#midLine = false;
    } else if (ascii.isBlank(byte) || byte === ascii.NUL || byte === ascii.RECORD_SEPARATOR) {
      while (this.at < end && bytes[this.at] === byte) this.at++;
      if (ascii.isBlank(byte) && !this.#midLine) this.#indent += this.at - start;
    } else if (byte === BOM_START) {
      if (start + 3 > end && !isLast) return false;
      if (bytes[start + 1] === 0xbb && bytes[start + 2] === 0xbf) this.at += 3;
    }
    return this.at > start || undefined;
  }

  #begin(bytes: Uint8Array, end: number, isLast: boolean): boolean {
    const byte = bytes[this.at];
    const array = this.#array;
    if (this.#remainsBeyond < Infinity) {
      if (this.#indent > this.#remainsBeyond) return this.#skip(0);
      this.#remainsBeyond = Infinity;
      if (byte === ascii.CLOSE_OBJECT) return this.#pass(array);
    }
    if (array !== "none" && (byte === ascii.COMMA || byte === ascii.CLOSE_ARRAY)) {
      if (array === "element" || (array === "first" && byte === ascii.COMMA)) {
        this.#misplacedComma("stray");
      }
      return this.#pass(
        byte === ascii.CLOSE_ARRAY ? "none" : array === "anything" ? array : "element",
      );
    }
    if (byte === ascii.OPEN_ARRAY && (array === "none" || array === "anything")) {
      // A log line may begin with a bracket too.
      let next = this.at + 1;
      while (next < end && next < this.at + PREVIEW && ascii.isSpace(bytes[next])) next++;
      if (next === end && !isLast) return false;
      const opens = next === end || ascii.isSpace(bytes[next]) ||
        bytes[next] === ascii.OPEN_OBJECT ||
        bytes[next] === ascii.CLOSE_ARRAY;
      if (opens) return this.#pass("first");
    }
    if (byte === ascii.OPEN_OBJECT || array !== "none") {
      if (array === "comma" && byte === ascii.OPEN_OBJECT) this.#misplacedComma("missing");
      this.#extent.reset(this.line >= this.#reached || this.#rereadings < MAX_REREADINGS);
      this.#doing = "record";
      return true;
    }
    const line = this.#preview(bytes, end, isLast);
    if (line === undefined) return false;
    this.#frames.stray(line);
    return this.#skip(0);
  }

  #inRecord(bytes: Uint8Array, end: number, isLast: boolean): boolean {
    const extent = this.#extent;
    const outcome = extent.advance(bytes, this.at, end, this.#array !== "none", isLast);
    // If this record is cut off, the lines that seem to continue it are really other records.
    const mayHoldOthers = extent.lineBreaks > 0 && !extent.isIndented;
    const size = outcome === "whole" ? extent.length : extent.seen;
    if (this.#doing === "record" && size > this.#maxRecord + (outcome === "whole" ? 0 : PREVIEW)) {
      const fault = tooLong(this.#maxRecord);
      if (mayHoldOthers) return this.#broken(fault);
      this.#frames.invalid(fault);
      this.#doing = "too long";
    }
    if (this.#doing === "too long") return this.#dropTooLong(outcome);
    if (outcome === "unfinished") return false;

    const fault = extent.deepest > MAX_NESTING
      ? new Fault(`the record nests more than ${MAX_NESTING} levels deep`, FIX_OR_SKIP)
      : outcome === "whole"
      ? this.#frames.record(this.at, this.at + extent.length, extent.lineBreaks > 0)
      : this.#faultOf(outcome, bytes, end, isLast);
    if (fault !== undefined && (outcome !== "whole" || mayHoldOthers)) return this.#broken(fault);
    if (fault !== undefined) this.#frames.invalid(fault);
    return this.#leaveRecord();
  }

  #dropTooLong(outcome: Outcome): boolean {
    const extent = this.#extent;
    const endsAtLine = extent.lineBreaks > 0 && !extent.isIndented;
    if (outcome === "whole" && !endsAtLine) return this.#leaveRecord();
    if (endsAtLine || outcome !== "unfinished") return this.#resume(0);
    this.at += extent.seen;
    this.line += extent.lineBreaks;
    extent.forget();
    return false;
  }

  #leaveRecord(): boolean {
    this.at += this.#extent.seen;
    this.line += this.#extent.lineBreaks;
    this.#doing = "between";
    this.#midLine = true;
    if (this.#array === "first" || this.#array === "element") this.#array = "comma";
    return true;
  }

  #broken(fault: Fault): boolean {
    const rest = this.#midLine ? "; nothing after it on this line can be read" : "";
    this.#frames.invalid(new Fault([fault.problem, rest], fault.hint));
    this.#rereadings = this.line < this.#reached ? this.#rereadings + 1 : 0;
    this.#reached = Math.max(this.#reached, this.line + this.#extent.lineBreaks);
    return this.#resume(1);
  }

  /** Gives up on the record that begins here, and on the lines indented under it. */
  #resume(offset: number): boolean {
    if (this.#extent.isIndented) this.#remainsBeyond = this.#indent;
    if (this.#array !== "none") this.#array = "anything";
    return this.#skip(offset);
  }

  #skip(offset: number): boolean {
    this.at += offset;
    this.#doing = "skipping";
    return true;
  }

  /** Skips to the line's end, or to a record that a separator or a run of zero bytes sets off. */
  #skipLine(bytes: Uint8Array, end: number, isLast: boolean): boolean {
    for (; this.at < end; this.at++) {
      const byte = bytes[this.at];
      const separates = byte === ascii.NUL || byte === ascii.RECORD_SEPARATOR;
      if (separates && this.at + 1 === end && !isLast) return false;
      if (ascii.isLineEnd(byte) || (separates && bytes[this.at + 1] === ascii.OPEN_OBJECT)) {
        this.#doing = "between";
        break;
      }
    }
    return true;
  }

  /** Passes one byte of punctuation. */
  #pass(array: ArrayNeed): boolean {
    this.at++;
    this.#array = array;
    this.#midLine = true;
    return true;
  }

  #preview(bytes: Uint8Array, end: number, isLast: boolean): string | undefined {
    const head = bytes.subarray(this.at, Math.min(end, this.at + PREVIEW));
    const length = head.findIndex(ascii.isLineEnd);
    if (length < 0 && head.length < PREVIEW && !isLast) return undefined;
    return new TextDecoder().decode(length < 0 ? head : head.subarray(0, length));
  }

  #faultOf(outcome: Outcome, bytes: Uint8Array, end: number, isLast: boolean): Fault {
    const { seen, lineBreaks, isIndented } = this.#extent;
    const stop = this.at + seen;
    const shown = excerpt(this.#preview(bytes, Math.min(end, stop + 1), true)!);
    if (outcome === "malformed") {
      return new Fault(
        `not valid JSON (unexpected text at position ${seen}): ${shown}`,
        FIX_OR_SKIP,
      );
    }
    const where = isLast && stop === end && (isIndented || lineBreaks < 2)
      ? " at the end of the input"
      : isIndented
      ? ` or broken by line ${this.line + lineBreaks}`
      : "";
    return new Fault(`the record is cut off${where}: ${shown}`, FIX_OR_SKIP);
  }

  #misplacedComma(how: string): void {
    this.#frames.invalid(
      new Fault(`a ${how} comma in the array`, message`Correct it, or pass {skipInvalid}.`),
    );
  }
}
