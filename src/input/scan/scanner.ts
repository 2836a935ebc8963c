// The tuned path from lines of text to a batch of jobs. Its plain twin is `job_reader.ts`.

import { NONE } from "../../base/collections/columns.ts";
import { markRequired } from "../../jobs/figures.ts";
import type { Batch } from "../batch.ts";
import { namesRead, pairsIn } from "../fields/fields.ts";
import { fieldsOf, type Labeller, labellersOf, type Role, ROLES } from "../fields/roles.ts";
import { weightOfWord } from "../fields/weights.ts";
import type { FieldTest } from "../formats/log.ts";
import type { InputSettings } from "../settings.ts";
import { type FieldFinder, OFFSETS_LAYOUT } from "./field_offsets.ts";
import type { FastLength } from "./times/fast_length.ts";
import type { FastTime } from "./times/fast_time.ts";
import type { FastTimeline } from "./times/fast_timeline.ts";

import * as foundValues from "./field_values.ts";

const { MAX_FIELDS, ROW, SEEN, RECORD_END, LINE_END, TEXT, NULL, PAIR, MAX_LINES } = OFFSETS_LAYOUT;
const { amountAt, beginsAsFraction, readAt, readDateAt, valueAt, weightAt } = foundValues;

/** The index of a field that is not read. Its bit is never set. */
const UNREAD = 31;

/** What the tests make of a line. */
type Verdict = "passes" | "required" | "passedOver" | "leftOut" | "unsure";

/**
 * The tuned path, from lines to figures with no allocation. It stops at any line that is not plainly
 * a valid job and leaves that to the plain path, so it holds no rule of its own about odd input and
 * writes no message.
 */
export class Scanner {
  readonly finder: FieldFinder;
  readonly #settings: InputSettings;
  /** Each role's field, by its index among the finder's. */
  readonly #indexes = new Map<Role, number>();
  /** The timeline of the last scan, and what reads each field for it. */
  #fast: FastTimeline | undefined;
  #times: { field: number; reader: FastTime | FastLength }[] = [];
  #labels: { field: number; labeller: Labeller; value: unknown }[] = [];
  /** A bit for each that a job must have. */
  readonly #needed: number = 0;
  /** The fields that may be two others, and those two. */
  readonly #pairs: { whole: number; first: number; second: number }[] = [];
  readonly #tests: { field: number; test: FieldTest; failure: Verdict }[];
  readonly #defaultWeight: number = NaN;
  readonly #maxRecord: number = 0;
  /** How many lines to scan at once. It begins at 1 after a refusal, which wastes the rest. */
  #stride = 1;

  /**
   * A scanner, unless every job needs the plain path. `finderFor` is given the names of the fields
   * to find, in lower case.
   */
  static for(
    settings: InputSettings,
    tests: readonly FieldTest[],
    finderFor: (names: string[]) => FieldFinder | undefined,
  ): Scanner | undefined {
    const fields = [...fieldsOf(settings), ...tests].map(({ field }) => field);
    if (settings.continuous || fields.some((field) => typeof field === "function")) {
      return undefined;
    }
    const asked = tests.filter((test) => !test.isImplied);
    const names = [...new Set(namesRead(settings, asked).map((name) => name.toLowerCase()))];
    const finder = names.length <= MAX_FIELDS ? finderFor(names) : undefined;
    return finder && new Scanner(settings, asked, finder, names);
  }

