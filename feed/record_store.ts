import { FIRST_CAPACITY, nextCapacity, resized } from "../core/columns.ts";
import { NONE } from "../core/job_table.ts";
import { viewOf } from "./ascii.ts";

const PAGE_SIZE = 1 << 18;
/** A longer record gets a page to itself. */
const LONGEST_SHARED = PAGE_SIZE / 8;
/** What a copy may read or write beyond a record's end. */
export const OVERRUN = 16;
// Each row has three entries in `#places`.
const PAGE = 0, OFFSET = 1, LENGTH = 2;

interface Page {
  readonly index: number;
  readonly view: DataView;
  used: number;
  live: number;
}

/**
 * The bytes of the held jobs' records, by row. They are appended to large pages, which costs the
 * garbage collector nothing. An empty page is used again, and `tidy` empties the sparse ones.
 */
export class RecordStore {
  /** The bytes of the records held. */
  live = 0;
  /** Those, and the gaps between them. */
  #used = 0;
  #places: Int32Array = new Int32Array(3 * FIRST_CAPACITY);
  readonly #pages: (Page | undefined)[] = [];
  readonly #spare: Page[] = [];
  #last: Page = this.#newPage(4096);

  /** `source` must go on for OVERRUN bytes after `end`. */
  put(row: number, source: DataView, start: number, end: number): void {
    if (3 * row >= this.#places.length) this.#places = resized(this.#places, 3 * nextCapacity(row));
    const length = end - start, places = this.#places;
    let page = this.#last;
    if (page.used + length + OVERRUN > page.view.byteLength) page = this.#pageFor(length);
    copy(source, start, page.view, page.used, length);
    places[3 * row + PAGE] = page.index;
    places[3 * row + OFFSET] = page.used;
    places[3 * row + LENGTH] = length;
    page.used += length;
    page.live += length;
    this.#used += length;
    this.live += length;
  }

  free(row: number): void {
    const places = this.#places;
    this.#release(
      this.#pages[places[3 * row + PAGE]]!,
      places[3 * row + OFFSET],
      places[3 * row + LENGTH],
    );
  }

  lengthOf(row: number): number {
    return this.#places[3 * row + LENGTH];
  }

  /** Valid until the store next changes. */
  bytesOf(row: number): Uint8Array {
    const { buffer } = this.#pages[this.#places[3 * row + PAGE]]!.view;
    return new Uint8Array(buffer, this.#places[3 * row + OFFSET], this.lengthOf(row));
  }

  /** Returns the place after the record. `target` needs OVERRUN bytes of room beyond that. */
  copyTo(row: number, target: DataView, at: number): number {
    const places = this.#places, length = places[3 * row + LENGTH];
    copy(this.#pages[places[3 * row + PAGE]]!.view, places[3 * row + OFFSET], target, at, length);
    return at + length;
  }

  get isWasteful(): boolean {
    return this.#used - this.live > this.live / 3 + 4 * PAGE_SIZE;
  }

  /** Follows a compaction of the job table, and moves the records out of sparse pages. */
  tidy(moved: Int32Array): void {
    const places = this.#places, pages = this.#pages, isSparse = new Uint8Array(pages.length);
    if (this.isWasteful) {
      for (const page of pages) {
        if (page && page !== this.#last && page.live < 0.8 * page.used) isSparse[page.index] = 1;
      }
    }
    for (let from = 0; from < moved.length; from++) {
      const row = moved[from];
      if (row === NONE) continue;
      const index = places[3 * row + PAGE] = places[3 * from + PAGE];
      const offset = places[3 * row + OFFSET] = places[3 * from + OFFSET];
      const length = places[3 * row + LENGTH] = places[3 * from + LENGTH];
      if (isSparse[index] === 0) continue;
      this.put(row, pages[index]!.view, offset, offset + length);
      this.#release(pages[index]!, offset, length);
    }
  }

  #release(page: Page, offset: number, length: number): void {
    page.live -= length;
    this.live -= length;
    if (page === this.#last) {
      if (offset + length !== page.used) return;
      page.used = offset;
      this.#used -= length;
    } else if (page.live === 0) this.#retire(page);
  }

  #retire(page: Page): void {
    this.#used -= page.used;
    page.used = 0;
    if (page.view.byteLength === PAGE_SIZE) this.#spare.push(page);
    else this.#pages[page.index] = undefined;
  }

  #pageFor(length: number): Page {
    if (length > LONGEST_SHARED) return this.#newPage(length + OVERRUN);
    if (this.#last.live === 0) this.#retire(this.#last);
    return this.#last = this.#spare.pop() ?? this.#newPage(PAGE_SIZE);
  }

  #newPage(size: number): Page {
    const pages = this.#pages, gap = pages.indexOf(undefined), index = gap < 0 ? pages.length : gap;
    return pages[index] = { index, view: viewOf(new Uint8Array(size)), used: 0, live: 0 };
  }
}

/** For a short record, a loop over words beats the call and the view that `set` needs. */
function copy(source: DataView, from: number, target: DataView, to: number, length: number): void {
  if (length > 256) {
    new Uint8Array(target.buffer, target.byteOffset + to, length)
      .set(new Uint8Array(source.buffer, source.byteOffset + from, length));
    return;
  }
  for (const end = from + length; from < end; from = from + 16 | 0, to = to + 16 | 0) {
    target.setInt32(to, source.getInt32(from, true), true);
    target.setInt32(to + 4, source.getInt32(from + 4, true), true);
    target.setInt32(to + 8, source.getInt32(from + 8, true), true);
    target.setInt32(to + 12, source.getInt32(from + 12, true), true);
  }
}
