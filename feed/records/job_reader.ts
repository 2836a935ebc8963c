// Reads a job's times and weight the plain way. Every rule about values is here.

import {
  add,
  compare,
  type Decimal,
  decimalOf,
  formatDecimal,
  parseDecimal,
  placesOf,
  subtract,
} from "../../core/decimal.ts";
import { excerpt, show } from "../../core/text.ts";
import { convert } from "../../model/amount.ts";
import { Fault, FIX_OR_SKIP } from "../../model/fault.ts";
import { FAR, Grid, type Window } from "../../model/grid.ts";
import type { Field } from "../../model/options.ts";
import type { Settings } from "../../model/settings.ts";
import { looksLikeUnixTime, misfit, needsRelease } from "../../model/time_kinds.ts";
import { type Moment, parseMoment } from "../../model/timestamp.ts";
import { QuickGrid } from "../scan/quick_grid.ts";
import { findField, isObject } from "./fields.ts";

/** Reports an oddity. Only the first of each kind reaches the user. */
export type Warn = (kind: string, message: string) => void;

/** Turns a job object into slots and a weight. The scanner leaves to it all that it is unsure of. */
export class JobReader<Job> {
  /** The job last read. */
  release = 0;
  due = 0;
  weight = 0;
  /** Its exact times, where slot numbers do not tell enough. */
  window: Window | undefined;
  /** The first valid job decides whether times are numbers or timestamps, and so sets these. */
  grid: Grid | undefined;
  quick: QuickGrid | undefined;
  /** The first job's time was a bigint. */
  usesBigInt = false;
  readonly #settings: Settings<Job>;
  readonly #warn: Warn;
  readonly #slots = new Float64Array(2);
  /** The latest deadline that `quick` did not place. */
  #latest: Decimal | undefined;

  constructor(settings: Settings<Job>, warn: Warn) {
    this.#settings = settings;
    this.#warn = warn;
  }

  /** Throws `Fault`. `verbatim` is the same job with its numbers as text, where they lost digits. */
  read(job: Job, verbatim: unknown = job): void {
    const settings = this.#settings;
    const release = valueOf(job, verbatim, settings.release) ?? undefined;
    const deadline = valueOf(job, verbatim, settings.deadline);
    if (settings.within && release === undefined) {
      throw missing(job, "release", settings.release, "Name the field with --release.");
    }
    if (!settings.within && (deadline === undefined || deadline === null)) {
      const hint = "Name the field with --deadline, or count from an arrival time with --release " +
        "and --within.";
      throw missing(job, "deadline", settings.deadline, hint);
    }
    this.weight = this.#weightOf(job, valueOf(job, verbatim, settings.weight));
    this.window = undefined;
    if (!this.#placeQuickly(release, deadline)) this.#place(release, deadline);
  }

  #weightOf(job: Job, value: unknown): number {
    const { defaultWeight, weight: field } = this.#settings;
    if (value === undefined || value === null) {
      if (defaultWeight !== undefined) return defaultWeight;
      const hint = "Name the field with --weight, or pass --default-weight or --unweighted.";
      throw missing(job, "weight", field, hint);
    }
    if (typeof value === "number" && value >= 0 && value < Infinity) return value;
    const isText = typeof value === "string" || typeof value === "bigint";
    const exact = isText ? parseDecimal(String(value).trim()) : undefined;
    const weight = Math.abs(Number(exact && value));
    if (exact === undefined || exact.units < 0n || weight === Infinity) {
      throw new Fault(
        `the weight must be a finite number, 0 or more, not ${show(value)}`,
        FIX_OR_SKIP,
      );
    }
    if (placesOf(exact) <= 0 && compare(exact, decimalOf(weight)) !== 0) {
      const rounded = formatDecimal(decimalOf(weight));
      this.#warn(
        "rounded",
        `the weight ${excerpt(String(value))} counts as ${rounded}, the nearest double`,
      );
    }
    return weight;
  }

  #placeQuickly(release: unknown, deadline: unknown): boolean {
    const quick = this.quick;
    if (quick === undefined || this.#settings.continuous) return false;
    const placed = readsInteger(quick, true, release) &&
      readsInteger(quick, false, deadline) && quick.place(release !== undefined, this.#slots, 0);
    this.release = this.#slots[0];
    this.due = this.#slots[1];
    return placed;
  }

  #place(releaseValue: unknown, deadlineValue: unknown): void {
    const settings = this.#settings;
    const released = momentOf("release", releaseValue), due = momentOf("deadline", deadlineValue);
    const first = (due ?? released)!;
    const fault = misfit(settings, released, due);
    if (fault !== undefined) throw Object.assign(fault, { fatal: this.grid === undefined });

    const grid = this.grid ?? new Grid(settings, first.isTimestamp);
    const own = ({ value, isTimestamp }: Moment) =>
      convert({ value, inSeconds: isTimestamp }, grid.timestamps, settings.unitPlaces);
    const release = released ? own(released) : grid.start;
    const deadline = due ? own(due) : add(release, grid.within!);
    const window = grid.windowOf(release, deadline);
    this.release = grid.releaseSlot(window);
    this.due = grid.dueSlot(window);
    if (settings.continuous || this.due === FAR) this.window = window;

    const quick = this.quick ?? new QuickGrid(grid, needsRelease(settings, grid.timestamps));
    if (grid.horizon) this.#holdToPromise(grid, quick, released && release, deadline);
    if (released) quick.sawRelease = true;
    if (this.grid !== undefined) return;

    this.grid = grid;
    this.quick = quick;
    this.usesBigInt = typeof (deadlineValue ?? releaseValue) === "bigint";
    if (!released && !settings.start && looksLikeUnixTime(first)) {
      this.#warn(
        "unix",
        `the deadline ${formatDecimal(first.value)} looks like a Unix time, but the slots begin ` +
          "at 0, so every job may fit: say when they begin with --start",
      );
    }
  }

  #holdToPromise(
    grid: Grid,
    quick: QuickGrid,
    release: Decimal | undefined,
    deadline: Decimal,
  ): void {
    const latest = [this.#latest, quick.latest].reduce<Decimal>(
      (latest, other) => other && compare(other, latest) > 0 ? other : latest,
      deadline,
    );
    const needed = subtract(latest, release ?? grid.start);
    if (compare(needed, grid.horizon!) > 0) {
      const { horizon, unitPlaces } = this.#settings, inSeconds = horizon!.inSeconds;
      const amount = convert({ value: needed, inSeconds: grid.timestamps }, inSeconds, unitPlaces);
      const text = formatDecimal(amount) + (inSeconds ? "s" : "");
      throw new Fault(
        `${release ? "the release" : "the job has no release, and the start"} is ${text} before ` +
          "the latest deadline, which is beyond the horizon",
        `It would have been served by --horizon ${text}; or pass --skip-invalid.`,
      );
    }
    this.#latest = latest;
    quick.latest = subtract(latest, grid.start);
  }
}

