// Lets a second thread scan chunks while the first one solves.

import { LF } from "../../core/ascii.ts";
import { Grid } from "../../model/grid.ts";
import type { Settings } from "../../model/settings.ts";
import { Batch, LARGEST_CHUNK, PADDING } from "./batch.ts";
import { Census } from "./census.ts";
import { LineScanner } from "./line_scanner.ts";
import { QuickGrid } from "./quick_grid.ts";
import { Scanner } from "./scanner.ts";

const SLOTS = 16, SLOT_JOBS = 8192;
const SLOT_BYTES = LARGEST_CHUNK + PADDING + 40 * SLOT_JOBS;

// The ring's header has four words for each slot, and two of its own. The helper's census follows.
const STATE = 0, FROM = 1, TO = 2, COUNT = 3, PUBLISHED = 4 * SLOTS;
const CENSUS_AT = 4 * (PUBLISHED + 2), HEADER_BYTES = CENSUS_AT + 32;
/** A slot's state. Whichever thread moves it on from WAITING scans it. */
const FREE = 0, WAITING = 1, SCANNING = 2, SCANNED = 3;
/** A helper that takes this many milliseconds over a chunk is given up on. */
const PATIENCE = 2000;

/** Where a ring's chunks go. */
export interface ChunkReader {
  push(chunk: Uint8Array): void;
  /** Takes lines that are already scanned. Returns false if they must be pushed as bytes. */
  takeScanned(batch: Batch): boolean;
}

/** All that a helper thread needs, in a form that can be sent to it. */
export interface HelperBrief {
  readonly memory: SharedArrayBuffer;
  readonly settings: Settings;
  readonly timestamps: boolean;
}

/**
 * Delays chunks in shared memory, so that a helper thread can scan their whole lines meanwhile. They
 * reach the reader in order, scanned or not, so the results and line numbers are the same whether the
 * helper is quick, slow or never starts.
 */
export class ScanRing {
  readonly memory: SharedArrayBuffer = new SharedArrayBuffer(HEADER_BYTES + SLOTS * SLOT_BYTES);
  readonly #header = new Int32Array(this.memory, 0, PUBLISHED + 2);
  readonly #batches = batchesIn(this.memory);
  /** For each chunk delayed, oldest first: its length, and where its whole lines begin. */
  readonly #queue: [length: number, from: number][] = [];
  #published = 0;
  #hasHelper = true;

  /** What the helper has counted. */
  get census(): Census {
    const [released, weighed, backwards, lostToGrid] = new Float64Array(this.memory, CENSUS_AT, 4);
    return Object.assign(new Census(), { released, weighed, backwards, lostToGrid });
  }

  push(chunk: Uint8Array, reader: ChunkReader): void {
    if (this.#queue.length === SLOTS) this.#passOldest(reader);
    if (!this.#hasHelper) {
      this.drain(reader);
      return reader.push(chunk);
    }
    const header = this.#header, slot = this.#published % SLOTS, from = chunk.indexOf(LF) + 1;
    this.#batches[slot].bytes.set(chunk);
    this.#queue.push([chunk.length, from]);
    header[4 * slot + FROM] = from;
    header[4 * slot + TO] = chunk.lastIndexOf(LF) + 1;
    Atomics.store(header, 4 * slot + STATE, WAITING);
    Atomics.store(header, PUBLISHED, ++this.#published);
    Atomics.notify(header, PUBLISHED);
  }

  drain(reader: ChunkReader): void {
    while (this.#queue.length > 0) this.#passOldest(reader);
  }

  #passOldest(reader: ChunkReader): void {
    const header = this.#header, slot = (this.#published - this.#queue.length) % SLOTS;
    const state = 4 * slot + STATE,
      batch = this.#batches[slot],
      [length, from] = this.#queue.shift()!;
    Atomics.compareExchange(header, state, WAITING, FREE);
    while (this.#hasHelper && Atomics.load(header, state) === SCANNING) {
      this.#hasHelper = Atomics.wait(header, state, SCANNING, PATIENCE) !== "timed-out";
    }
    if (Atomics.load(header, state) !== SCANNED) {
      return reader.push(batch.bytes.subarray(0, length));
    }

    reader.push(batch.bytes.subarray(0, from));
    batch.count = header[4 * slot + COUNT];
    const rest = reader.takeScanned(batch) ? header[4 * slot + TO] : from;
    reader.push(batch.bytes.subarray(rest, length));
  }
}

/** The helper's side: scans the ring's chunks as they come, until the process ends. */
export function helpScan({ memory, settings, timestamps }: HelperBrief): never {
  const header = new Int32Array(memory, 0, PUBLISHED + 2), batches = batchesIn(memory);
  const grid = new QuickGrid(new Grid(settings, timestamps), settings);
  const scanner = Scanner.for(settings, (names) => new LineScanner(names))!;
  for (let next = 0;; next++) {
    while (Atomics.load(header, PUBLISHED) === next) Atomics.wait(header, PUBLISHED, next);
    const slot = next % SLOTS, state = 4 * slot + STATE, batch = batches[slot];
    if (Atomics.compareExchange(header, state, WAITING, SCANNING) !== WAITING) continue;
    scanner.scan(batch, header[4 * slot + FROM], header[4 * slot + TO], grid);
    header[4 * slot + TO] = batch.end;
    header[4 * slot + COUNT] = batch.count;
    new Float64Array(memory, CENSUS_AT, 4).set(Object.values(grid.census));
    Atomics.store(header, state, SCANNED);
    Atomics.notify(header, state);
  }
}

function batchesIn(memory: SharedArrayBuffer): Batch[] {
  return Array.from({ length: SLOTS }, (_, slot) => {
    const at = HEADER_BYTES + slot * SLOT_BYTES;
    return new Batch(
      new Uint8Array(memory, at + 40 * SLOT_JOBS, LARGEST_CHUNK + PADDING),
      new Int32Array(memory, at, 2 * SLOT_JOBS),
      new Float64Array(memory, at + 8 * SLOT_JOBS, 4 * SLOT_JOBS),
    );
  });
}
