// A ring buffer through which several threads read and scan the chunks of one source, while the
// main thread also solves. They take turns to read. The main thread takes the chunks in order, and
// scans those that it has read itself. So results and line numbers are the same whether the helpers
// are quick, slow or never start.

import { LARGEST_CHUNK } from "../../base/collections/byte_buffer.ts";
import { NONE } from "../../base/collections/columns.ts";
import { MOST_KINDS } from "../../base/kinds.ts";
import { LF } from "../../base/text/ascii.ts";
import { newFigures, optionalFigures } from "../../jobs/figures.ts";
import { Batch, PADDING } from "../batch.ts";
import type { InputSettings } from "../settings.ts";
import type { Scanner } from "./scanner.ts";
import type { FastTimeline, ScanNotes } from "./times/fast_timeline.ts";

const SLOTS = 12;
const SLOT_JOBS = 16_384;
const NOTES_BYTES = 1 << 15;
/** A helper that finds no free slot is woken once so many are free, since waking it is dear. */
const WAKE_EVERY = 4;

// The header has these words for each slot.
const STATE = 0;
const LENGTH = 1;
const END = 2;
const COUNT = 3;
const LINES = 4;
const NOTES_LENGTH = 5;
const WORDS = 16;
// And then: the chunks that were read and those that are done with, and whether a thread is reading.
const READ = WORDS * SLOTS;
const TAKEN = READ + 1;
const TURN = READ + 2;
const HEADER_BYTES = 4 * (READ + WORDS);

// The states of a slot that has been read into.
const UNSCANNED = 0;
const BEGUN = 1;
const SCANNED = 2;
// The states of TURN. Once it is CLOSED, the ring reads no more.
const OPEN = 0;
const BUSY = 1;
const CLOSED = 2;

const encoder = new TextEncoder();
const decoder = new TextDecoder();

/** Fills a buffer from a place in the source, which is always the next. Returns 0 if the ring is to read no more. */
export type Read = (buffer: Uint8Array, position: number) => number;

/** Whole lines of a chunk, where they lie in the ring. With `notes`, a helper has scanned them into `batch`. */
export interface SharedLines {
  readonly batch: Batch;
  readonly from: number;
  readonly to: number;
  readonly notes: ScanNotes | undefined;
}

/** One thread's handle on a ring of slots in shared memory. Each has a chunk, and the jobs found in it. */
export class ScanRing {
  readonly memory: SharedArrayBuffer;
  readonly #read: Read;
  readonly #header: Int32Array;
  /** The place in the source of the next chunk to be read. */
  readonly #position: Float64Array;
  readonly #slots: { words: Int32Array; batch: Batch; notes: Uint8Array }[];
  /** The slot of the chunk that `chunks` last gave. */
  #slot = 0;

