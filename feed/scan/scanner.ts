// Turns scanned lines into jobs' figures. Its plain twin is `records/job_reader.ts`.

import { fieldsOf, type Settings } from "../../model/settings.ts";
import type { Batch } from "./batch.ts";
import { type FieldFinder, FINDS_LAYOUT } from "./finds.ts";
import type { QuickLength } from "./quick_length.ts";
import type { QuickTime } from "./quick_time.ts";
import type { QuickTimeline } from "./quick_timeline.ts";
import { readNumber } from "./read_number.ts";

const { ROW, SEEN, RECORD_END, LINE_END, TEXT, NULL, MAX_LINES } = FINDS_LAYOUT;
/** The index of a field that is not read. Its bit is never set. */
const UNREAD = 31;

/**
 * The tuned path, from lines to figures with no allocation. It stops at any line that is not plainly
 * a valid job and leaves that to the plain path, so it holds no rule of its own about odd input and
 * writes no message.
 */
export class Scanner {
  readonly finder: FieldFinder;
  // Each field's index among the finder's.
  readonly #release: number = UNREAD;
  readonly #deadline: number = UNREAD;
  readonly #limit: number = UNREAD;
  readonly #weight: number = UNREAD;
  readonly #length: number = UNREAD;
  /** A bit for each that a job must have. */
  readonly #required: number = 0;
  readonly #defaultWeight: number = NaN;
  readonly #maxRecord: number = 0;
  /** How many lines to scan at once. It begins at 1 after a refusal, which wastes the rest. */
  #stride = 1;

  /**
   * A scanner, unless every job needs the plain path. `finderFor` is given the names of the fields
   * to find, in lower case.
   */
  static for(
    settings: Settings,
    finderFor: (names: string[]) => FieldFinder | undefined,
  ): Scanner | undefined {
    const fields = Object.values(fieldsOf(settings)).filter((field) => field !== undefined);
    if (settings.continuous || !fields.every((field) => typeof field === "string")) {
      return undefined;
    }
    const names = [...new Set(fields.map((field) => field.toLowerCase()))];
    const finder = finderFor(names);
    return finder && new Scanner(settings, finder, names);
  }

  private constructor(settings: Settings, finder: FieldFinder, names: string[]) {
    const fields = fieldsOf(settings);
    const indexOf = (field: unknown) =>
      typeof field === "string" ? names.indexOf(field.toLowerCase()) : UNREAD;
    this.finder = finder;
    this.#release = indexOf(fields.release);
    this.#deadline = indexOf(fields.deadline);
    this.#limit = indexOf(fields.limit);
    this.#weight = indexOf(fields.weight);
    this.#length = indexOf(fields.length);
    this.#required = (1 << this.#deadline | 1 << this.#limit | 1 << this.#length) & ~(1 << UNREAD);
    this.#defaultWeight = settings.defaultWeight ?? NaN;
    this.#maxRecord = settings.maxRecord;
  }

  /** Fills `batch` with the jobs on the whole lines from `at` to `limit`. */
  scan(batch: Batch, at: number, limit: number, quick: QuickTimeline): void {
    batch.count = 0;
    batch.end = at;
    for (;;) {
      const most = Math.min(this.#stride, batch.capacity - batch.count);
      const lines = this.finder.scan(batch.view, batch.end, limit, most);
      const refused = lines - this.#take(batch, lines, quick);
      this.#stride = refused > 0 ? 1 : Math.min(MAX_LINES, this.#stride + lines);
      if (refused > 0 || lines < most || batch.count === batch.capacity) return;
    }
  }

  /** Adds the lines just scanned to `batch`, up to the first that is no plain job. Says how many. */
  #take(batch: Batch, lines: number, quick: QuickTimeline): number {
    const { view, starts, ends, figures, count } = batch;
    const { finds } = this.finder;
    const release = this.#release;
    const deadline = this.#deadline;
    const limit = this.#limit;
    const weighed = this.#weight;
    const length = this.#length;
    const required = this.#required;
    let at = batch.end;
    let line = 0;
    let weights = 0;
    for (; line < lines; line++) {
      const row = line * ROW;
      const seen = finds[row + SEEN];
      const job = count + line;
      if (finds[row + RECORD_END] - at > this.#maxRecord || (seen & required) !== required) break;

      let weight = seen & 1 << weighed ? finds[row + 3 * weighed] : NULL;
      if (weight === TEXT) weight = readWeight(view, finds, row + 3 * weighed);
      if (weight === NULL) weight = this.#defaultWeight;
      else weights++;
      if (!(weight >= 0)) break;

      const hasRelease = (seen & 1 << release) !== 0 && finds[row + 3 * release] !== NULL;
      if (hasRelease && !read(quick.release, view, finds, row + 3 * release)) break;
      if (deadline !== UNREAD && !read(quick.deadline, view, finds, row + 3 * deadline)) break;
      if (limit !== UNREAD && !read(quick.limit!, view, finds, row + 3 * limit)) break;
      if (length !== UNREAD && !read(quick.length!, view, finds, row + 3 * length)) break;
      if (!quick.place(hasRelease, figures, job)) break;

      figures.weight[job] = weight;
      starts[job] = at;
      ends[job] = finds[row + RECORD_END];
      at = finds[row + LINE_END];
    }
    quick.census.weighed += weights;
    batch.count += line;
    batch.end = at;
    return line;
  }
}

/** NULL for the placeholders `""` and `"-"`. */
function readWeight(view: DataView, finds: Int32Array, entry: number): number {
  const quoted = view.getUint8(finds[entry + 1]) === 0x22 ? 1 : 0;
  const start = finds[entry + 1] + quoted;
  const end = finds[entry + 2] - quoted;
  const isPlaceholder = end === start || (end === start + 1 && view.getUint8(start) === 0x2d);
  return isPlaceholder ? NULL : readNumber(view, start, end);
}

function read(
  reader: QuickTime | QuickLength,
  view: DataView,
  finds: Int32Array,
  entry: number,
): boolean {
  const value = finds[entry];
  if (value !== TEXT) return value !== NULL && reader.readInteger(value);
  const quoted = view.getUint8(finds[entry + 1]) === 0x22 ? 1 : 0;
  return reader.readText(view, finds[entry + 1] + quoted, finds[entry + 2] - quoted);
}
