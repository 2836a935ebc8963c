// The solver for jobs of one slot on machines that differ. The sets of jobs that can all be given places
// form a matroid, so taking each job that still fits, the heaviest first, is exact. It runs afresh over the
// accepted jobs and each batch, since opt(A ∪ B) = opt(opt(A) ∪ B).

import { gathered, indexes, NONE } from "../../base/collections/columns.ts";
import type { Fault } from "../../base/errors/fault.ts";
import { counted, firstFew, grouped } from "../../base/text/numbers.ts";
import { JobTable } from "../../core/job_table.ts";
import type { Calendar } from "../../jobs/calendar/calendar.ts";
import { PlaceMap } from "../../jobs/calendar/place_map.ts";
import { Plan } from "../../jobs/plan.ts";
import { PriceCurve } from "../../jobs/price_curve.ts";
import { requiredFault } from "../../jobs/settings.ts";
import { machinesOf } from "../../machines/machine_calendars.ts";
import {
  type GroupPrices,
  Solver,
  type SolverContext,
  type Timetable,
  timetableOf,
} from "../solver.ts";
import { heaviestFirst, Matching } from "./matching.ts";
import { placePrices } from "./place_prices.ts";
import { type GroupPlaces, Places } from "./places.ts";
import { QuickTimetable } from "../slots/quick_timetable.ts";

/** A batch has at least so many jobs, and so many times as many as are accepted. */
const LEAST_BATCH = 1 << 16;
const BATCH_RATIO = 0.5;

/** When late jobs are reported: each at once, after each batch, or all once the feed has ended. */
export type Pace = "eager" | "batches" | "at the end";

export class MatchingSolver extends Solver {
  override readonly isIncremental: boolean;
  readonly #pace: Pace;
  readonly #slots = new Map<Calendar, PlaceMap>();
  /** The jobs that have not been judged. A batch ends by their count alone, so that a feed has one timetable. */
  #waiting = 0;
  /** The late rows that have not been reported. */
  readonly #late = new Set<number>();
  /** The last matching, and the row of each of its jobs. That is NONE for a late one. */
  #last!: { rows: Int32Array; places: Places; holder: Int32Array };

  constructor(context: SolverContext, pace: Pace) {
    super(context);
    this.#pace = pace;
    this.isIncremental = pace === "eager";
  }

