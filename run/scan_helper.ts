// The work of a helper thread, which scans a source's lines. It reads the source's first bytes for itself, to come
// by the same scanner as the first thread.

import { WarmMemory } from "../core/warm_memory.ts";
import { readerFor } from "../feed/formats/reader_for.ts";
import { Census } from "../feed/scan/census.ts";
import { QuickGrid } from "../feed/scan/quick_grid.ts";
import { QuickRuler } from "../feed/scan/quick_ruler.ts";
import { type Read, ScanRing } from "../feed/scan/scan_ring.ts";
import type { Amount } from "../model/amount.ts";
import { Grid } from "../model/grid.ts";
import type { FieldTest, Log } from "../model/log.ts";
import { Ruler } from "../model/ruler.ts";
import { type Settings, withLog } from "../model/settings.ts";

/** All that a helper is sent. */
export interface HelperBrief {
  readonly memory: SharedArrayBuffer;
  /** What the first thread keeps its records in. */
  readonly records: SharedArrayBuffer;
  /** The settings before any format has added to them, and the start that came of that. */
  readonly given: Settings;
  readonly start: Amount | undefined;
  readonly head: Uint8Array;
  readonly timestamps: boolean;
  /** Where jobs have lengths. */
  readonly ruler: Pick<Ruler, "origin" | "tickPlaces" | "lacksDigits"> | undefined;
}

/** A helper's whole life. */
export async function help(
  { memory, records, given, start, head, timestamps, ruler }: HelperBrief,
  read: Read,
): Promise<void> {
  const logs = given.options.format === undefined ? undefined : await import("./log_parts.ts");
  const ignore = () => true;
  const sink = {
    settings: given,
    tests: [] as FieldTest[],
    quick: undefined,
    supply(log: Log | undefined): void {
      sink.settings = { ...withLog(given, log), start };
      sink.tests = logs!.requestTests(sink.settings);
    },
    passOver: ignore,
    addBatch: ignore,
    addRecord: ignore,
    invalid: ignore,
    warn: ignore,
  };
  const reader = logs ? new logs.LogDetector(sink) : await readerFor(head, sink);
  reader.push(head);
  const { settings } = sink;
  const origin = ruler && { value: ruler.origin, inSeconds: timestamps };
  const quick = ruler
    ? new QuickRuler(
      Object.assign(new Ruler(settings, timestamps, origin, ruler.tickPlaces), ruler),
      settings,
      new Census(),
    )
    : new QuickGrid(new Grid(settings, timestamps), settings, new Census());
  const warm = new WarmMemory(records);
  new ScanRing(settings, read, memory).help(reader.lines!.scanner!, quick, () => warm.warm());
}
