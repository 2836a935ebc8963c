import { Fault } from "../../model/fault.ts";
import { parseRecord } from "../../feed/records/parse_record.ts";

/** The bytes of a record that are kept to be shown. */
export const SAMPLE_BYTES = 2048;
const SHOWN_RECORD = 240, SHOWN_NAME = 18;

/** A job that the report names. */
export interface Sample {
  readonly weight: number;
  /** The beginning of its record. */
  readonly bytes: Uint8Array;
}

/** Its times are in slots, which off the grid need not be whole. */
export interface PlacedSample extends Sample {
  readonly name: string;
  readonly start: string;
  readonly slot: number;
  readonly machine: number;
  readonly release: number;
  readonly deadline: number;
}

export function recordText(bytes: Uint8Array): string {
  return shortened(new TextDecoder().decode(bytes), SHOWN_RECORD);
}

/** The record's id or name, if it has one. */
export function nameOf(bytes: Uint8Array): string | undefined {
  const parsed = parseRecord(bytes);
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