  override add(): void {
    const accepted = this.context.table.held - this.#waiting - this.#late.size;
    this.#waiting++;
    if (this.#pace === "eager" || this.#waiting >= Math.max(LEAST_BATCH, BATCH_RATIO * accepted)) {
      this.#judge();
    }
    if (this.#pace !== "at the end") this.#reportLate();
  }

  override renumber(moved: Int32Array): void {
    this.#last?.rows.forEach((row, job, rows) => {
      if (row !== NONE) rows[job] = moved[row];
    });
  }

  override close(): Iterable<number> {
    if (this.#waiting > 0) this.#judge();
    this.#reportLate();
    return [];
  }

  /** Each group runs its own jobs as early as it can. */
  override timetable(): Timetable {
    const { table } = this.context;
    const { rows, places, holder } = this.#last;
    const plan = new Plan(table.size);
    for (const { base, width, steps, slots, first } of places.groups) {
      const own = holder.subarray(base, base + width * steps.count).filter((job) => job !== NONE)
        .sort();
      const jobs = new JobTable();
      for (const job of own) {
        jobs.add(slots.stepsBefore(table.release[rows[job]]), table.deadline[rows[job]], 0);
      }
      const timetable = new QuickTimetable(jobs, indexes(own.length), width);
      for (let at = timetable.next(); at !== NONE; at = timetable.next()) {
        plan.place(rows[own[at]], slots.slotOf(timetable.start), first + timetable.machine - 1);
      }
    }
    plan.list(table, rows.filter((row) => row !== NONE));
    return timetableOf(plan);
  }

  override groupPrices(): GroupPrices[] {
    const { rows, places, holder } = this.#last;
    const weights = gathered(this.context.table.weight, rows.map((row) => Math.max(0, row)));
    const prices = placePrices(places, holder, weights);
    return places.groups.map((group) => {
      const curve = new PriceCurve();
      for (let number = 0; number < group.steps.count; number++) {
        const step = group.steps.stepAt(number);
        const first = group.base + number * group.width;
        curve.add(
          step,
          step + 1,
          prices.subarray(first, first + group.width).reduce((a, b) => Math.min(a, b)),
        );
      }
      return { ...group, curve };
    });
  }

  #judge(): void {
    const { table } = this.context;
    const rows = this.#late.size > 0
      ? table.rows().filter((row) => !this.#late.has(row))
      : table.rows();
    const places = this.#placesFor(rows);
    const matching = new Matching(places);
    let fault: Fault | undefined;
    const hints = this.#hintsFor(places, rows.length);
    for (const job of heaviestFirst(gathered(table.weight, rows))) {
      if (matching.add(job, hints[job])) continue;
      if (table.isRequired(rows[job])) {
        fault ??= this.#overfullFault(rows, job, places, matching);
        this.context.late(rows[job], fault);
      } else this.#late.add(rows[job]);
      rows[job] = NONE;
    }
    this.#waiting = 0;
    this.#last = { rows, places, holder: matching.holder };
  }

  #reportLate(): void {
    if (this.#late.size === 0) return;
    for (const row of Int32Array.from(this.#late).sort()) this.context.late(row);
    this.#late.clear();
  }

  /** Where each job was in the last matching. Most can go there again, which spares their searches. */
  #hintsFor(places: Places, count: number): Int32Array {
    const hints = new Int32Array(count).fill(NONE);
    if (this.#last?.places.groups.length !== places.groups.length) return hints;
    const { rows, places: { groups }, holder } = this.#last;
    const jobNow = new Int32Array(rows.length);
    for (let job = 1; job < rows.length; job++) {
      jobNow[job] = jobNow[job - 1] + Number(rows[job - 1] !== NONE);
    }
    groups.forEach((group, at) => {
      for (let place = group.base; place < group.base + group.width * group.steps.count; place++) {
        const job = holder[place] === NONE ? NONE : jobNow[holder[place]];
        if (job !== NONE) hints[job] = places.sameAs(place, group, places.groups[at], job);
      }
    });
    return hints;
  }

  #placesFor(rows: Int32Array): Places {
    const { table, calendars, timeline } = this.context;
    const { choices } = calendars.fleet;
    const groups = calendars.groups(choices).map((group) => {
      const calendar = calendars.of(group.first);
      if (!this.#slots.has(calendar)) {
        this.#slots.set(calendar, new PlaceMap(calendar, timeline, 1));
      }
      return { ...group, slots: this.#slots.get(calendar)! };
    });
    return new Places(table, rows, groups, choices);
  }

  /** The failed search has reached just the jobs that compete with this one. */
  #overfullFault(
    rows: Int32Array,
    job: number,
    places: Places,
    { reached, reachedCount, holder }: Matching,
  ): Fault {
    const { context } = this;
    if (reachedCount === 0) return context.hopeless(rows[job]);
    const full = [...reached.subarray(0, reachedCount)].sort((a, b) => a - b);
    const rivals = [job, ...full.map((place) => holder[place])].sort((a, b) => a - b);
    const groups: GroupPlaces[] = [...new Set(full.map((place) => places.groupOf(place)))];
    const machines = firstFew(
      machinesOf(groups, reachedCount),
      (machine) => context.calendars.fleet.labelOf(machine),
    );
    const names = firstFew(rivals, (job) => context.nameOf(rows[job]));
    return requiredFault(
      `the required jobs cannot all be on time: on ${machines}, ${
        grouped(rivals.length)
      } of them need ${counted(reachedCount, "place")}: ${names}`,
    );
  }
}
