// The few jobs that the report shows by name.

import { Fault } from "../../base/errors/fault.ts";
import { CLOSE_OBJECT, COMMA } from "../../base/text/ascii.ts";
import { parseRecord } from "../../input/json/parse_record.ts";

/** Any job held may end up in the report, so this much of each record is kept. */
export const SAMPLE_BYTES = 256;
const SHOWN_RECORD = 240;
const SHOWN_NAME = 18;

/** A job that the report names. */
export interface Sample {
  readonly weight: number;
  /** The beginning of its record. */
  readonly bytes: Uint8Array;
}

/** Its times are in steps, which off the grid need not be whole. */
export interface PlacedSample extends Sample {
  readonly name: string;
  readonly start: string;
  readonly step: number;
  /** How many steps it takes. */
  readonly steps: number;
  readonly machine: number;
  readonly release: number;
  readonly deadline: number;
}

export function recordText(bytes: Uint8Array): string {
  // Decoding as a stream leaves out a character that the cut has split.
  const text = new TextDecoder().decode(bytes, { stream: true });
  return shortened(bytes.length === SAMPLE_BYTES ? `${text}…` : text, SHOWN_RECORD);
}

/** The record's id or name, if its beginning has one. */
export function nameOf(bytes: Uint8Array): string | undefined {
  let parsed = parseRecord(bytes);
  // A record that was cut is closed after its last whole member.
  let end = bytes.lastIndexOf(COMMA);
  while (parsed instanceof Fault && end > 0) {
    parsed = parseRecord(Uint8Array.of(...bytes.subarray(0, end), CLOSE_OBJECT));
    end = bytes.lastIndexOf(COMMA, end - 1);
  }
  if (parsed instanceof Fault) return undefined;
  const found = Object.entries(parsed.verbatim as object)
    .filter(([key, value]) => /^(id|name|.*[_.-]id)$/i.test(key) && typeof value !== "object")
    .sort(([a], [b]) => a.length - b.length);
  return found.length > 0 ? shortened(String(found[0][1]), SHOWN_NAME) : undefined;
}

function shortened(text: string, length: number): string {
  const characters = [...text];
  return characters.length > length ? `${characters.slice(0, length - 1).join("")}…` : text;
}
