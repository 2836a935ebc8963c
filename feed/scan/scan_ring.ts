// Lets any number of threads read and scan the chunks of one file, while the first also solves.

import { LF } from "../../core/ascii.ts";
import { newFigures } from "../../model/figures.ts";
import { Grid } from "../../model/grid.ts";
import type { Settings } from "../../model/settings.ts";
import { Batch, LARGEST_CHUNK, PADDING } from "./batch.ts";
import { Census } from "./census.ts";
import { QuickGrid } from "./quick_grid.ts";
import { Scanner } from "./scanner.ts";
import { ShapeScanner } from "./shape_scanner.ts";

const SLOTS = 16;
const SLOT_JOBS = 8192;
/** A slot holds a census, a column for each figure and for the records' edges, and the chunk. */
const CENSUS_BYTES = 32;
const SLOT_BYTES = CENSUS_BYTES + (3 * 8 + 2 * 4) * SLOT_JOBS + LARGEST_CHUNK + PADDING;

// The header has four words for each slot. DONE is 1 more than the number of the chunk that it
// holds.
const DONE = 0;
const LENGTH = 1;
const END = 2;
const COUNT = 3;
/**
 * And two more: how many chunks some thread has begun, and how many the first thread is done with.
 */
const CLAIMED = 4 * SLOTS;
const CONSUMED = CLAIMED + 1;
const HEADER_BYTES = 4 * (CONSUMED + 1);
/** A thread that takes this many milliseconds over a chunk is given up on. */
const PATIENCE = 2000;

/** What the threads of a ring share, in a form that can be sent to them. */
export interface RingBrief {
  readonly memory: SharedArrayBuffer;
  readonly settings: Settings;
  readonly timestamps: boolean;
  /** Where in the file the first chunk begins, and how many there are. */
  readonly from: number;
  readonly chunks: number;
}

/**
 * Fills a buffer from a place in the file. Returns the bytes read, which are fewer only at its end.
 */
export type ReadAt = (buffer: Uint8Array, position: number) => number;

/** Where a ring's chunks go. */
export interface ChunkReader {
  push(chunk: Uint8Array): void;
  /** Takes lines that are already scanned. Returns false if they must be pushed as bytes. */
  takeScanned(batch: Batch): boolean;
}

export function ringMemory(): SharedArrayBuffer {
  return new SharedArrayBuffer(HEADER_BYTES + SLOTS * SLOT_BYTES);
}

/**
 * One thread's handle on a ring of slots in shared memory. Each thread claims the next chunk, reads
 * it into a slot and scans its whole lines. The first thread takes the slots in order, so results
 * and line numbers are the same whether the others are quick, slow or never start.
 */
export class ScanRing {
  readonly #brief: RingBrief;
  readonly #readAt: ReadAt;
  readonly #header: Int32Array;
  readonly #slots: { batch: Batch; census: Float64Array }[];
  readonly #grid: QuickGrid;
  readonly #scanner: Scanner;
  /** The slot of the chunk that `chunks` last gave. */
  #current = 0;

