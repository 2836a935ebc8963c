// An arena for many short runs of bytes, which makes no object for each.

import { NO_BYTES, viewOf } from "../text/ascii.ts";
import type { WarmMemory } from "../warm_memory.ts";
import { nextCapacity, NO_ROWS, NONE, resized } from "./columns.ts";

const PAGE_SIZE = 1 << 18;
/** A longer record gets a page to itself. */
const LONGEST_SHARED = PAGE_SIZE / 8;
/** Records take whole cells of eight bytes, so a copy may read or write this far past one's end. */
export const OVERRUN = 8;
/** Bytes at the end of each page, so that a record can be read a word at a time where it lies. */
const SLACK = 16;
/** So many bytes are in the cache anyway. */
const CACHED_BYTES = 1 << 21;
// Each row has three entries in `#places`.
const PAGE = 0;
const OFFSET = 1;
const LENGTH = 2;

interface Page {
  readonly index: number;
  readonly view: DataView;
  used: number;
  readonly isForOne: boolean;
}

/**
 * Stands for the page being filled until there is one, so that a store that is not used costs
 * nothing.
 */
const NO_PAGE: Page = { index: -1, view: NO_BYTES, used: 0, isForOne: false };

/**
 * The bytes of the held jobs' records, by row, in large pages that cost the garbage collector
 * nothing. An evicted record leaves a hole for the next of its size. If sizes drift and holes pile
 * up, `tidy` packs the records again.
 */
export class RecordStore {
  /** The bytes that records take up. */
  live = 0;
  /** Where pages come from, if another thread can make them ready. */
  warm: WarmMemory | undefined;
  prefetched = 0;
  /** Where all records leave soon, holes would only scatter them, and it is quicker to `tidy` them away. */
  readonly #reusesHoles: boolean;
  /** The bytes in holes. */
  #holes = 0;
  #places: Int32Array = NO_ROWS;
  readonly #pages: (Page | undefined)[] = [];
  /** For each number of cells, the page and the offset of each hole of that size. */
  #holesBySize: number[][] = [];
  readonly #spare: Page[] = [];
  #last: Page = NO_PAGE;

  constructor(reusesHoles = true) {
    this.#reusesHoles = reusesHoles;
  }

  put(row: number, source: DataView, start: number, end: number): void {
    if (3 * row >= this.#places.length) {
      this.#places = resized(this.#places, 3 * nextCapacity(row));
    }
    const places = this.#places;
    const length = end - start;
    const size = sizeOf(length);
    const holes = this.#holesBySize[size >> 3];
    let page = this.#last;
    let offset;
    if (holes !== undefined && holes.length > 0) {
      offset = holes.pop()!;
      page = this.#pages[holes.pop()!]!;
      this.#holes -= size;
    } else {
      if (size > LONGEST_SHARED || page.used + size + SLACK > page.view.byteLength) {
        page = this.#pageFor(size);
      }
      offset = page.used;
      page.used += size;
    }
    copy(source, start, page.view, offset, length);
    places[3 * row + PAGE] = page.index;
    places[3 * row + OFFSET] = offset;
    places[3 * row + LENGTH] = length;
    this.live += size;
  }

