// Reads a job's figures the plain way. The scanner leaves to it all that it is unsure of.

import { newColumn } from "../../core/columns.ts";
import {
  add,
  compare,
  type Decimal,
  formatDecimal,
  quotient,
  roundedUp,
  subtract,
} from "../../core/decimal.ts";
import { type Amount, convert } from "../../model/amount.ts";
import { Fault, SKIP } from "../../model/fault.ts";
import { FAR, Grid, type Window } from "../../model/grid.ts";
import type { LengthRule } from "../../model/length.ts";
import { type Message, message, option, type OptionName } from "../../model/message.ts";
import { ruled } from "../../model/ruler.ts";
import { fieldsOf, type Settings } from "../../model/settings.ts";
import { misfit } from "../../model/time_kinds.ts";
import type { Moment } from "../../model/timestamp.ts";
import { Census } from "../scan/census.ts";
import { readsInteger, scanObject } from "../scan/object_scanner.ts";
import { QuickGrid } from "../scan/quick_grid.ts";
import { doubtFirstTime, doubtUnsetTime } from "./doubts.ts";
import { findField, isObject } from "./fields.ts";
import {
  isNoWeight,
  lengthMisfit,
  readLength,
  readMoment,
  readWeight,
  type Warn,
} from "./job_values.ts";
import { missingField, type Role } from "./missing_field.ts";

/** Turns job objects into slots and a weight. */
export class JobReader<Job> {
  /** The job last read: its release slot, due slot, weight and length, as in a `Batch`. */
  readonly figures: Float64Array = newColumn(Float64Array, 4);
  /** Its exact times, where slot numbers do not tell enough. */
  window: Window | undefined;
  /** The first valid job decides whether times are numbers or timestamps, and so sets these. */
  grid: Grid | undefined;
  quick: QuickGrid | undefined;
  /** The first job's time was a bigint. */
  usesBigInt = false;
  readonly census: Census = new Census();
  readonly #settings: Settings<Job>;
  readonly #fields: LengthRule<Job>["field"][];
  readonly #warn: Warn;
  /** The latest deadline that `quick` did not place. */
  #latest: Decimal | undefined;

  constructor(settings: Settings<Job>, warn: Warn) {
    this.#settings = settings;
    this.#fields = fieldsOf(settings);
    this.#warn = warn;
  }