  /** A helper is given the main thread's memory. */
  constructor(settings: InputSettings, read: Read, memory?: SharedArrayBuffer) {
    const columns = 4 + optionalFigures(settings).length;
    const slotBytes = 8 * columns * SLOT_JOBS + NOTES_BYTES + LARGEST_CHUNK + PADDING;
    const shared = memory ?? new SharedArrayBuffer(HEADER_BYTES + SLOTS * slotBytes);
    let used = HEADER_BYTES;
    const cut = (bytes: number) => {
      used += bytes;
      return used - bytes;
    };
    this.memory = shared;
    this.#read = read;
    this.#header = new Int32Array(shared, 0, TURN + 1);
    this.#position = new Float64Array(shared, HEADER_BYTES - 8, 1);
    this.#slots = Array.from({ length: SLOTS }, (_, slot) => {
      const batch = new Batch(
        newFigures(settings, () => new Float64Array(shared, cut(8 * SLOT_JOBS), SLOT_JOBS)),
      );
      batch.starts = new Int32Array(shared, cut(4 * SLOT_JOBS), SLOT_JOBS);
      batch.ends = new Int32Array(shared, cut(4 * SLOT_JOBS), SLOT_JOBS);
      batch.use(new Uint8Array(shared, cut(LARGEST_CHUNK + PADDING), LARGEST_CHUNK + PADDING));
      const notes = new Uint8Array(shared, cut(NOTES_BYTES), NOTES_BYTES);
      return { words: this.#header.subarray(WORDS * slot), batch, notes };
    });
  }

  get position(): number {
    return this.#position[0];
  }

  set position(position: number) {
    this.#position[0] = position;
  }

  /** The main thread's side: the chunks in order, each valid until the next. */
  *chunks(isWanted: () => boolean): Generator<Uint8Array> {
    const header = this.#header;
    try {
      for (let taken = 0; this.#awaitChunk(taken); taken++) {
        this.#slot = taken % SLOTS;
        const { words, batch } = this.#slots[this.#slot];
        yield batch.bytes.subarray(0, words[LENGTH]);
        if (!isWanted()) Atomics.compareExchange(header, TURN, OPEN, CLOSED);
        Atomics.store(header, TAKEN, taken + 1);
        if (taken % WAKE_EVERY === 0) Atomics.notify(header, TAKEN);
      }
    } finally {
      Atomics.store(header, TAKEN, NONE);
      Atomics.notify(header, TAKEN);
    }
  }

  /** The whole lines of the chunk that `chunks` last gave. */
  linesIn(chunk: Uint8Array): SharedLines {
    const { words, batch, notes } = this.#slots[this.#slot];
    batch.count = words[COUNT];
    batch.lines = words[LINES];
    batch.end = words[END];
    const text = words[STATE] === SCANNED && decoder.decode(notes.slice(0, words[NOTES_LENGTH]));
    return {
      batch,
      from: chunk.indexOf(LF) + 1,
      to: chunk.lastIndexOf(LF) + 1,
      notes: text ? JSON.parse(text) : undefined,
    };
  }

  /** A helper's side. `onIdle` says whether it found other work. */
  help(scanner: Scanner, fast: FastTimeline, onIdle: () => boolean): void {
    const header = this.#header;
    for (let taken = 0; taken !== NONE; taken = Atomics.load(header, TAKEN)) {
      const slot = this.#readNext(BEGUN);
      if (slot !== NONE) this.#scan(slot, scanner, fast);
      else if (Atomics.wait(header, TURN, BUSY) === "not-equal" && !onIdle() && !this.#hasRoom) {
        Atomics.wait(header, TAKEN, taken);
      }
    }
  }

  get #hasRoom(): boolean {
    const header = this.#header;
    const taken = Atomics.load(header, TAKEN);
    return taken !== NONE && Atomics.load(header, READ) < taken + SLOTS &&
      Atomics.load(header, TURN) !== CLOSED;
  }

  /** Reads other chunks until this one is ready. Returns false if there is none. */
  #awaitChunk(chunk: number): boolean {
    const header = this.#header;
    const { words } = this.#slots[chunk % SLOTS];
    while (Atomics.load(header, READ) === chunk) {
      if (Atomics.load(header, TURN) === CLOSED) {
        return Atomics.load(header, READ) > chunk && this.#awaitChunk(chunk);
      }
      if (this.#readNext(UNSCANNED) === NONE) Atomics.wait(header, TURN, BUSY);
    }
    if (Atomics.load(words, STATE) === BEGUN) this.#readNext(UNSCANNED);
    while (Atomics.wait(words, STATE, BEGUN) === "ok");
    return true;
  }

  /** Returns the slot, or NONE if there is no room, no turn or nothing more. */
  #readNext(state: number): number {
    const header = this.#header;
    if (Atomics.compareExchange(header, TURN, OPEN, BUSY) !== OPEN) return NONE;
    let turn = CLOSED;
    try {
      if (!this.#hasRoom) {
        turn = OPEN;
        return NONE;
      }
      const slot = header[READ] % SLOTS;
      const { words, batch } = this.#slots[slot];
      // A pipe gives little at a time, and each chunk costs the main thread as much as a hundred jobs.
      let filled = 0;
      let length;
      do {
        length = this.#read(batch.bytes.subarray(filled, LARGEST_CHUNK), this.position);
        this.position += length;
        filled += length;
      } while (length > 0 && filled < LARGEST_CHUNK);
      if (filled === 0) return NONE;
      words[LENGTH] = filled;
      Atomics.store(words, STATE, state);
      Atomics.add(header, READ, 1);
      if (length > 0) turn = OPEN;
      return slot;
    } finally {
      Atomics.store(header, TURN, turn);
      Atomics.notify(header, TURN);
    }
  }

  /** Whatever fails here, the slot is handed over, and the main thread then scans it again. */
  #scan(slot: number, scanner: Scanner, fast: FastTimeline): void {
    const { words, batch, notes } = this.#slots[slot];
    const bytes = batch.bytes.subarray(0, words[LENGTH]);
    let state = UNSCANNED;
    try {
      scanner.scan(batch, bytes.indexOf(LF) + 1, bytes.lastIndexOf(LF) + 1, fast);
      const taken = fast.takeNotes();
      const text = encoder.encode(JSON.stringify(taken));
      if (text.length > NOTES_BYTES || taken.kinds.length > MOST_KINDS) return;
      notes.set(text);
      words[END] = batch.end;
      words[COUNT] = batch.count;
      words[LINES] = batch.lines;
      words[NOTES_LENGTH] = text.length;
      state = SCANNED;
    } finally {
      Atomics.store(words, STATE, state);
      Atomics.notify(words, STATE);
    }
  }
}
