// Scans a source's lines on a helper thread. It detects the format for itself, to come by the same
// scanner as the main thread.

import { WarmMemory } from "../../base/warm_memory.ts";
import { Grid } from "../../jobs/grid.ts";
import { Timebase } from "../../jobs/timebase.ts";
import type { DateOrder } from "../../time/locale.ts";
import { Notation } from "../../time/notation.ts";
import type { FieldTest, Log } from "../formats/log.ts";
import { readerFor } from "../formats/reader_for.ts";
import { JsonReader } from "../json/json_reader.ts";
import type { InputSettings } from "../settings.ts";
import { InputStats } from "../warnings/input_stats.ts";
import { type Read, ScanRing } from "./scan_ring.ts";
import { FastGrid } from "./times/fast_grid.ts";
import { FastTimebase } from "./times/fast_timebase.ts";

/** All that a helper is sent. */
export interface HelperBrief {
  readonly memory: SharedArrayBuffer;
  /** What the main thread keeps its records in. */
  readonly records: SharedArrayBuffer;
  /** The settings before the format has added to them, and after, but without its log. */
  readonly given: InputSettings;
  readonly settings: InputSettings;
  readonly head: Uint8Array;
  readonly timestamps: boolean;
  readonly mindsPoints: boolean;
  readonly dateOrder: DateOrder | undefined;
  /** Where jobs have lengths. */
  readonly timebase: Pick<Timebase, "origin" | "tickPlaces" | "lacksDigits"> | undefined;
}

/** A helper's whole life. */
export async function help(
  { memory, records, given, settings, head, timestamps, mindsPoints, dateOrder, timebase }:
    HelperBrief,
  read: Read,
): Promise<void> {
  const hasTests = given.where.length + given.required.length > 0;
  const logs = given.format === undefined && !hasTests
    ? undefined
    : await import("../log_parts.ts");
  // A value that is in doubt is left to the main thread, which may have settled it.
  const userTests = logs?.userTests(given, Object.assign(new Notation(given), { mayWait: true })) ??
    [];
  const ignore = () => true;
  const context = {
    settings: given,
    tests: userTests as FieldTest[],
    notation: new Notation(given),
    fast: undefined,
    supply(log: Log | undefined): void {
      context.settings = { ...settings, log };
      context.tests = [...logs!.requestTests(context.settings), ...userTests];
    },
    beginTable: ignore,
    passOver: ignore,
    takesAnyBytes: false,
    warn: ignore,
  };
  const reader = await readerFor(head, context);
  if (!(reader instanceof JsonReader)) Array.from(reader.read(head));
  const origin = timebase && { value: timebase.origin, inSeconds: timestamps };
  const fast = timebase
    ? new FastTimebase(
      Object.assign(new Timebase(settings, timestamps, origin, timebase.tickPlaces), timebase),
      settings,
      new InputStats(),
    )
    : new FastGrid(new Grid(settings, timestamps), settings, new InputStats());
  fast.mindsPoints = mindsPoints;
  fast.dateOrder = dateOrder;
  const warm = new WarmMemory(records);
  new ScanRing(settings, read, memory).help(reader.lines!.scanner!, fast, () => warm.warm());
}