  /**
   * Throws `Fault`. `verbatim` is the same job with its numbers as text, where they lost digits.
   */
  read(job: Job, verbatim: unknown = job): void {
    this.window = undefined;
    if (this.quick && scanObject(verbatim, this.#settings, this.quick, this.figures)) return;
    const { within, defaultWeight } = this.#settings, fields = this.#fields;
    const release = within
      ? requiredValue(job, verbatim, fields[0], "release")
      : valueOf(job, verbatim, fields[0]) ?? undefined;
    const deadline = requiredValue(job, verbatim, fields[1], within ? "time limit" : "deadline");
    const weight = defaultWeight === undefined
      ? requiredValue(job, verbatim, fields[2], "weight")
      : valueOf(job, verbatim, fields[2]);
    const length = requiredValue(job, verbatim, fields[3], "length");
    const isWeighed = defaultWeight === undefined || !isNoWeight(weight);
    this.figures[2] = isWeighed ? readWeight(weight, this.#warn) : defaultWeight;
    if (!this.#placeQuickly(release, deadline, length)) this.#place(release, deadline, length);
    if (isWeighed) this.census.weighed++;
  }

  #placeQuickly(release: unknown, deadline: unknown, length: unknown): boolean {
    const quick = this.quick;
    return quick !== undefined && !this.#settings.continuous && readsInteger(quick, 0, release) &&
      readsInteger(quick, 1, deadline) && readsInteger(quick, 3, length) &&
      quick.place(release !== undefined, this.figures, 0);
  }

  /** Under `--within`, `deadlineValue` is the job's time limit. */
  #place(releaseValue: unknown, deadlineValue: unknown, lengthValue: unknown): void {
    const settings = this.#settings;
    const { within } = settings;
    const released = readMoment("release", releaseValue);
    const due = within ? undefined : readMoment("deadline", deadlineValue);
    const limit = within && readLength("time limit", within, deadlineValue);
    const took = settings.length && readLength("length", settings.length, lengthValue);
    this.#checkKinds(released, due, limit, took);

    let grid = this.grid ?? new Grid(settings, (due ?? released)!.isTimestamp), reach = 0;
    const own = ({ value, isTimestamp }: Moment) => grid.own({ value, inSeconds: isTimestamp });
    const release = released ? own(released) : grid.opening, { figures } = this;
    const deadline = due ? own(due) : add(release, grid.own(limit!));
    if (took) {
      const length = grid.timestamps ? roundedUp(grid.own(took), 9) : grid.own(took);
      ({ grid, reach } = ruled(settings, grid, this.quick?.reach ?? 0, {
        release,
        deadline,
        length,
      }));
      figures[3] = Number(quotient(length, grid.slot));
    }
    const window = grid.windowOf(release, deadline);
    figures[0] = grid.releaseSlot(window);
    figures[1] = grid.dueSlot(window);
    if (settings.continuous || figures[1] === FAR) this.window = window;

    const quick = grid === this.grid ? this.quick! : new QuickGrid(grid, settings, this.census);
    if (grid.horizon) this.#holdToPromise(grid, quick, released && release, deadline);
    if (took && figures[3] > figures[1] - figures[0]) this.census.tooLong++;
    if (released) this.census.addWindow(...grid.slotsBetween(release, deadline));
    this.#doubt(
      "unset",
      doubtUnsetTime(released, releaseValue) ?? doubtUnsetTime(due, deadlineValue),
    );
    if (this.grid === undefined) {
      this.usesBigInt = typeof (due ? deadlineValue : releaseValue) === "bigint";
      this.#doubt("first", doubtFirstTime(settings, (released ?? due)!, released !== undefined));
    }
    this.grid = grid;
    this.quick = quick;
    quick.reach = reach;
  }

  /** Throws if the job's times and the options cannot be measured in one unit. */
  #checkKinds(released?: Moment, due?: Moment, limit?: Amount, took?: Amount): void {
    const settings = this.#settings, { isTimestamp } = (due ?? released)!;
    const misfitOf = (name: OptionName, rule?: LengthRule, length?: Amount) =>
      length && length.inSeconds !== isTimestamp && settings.unitPlaces === undefined
        ? lengthMisfit(name, rule!, length)
        : undefined;
    const fault = misfit(settings, released, due) ?? misfitOf("within", settings.within, limit) ??
      misfitOf("length", settings.length, took);
    if (fault !== undefined) throw Object.assign(fault, { fatal: this.grid === undefined });
  }

  #doubt(kind: string, warning: Message | undefined): void {
    if (warning !== undefined) this.#warn(kind, warning);
  }

  #holdToPromise(
    grid: Grid,
    quick: QuickGrid,
    release: Decimal | undefined,
    deadline: Decimal,
  ): void {
    const latest = [this.#latest, this.quick?.latest].reduce<Decimal>(
      (latest, other) => other && compare(other, latest) > 0 ? other : latest,
      deadline,
    );
    const needed = subtract(latest, release ?? grid.opening);
    if (compare(needed, grid.horizon!) > 0) {
      const { horizon, unitPlaces } = this.#settings, inSeconds = horizon!.inSeconds;
      const amount = convert({ value: needed, inSeconds: grid.timestamps }, inSeconds, unitPlaces);
      const text = formatDecimal(amount) + (inSeconds ? "s" : "");
      throw new Fault(
        `${release ? "the release" : "the job has no release, and the start"} is ${text} before ` +
          "the latest deadline, which is beyond the horizon",
        message`It would have been served by ${option("horizon")} ${text}; or pass ${SKIP}.`,
      );
    }
    this.#latest = latest;
    quick.latest = subtract(latest, grid.start);
  }
}

function valueOf<Job>(job: Job, verbatim: unknown, field: LengthRule<Job>["field"]): unknown {
  if (field === undefined) return undefined;
  if (typeof field === "function") return field(job);
  if (isObject(verbatim) && !Array.isArray(verbatim)) return findField(verbatim, field);
  // A job of any type may serve function fields, and then it simply has no release.
  return undefined;
}

/** Undefined only if the field is not read at all. */
function requiredValue<Job>(
  job: Job,
  verbatim: unknown,
  field: LengthRule<Job>["field"],
  role: Role,
): unknown {
  if (field === undefined) return undefined;
  const value = valueOf(job, verbatim, field);
  if (value === undefined || value === null) throw missingField(job, role, field);
  return value;
}
