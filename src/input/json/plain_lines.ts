// Parses lines that are each one ordinary record, for a run whose fields are functions. It stops at any
// other line, and leaves that to the framer.

import { Fault } from "../../base/errors/fault.ts";
import { LF } from "../../base/text/ascii.ts";
import type { InputSettings } from "../settings.ts";
import { type ParsedRecord, parseRecord } from "./parse_record.ts";

/** No shorter line can be nested too deeply. */
const LONGEST = 8192;
/** What `JSON.parse` alone might not read as it is written. */
const AWKWARD = /[\d.]{15}|\d[eE]|\ufffd/;
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

export class PlainLines {
  /** Where the next line begins in the bytes, and in their text. */
  at: number;
  #textAt = 0;
  readonly #bytes: Uint8Array;
  readonly #text: string;
  readonly #isAscii: boolean;
  readonly #mayBeAwkward: boolean;
  readonly #longest: number;

  constructor(bytes: Uint8Array, from: number, to: number, { maxRecord, options }: InputSettings) {
    const text = decoder.decode(bytes.subarray(from, to));
    this.at = from;
    this.#bytes = bytes;
    this.#text = text.includes("\r") ? "" : text;
    this.#isAscii = text.length === to - from;
    // A function is given numbers as doubles anyway, so their digits matter only to a field with a name.
    const hasOnlyFunctions =
      Object.entries(options).every(([key, value]) =>
        typeof value === "function" || value === undefined || key === "machines"
      ) &&
      options.deadline !== undefined && options.weight !== undefined;
    this.#mayBeAwkward = !hasOnlyFunctions || text.includes("\ufffd") || /elease|\\u/i.test(text);
    this.#longest = Math.min(LONGEST, maxRecord);
  }

  next(): ParsedRecord | undefined {
    const textEnd = this.#text.indexOf("\n", this.#textAt);
    if (textEnd < 0) return undefined;
    const line = this.#text.slice(this.#textAt, textEnd);
    const end = this.#isAscii ? this.at + line.length : this.#bytes.indexOf(LF, this.at);
    if (line[0] !== "{" || line[line.length - 1] !== "}" || end - this.at > this.#longest) {
      return undefined;
    }
    const bytes = new Uint8Array(
      this.#bytes.buffer,
      this.#bytes.byteOffset + this.at,
      end - this.at,
    );
    const record = this.#mayBeAwkward && AWKWARD.test(line)
      ? parseRecord(bytes)
      : parsed(line, bytes);
    if (record === undefined || record instanceof Fault) return undefined;
    this.at = end + 1;
    this.#textAt = textEnd + 1;
    return record;
  }
}

function parsed(line: string, bytes: Uint8Array): ParsedRecord | undefined {
  try {
    const job = JSON.parse(line);
    return { bytes, job, verbatim: job, isUtf8: true, hadNaN: false };
  } catch {
    return undefined;
  }
}