  private constructor(
    settings: InputSettings,
    tests: FieldTest[],
    finder: FieldFinder,
    names: string[],
  ) {
    const indexOf = (field: unknown) =>
      typeof field === "string" ? names.indexOf(field.toLowerCase()) : UNREAD;
    this.finder = finder;
    this.#settings = settings;
    for (const { role, field } of fieldsOf(settings)) {
      const whole = indexOf(field);
      this.#indexes.set(role, whole);
      if (ROLES[role].holds === "length" || role === "deadline") this.#needed |= 1 << whole;
      for (const [first, second] of pairsIn(field as string, role)) {
        this.#pairs.push({ whole, first: indexOf(first), second: indexOf(second) });
      }
    }
    this.#tests = tests.map((test) => ({
      field: indexOf(test.field),
      test,
      failure: settings.log?.requests?.includes(test) ? "passedOver" : "leftOut",
    }));
    this.#defaultWeight = settings.defaultWeight ?? NaN;
    this.#maxRecord = settings.maxRecord;
  }

  /** Fills `batch` with the jobs on the whole lines from `at` to `limit`. */
  scan(batch: Batch, at: number, limit: number, fast: FastTimeline): void {
    batch.count = 0;
    batch.lines = 0;
    batch.end = at;
    if (fast !== this.#fast) this.#use(fast);
    for (;;) {
      const most = Math.min(this.#stride, batch.capacity - batch.count);
      const lines = this.finder.scan(batch.view, batch.end, limit, most);
      if (this.#pairs.length > 0) this.#markPairs(lines);
      const refused = lines - this.#take(batch, lines, fast);
      this.#stride = refused > 0 ? 1 : Math.min(MAX_LINES, this.#stride + lines);
      if (refused > 0 || lines < most || batch.count === batch.capacity) return;
    }
  }

  #use(fast: FastTimeline): void {
    this.#fast = fast;
    this.#times = fast.readers.map(([role, reader]) => ({ field: this.#indexOf(role), reader }));
    this.#labels = labellersOf(this.#settings, fast.stats)
      .map(([role, labeller]) => ({ field: this.#indexOf(role), labeller, value: undefined }));
  }

  #indexOf(role: Role): number {
    return this.#indexes.get(role) ?? UNREAD;
  }

  /** Adds the lines just scanned to `batch`, up to the first that is no plain job. Says how many. */
  #take(batch: Batch, lines: number, fast: FastTimeline): number {
    const { starts, ends, figures } = batch;
    const { offsets, values: view = batch.view } = this.finder;
    // Each `| 0` marks an integer, so that the loop need not check its type.
    const release = this.#indexOf("release") | 0;
    const deadline = this.#indexOf("deadline") | 0;
    const weighed = this.#indexOf("weight") | 0;
    const labels = this.#labels;
    const needed = this.#needed;
    const hasTests = this.#tests.length > 0;
    const { countsSteps, mindsPoints } = fast;
    const hasWords = this.#settings.weightByWord !== undefined;
    const readsMore = hasTests || labels.length > 0;
    let at = batch.end;
    let job = batch.count;
    let line = 0;
    let weights = 0;
    for (; line < lines; line++) {
      const row = line * ROW;
      const seen = offsets[row + SEEN];
      if (offsets[row + RECORD_END] - at > this.#maxRecord || (seen & needed) !== needed) break;
      let weight = seen & 1 << weighed ? offsets[row + 3 * weighed] : NULL;
      const first = seen & 1 << release ? offsets[row + 3 * release] : NULL;
      const due = countsSteps ? offsets[row + 3 * deadline] : TEXT;
      const isInSteps = due >= 0 && (first >= 0 || first === NULL);
      const readsText = !isInSteps || weight === TEXT || readsMore;
      if (mindsPoints && readsText && this.#hasPoint(view, row)) break;
      const verdict = hasTests ? this.#judge(view, row) : "passes";
      if (verdict === "unsure") break;
      if (verdict === "leftOut" || verdict === "passedOver") {
        fast.stats[verdict]++;
        at = offsets[row + LINE_END];
        continue;
      }
      if (hasWords) weight = this.#weightOfWord(weighed, view, row);
      else if (weight === TEXT) weight = weightAt(view, offsets, row + 3 * weighed);
      if (Number.isNaN(weight) && !hasWords && !mindsPoints) {
        weight = amountAt(view, offsets, row + 3 * weighed, this.#settings.locale !== undefined);
      }
      if (weight === NULL) weight = this.#defaultWeight;
      else weights++;
      if (!(weight >= 0)) break;
      const hasRelease = first !== NULL;
      if (readsMore && !this.#findLabels(view, row)) break;
      if (isInSteps) fast.placeSteps(hasRelease ? first : NONE, due, figures, job);
      else if (
        !this.#readTimes(view, row, hasRelease ? UNREAD : release) ||
        !fast.place(hasRelease, figures, job)
      ) break;
      if (readsMore) {
        for (const { labeller, value } of labels) labeller.write(value, figures, job);
      }
      figures.weight[job] = weight;
      if (verdict === "required") markRequired(figures, job);
      starts[job] = at;
      ends[job] = offsets[row + RECORD_END];
      at = offsets[row + LINE_END];
      job++;
    }
    fast.stats.weighed += weights;
    batch.count = job;
    batch.lines += line;
    batch.end = at;
    return line;
  }

  /** Whether a field is text that begins with digits and a point. A number of JSON is no text. */
  #hasPoint(view: DataView, row: number): boolean {
    const { offsets } = this.finder;
    let entry = row;
    for (let fields = offsets[row + SEEN]; fields !== 0; fields >>= 1) {
      const isText = (fields & 1) === 1 && offsets[entry] === TEXT;
      if (
        isText && beginsAsFraction(view, offsets[entry + 1], this.finder.cellValue !== undefined)
      ) return true;
      entry += 3;
    }
    return false;
  }

  /** NaN if the plain path must read the line. */
  #weightOfWord(field: number, view: DataView, row: number): number {
    const word = this.#valueOf(field, view, row);
    return (word === undefined || word === null ? undefined : weightOfWord(word, this.#settings)) ??
      NaN;
  }

  /** Returns false if the plain path must read the line. */
  #findLabels(view: DataView, row: number): boolean {
    for (const label of this.#labels) {
      const value = this.#valueOf(label.field, view, row);
      if (value === undefined) return false;
      label.value = value ?? undefined;
      try {
        label.labeller.check?.(label.value);
      } catch {
        return false;
      }
    }
    return true;
  }

  /** Null if the line lacks the field, and undefined if its value is not sure. */
  #valueOf(field: number, view: DataView, row: number): unknown {
    const { finder } = this;
    return finder.offsets[row + SEEN] & 1 << field ? valueAt(finder, view, row + 3 * field) : null;
  }

  /** Reads each of the line's times and lengths, but for the field that it lacks. */
  #readTimes(view: DataView, row: number, lacking: number): boolean {
    const { offsets } = this.finder;
    const times = this.#times;
    for (let at = 0; at < times.length; at++) {
      const { field, reader } = times[at];
      if (field === lacking || readAt(reader, view, offsets, row + 3 * field)) continue;
      if (!readDateAt(reader, view, offsets, row + 3 * field, this.#fast!.dateOrder)) return false;
    }
    return true;
  }

  /** Where a line lacks a field but has the two that it names, they stand in for it. */
  #markPairs(lines: number): void {
    const { offsets } = this.finder;
    for (const { whole, first, second } of this.#pairs) {
      const both = 1 << first | 1 << second;
      for (let row = 0; row < lines * ROW; row += ROW) {
        if ((offsets[row + SEEN] & (both | 1 << whole)) !== both) continue;
        offsets[row + SEEN] |= 1 << whole;
        offsets[row + 3 * whole] = PAIR;
        offsets[row + 3 * whole + 1] = row + 3 * first;
        offsets[row + 3 * whole + 2] = row + 3 * second;
      }
    }
  }

  #judge(view: DataView, row: number): Verdict {
    let verdict: Verdict = "passes";
    for (const { field, test, failure } of this.#tests) {
      const value = this.#valueOf(field, view, row);
      try {
        if (value === undefined) return "unsure";
        const passes = test.passes(value);
        if (test.option === "required") verdict = passes ? "required" : verdict;
        else if (!passes) return failure;
      } catch {
        // The plain path meets the same fault, and knows its line.
        return "unsure";
      }
    }
    return verdict;
  }
}