function valueOf<Job>(job: Job, verbatim: unknown, field: Field<Job> | undefined): unknown {
  if (field === undefined) return undefined;
  if (typeof field === "function") return field(job);
  if (isObject(verbatim) && !Array.isArray(verbatim)) return findField(verbatim, field);
  // A job of any type may serve function fields, and then it simply has no release.
  return undefined;
}

function readsInteger(quick: QuickGrid, isRelease: boolean, value: unknown): boolean {
  return value === undefined ||
    (Number.isInteger(value) && quick.readInteger(isRelease, value as number));
}

function momentOf(role: string, value: unknown): Moment | undefined {
  if (value === undefined) return undefined;
  const moment = parseMoment(value);
  if (moment !== undefined) return moment;
  const isAmbiguous = typeof value === "string" && /^\s*\d\d?[/.-]\d\d?[/.-]\d\d/.test(value);
  throw new Fault(
    isAmbiguous
      ? `the ${role} ${show(value)} does not say which part is the day and which the month`
      : `the ${role} must be a finite number or a real date and time, not ${show(value)}`,
    "Write it as a plain number or like 2026-03-01T09:00:00Z, or pass --skip-invalid.",
  );
}

function missing<Job>(job: Job, role: string, field: Field<Job> | undefined, hint: string): Fault {
  if (typeof field !== "string") {
    return new Fault(`the ${role} function gave no value`, FIX_OR_SKIP);
  }
  if (!isObject(job) || Array.isArray(job)) {
    return new Fault(`a job must be an object, not ${show(job)}`, FIX_OR_SKIP);
  }
  if (findField(job, field) === null) return new Fault(`the ${show(field)} field is null`, hint);
  const list = Object.entries(job).find(([, value]) =>
    Array.isArray(value) && isObject(value[0]) && findField(value[0], field) !== undefined
  )?.[0];
  if (list !== undefined) {
    hint = `The jobs seem to be inside: jq -c '.[${show(list)}][]' FILE | punctual`;
  }
  const keys = Object.keys(job), shown = keys.slice(0, 12).map((key) => excerpt(key, 30));
  const found = shown.join(", ") + (keys.length > shown.length ? ", ..." : "");
  return new Fault(`no ${show(field)} field (found: ${found || "none"})`, hint);
}