  /** Freeing a row twice does no harm. */
  free(row: number): void {
    const places = this.#places;
    const index = places[3 * row + PAGE];
    const offset = places[3 * row + OFFSET];
    const size = sizeOf(places[3 * row + LENGTH]);
    if (size === 0) return;
    places[3 * row + LENGTH] = 0;
    this.live -= size;
    if (size > LONGEST_SHARED) {
      this.#pages[index] = undefined;
      return;
    }
    this.#holes += size;
    if (!this.#reusesHoles) return;
    this.#holesBySize[size >> 3] ??= [];
    this.#holesBySize[size >> 3].push(index, offset);
  }

  /** Brings some rows' records into the processor's cache. In a loop this short, the waits for memory overlap. */
  prefetch(rows: Int32Array, from: number, to: number): void {
    if (this.live < CACHED_BYTES || to <= from) return;
    const places = this.#places;
    // Skip records that seem to lie in order, since the processor fetches those by itself.
    const pagesApart = places[3 * rows[to - 1] + PAGE] - places[3 * rows[from] + PAGE];
    if (pagesApart === 0 || pagesApart === 1) return;
    let sum = 0;
    for (let at = from; at < to; at++) {
      const place = 3 * rows[at];
      const length = places[place + LENGTH];
      if (length === 0) continue;
      const { view } = this.#pages[places[place + PAGE]]!;
      sum ^= view.getInt8(places[place + OFFSET]) ^ view.getInt8(places[place + OFFSET] + length);
    }
    // A sum that nobody keeps would not be worked out.
    this.prefetched = sum;
  }

  lengthOf(row: number): number {
    return 3 * row < this.#places.length ? this.#places[3 * row + LENGTH] : 0;
  }

  pageOf(row: number): DataView {
    return this.#pages[this.#places[3 * row + PAGE]]!.view;
  }

  offsetOf(row: number): number {
    return this.#places[3 * row + OFFSET];
  }

  /** Returns the place after the record. */
  copyTo(row: number, target: DataView, at: number): number {
    const places = this.#places;
    const length = places[3 * row + LENGTH];
    copy(this.#pages[places[3 * row + PAGE]]!.view, places[3 * row + OFFSET], target, at, length);
    return at + length;
  }

  /** Follows a compaction of the job table. */
  renumber(moved: Int32Array): void {
    const places = this.#places;
    for (let from = 0; from < moved.length; from++) {
      const row = moved[from];
      if (row < 0) continue;
      places[3 * row + PAGE] = places[3 * from + PAGE];
      places[3 * row + OFFSET] = places[3 * from + OFFSET];
      places[3 * row + LENGTH] = places[3 * from + LENGTH];
    }
  }

  get isWasteful(): boolean {
    return this.#holes > this.live / 2 + 16 * PAGE_SIZE;
  }

  /** Packs the records together, reusing each page as it empties. `nextOf` is scratch space, one for each row. */
  tidy(nextOf: Int32Array): void {
    const places = this.#places;
    const old = this.#pages.slice();
    // The rows on each page, as a linked list.
    const firstOn = new Int32Array(old.length).fill(NONE);
    for (let row = nextOf.length - 1; row >= 0; row--) {
      const length = this.lengthOf(row);
      if (length === 0 || length > LONGEST_SHARED) continue;
      nextOf[row] = firstOn[places[3 * row + PAGE]];
      firstOn[places[3 * row + PAGE]] = row;
    }
    const isSpare = new Set(this.#spare);
    this.#holesBySize = [];
    this.#holes = 0;
    this.#pageFor(0);
    for (const page of old) {
      if (page === undefined || page.isForOne || isSpare.has(page)) continue;
      for (let row = firstOn[page.index]; row !== NONE; row = nextOf[row]) {
        const offset = places[3 * row + OFFSET];
        const length = this.lengthOf(row);
        this.live -= sizeOf(length);
        this.put(row, page.view, offset, offset + length);
      }
      page.used = 0;
      if (page.view.byteLength === PAGE_SIZE + SLACK) this.#spare.push(page);
    }
  }

  #pageFor(size: number): Page {
    if (size > LONGEST_SHARED) return this.#newPage(size, true);
    this.#last = this.#spare.pop() ??
      this.#newPage(this.#last === NO_PAGE && size <= 4096 ? 4096 : PAGE_SIZE);
    return this.#last;
  }

  #newPage(size: number, isForOne = false): Page {
    const pages = this.#pages;
    const gap = pages.indexOf(undefined);
    const index = gap < 0 ? pages.length : gap;
    const bytes = (size === PAGE_SIZE ? this.warm?.take(size + SLACK) : undefined) ??
      new Uint8Array(size + SLACK);
    const page = { index, view: viewOf(bytes), used: 0, isForOne };
    pages[index] = page;
    return page;
  }
}

/** The room that a record takes: whole cells. */
function sizeOf(length: number): number {
  return length + 7 & ~7;
}

/** For a short record, a loop over words beats the call and the two views that `set` needs. In shared memory, `set` goes byte by byte. */
function copy(source: DataView, from: number, target: DataView, to: number, length: number): void {
  if (
    length > 512 && source.buffer instanceof ArrayBuffer && target.buffer instanceof ArrayBuffer
  ) {
    new Uint8Array(target.buffer, target.byteOffset + to, length)
      .set(new Uint8Array(source.buffer, source.byteOffset + from, length));
    return;
  }
  const end = from + length;
  for (; from < end; from = from + 8 | 0) {
    target.setBigInt64(to, source.getBigInt64(from, true), true);
    to = to + 8 | 0;
  }
}
