// The interface of a format: how it is detected, how it is read, and what to say when that fails.

import type { Fault } from "../../base/errors/fault.ts";
import type { InputSettings } from "../settings.ts";
import type { ReadingContext, SourceReader } from "../source_reader.ts";
import type { Head, Line } from "./head.ts";

export interface Format {
  readonly name: string;
  /**
   * How to read the source, if this line of its head shows the format. Lines are offered in order,
   * bare and then without each container's wrapping. "unsure" asks for more lines.
   */
  recognise(line: Line, head: Head): Reading | "unsure" | undefined;
  /** What is wrong with a source that no format has recognised, if it looks like this one. */
  explain?(head: Head): Fault | undefined;
  /** Makes a judge of whether strings, given one after another, are whole lines of this format. */
  lineJudge?(settings: InputSettings): (text: string) => LineEvidence;
}

export type LineEvidence = "sure" | "likely" | undefined;

export interface Reading {
  /** Where in the head the reader begins, if not with the source. */
  readonly from?: number;
  /** Bytes that it is given before those. */
  readonly before?: Uint8Array;

  open(context: ReadingContext): SourceReader;
}