  constructor(brief: RingBrief, readAt: ReadAt) {
    this.#brief = brief;
    const { memory, settings, timestamps } = brief;
    this.#readAt = readAt;
    this.#header = new Int32Array(memory, 0, CONSUMED + 1);
    this.#slots = Array.from({ length: SLOTS }, (_, slot) => {
      let at = HEADER_BYTES + slot * SLOT_BYTES;
      const cut = (bytes: number) => {
        at += bytes;
        return at - bytes;
      };
      const census = new Float64Array(memory, cut(CENSUS_BYTES), 4);
      const batch = new Batch(
        newFigures(settings, () => new Float64Array(memory, cut(8 * SLOT_JOBS), SLOT_JOBS)),
      );
      batch.starts = new Int32Array(memory, cut(4 * SLOT_JOBS), SLOT_JOBS);
      batch.ends = new Int32Array(memory, cut(4 * SLOT_JOBS), SLOT_JOBS);
      batch.use(new Uint8Array(memory, at, LARGEST_CHUNK + PADDING));
      return { batch, census };
    });
    this.#grid = new QuickGrid(new Grid(settings, timestamps), settings, new Census());
    this.#scanner = Scanner.for(settings, [], (names) => new ShapeScanner(names))!;
  }

  /** A helper's side: works until every chunk is claimed. */
  help(): void {
    const header = this.#header;
    while (Atomics.load(header, CLAIMED) < this.#brief.chunks) {
      const consumed = Atomics.load(header, CONSUMED);
      if (!this.#scanNext()) Atomics.wait(header, CONSUMED, consumed, PATIENCE);
    }
  }

  /**
   * The first thread's side: the chunks in order, each valid until the next. It scans later ones
   * while it waits, and ends early if a helper has failed or the file has shrunk.
   */
  *chunks(): Generator<Uint8Array> {
    const header = this.#header;
    try {
      for (let chunk = 0; chunk < this.#brief.chunks; chunk++) {
        const slot = chunk % SLOTS;
        this.#current = slot;
        if (!this.#awaitChunk(chunk)) return;
        if (header[4 * slot + LENGTH] < LARGEST_CHUNK) return;
        yield this.#slots[slot].batch.bytes.subarray(0, LARGEST_CHUNK);
        Atomics.store(header, CONSUMED, chunk + 1);
        Atomics.notify(header, CONSUMED);
      }
    } finally {
      Atomics.store(header, CLAIMED, this.#brief.chunks);
    }
  }

  /** Hands a chunk to a reader, with its lines already scanned if it came from `chunks`. */
  deliver(chunk: Uint8Array, reader: ChunkReader, census: Census): void {
    if (chunk.buffer !== this.#brief.memory) return reader.push(chunk);
    const slot = this.#current;
    const { batch } = this.#slots[slot];
    const from = chunk.indexOf(LF) + 1;
    reader.push(chunk.subarray(0, from));
    batch.count = this.#header[4 * slot + COUNT];
    const isTaken = reader.takeScanned(batch);
    if (isTaken) census.addFrom(this.#slots[slot].census);
    reader.push(chunk.subarray(isTaken ? this.#header[4 * slot + END] : from));
  }

  /** Scans other chunks until this one is done. Returns false if its thread has been given up on. */
  #awaitChunk(chunk: number): boolean {
    const word = 4 * (chunk % SLOTS) + DONE;
    for (;;) {
      const done = Atomics.load(this.#header, word);
      if (done === chunk + 1) return true;
      if (this.#scanNext()) continue;
      if (Atomics.wait(this.#header, word, done, PATIENCE) === "timed-out") return false;
    }
  }

  /** Claims, reads and scans a chunk. Returns false if there is none, or no slot for it. */
  #scanNext(): boolean {
    const header = this.#header;
    const chunk = Atomics.load(header, CLAIMED);
    const slot = chunk % SLOTS;
    if (chunk >= Math.min(this.#brief.chunks, Atomics.load(header, CONSUMED) + SLOTS)) return false;
    if (Atomics.compareExchange(header, CLAIMED, chunk, chunk + 1) !== chunk) return true;
    const { batch, census } = this.#slots[slot];
    const room = batch.bytes.subarray(0, LARGEST_CHUNK);
    const bytes = room.subarray(0, this.#readAt(room, this.#brief.from + chunk * LARGEST_CHUNK));
    this.#scanner.scan(batch, bytes.indexOf(LF) + 1, bytes.lastIndexOf(LF) + 1, this.#grid);
    this.#grid.census.moveTo(census);
    header[4 * slot + LENGTH] = bytes.length;
    header[4 * slot + END] = batch.end;
    header[4 * slot + COUNT] = batch.count;
    Atomics.store(header, 4 * slot + DONE, chunk + 1);
    Atomics.notify(header, 4 * slot + DONE);
    return true;
  }
}
