// The view for `--report`: gathers what the page shows, and puts its sections in order.

import type { ByteBuffer } from "../../base/collections/byte_buffer.ts";
import { numberOf } from "../../base/decimal.ts";
import { counted } from "../../base/text/numbers.ts";
import { PriceCurve } from "../../jobs/price_curve.ts";
import { Timebase } from "../../jobs/timebase.ts";
import type { Timeline } from "../../jobs/timeline.ts";
import type { Totals } from "../../jobs/totals.ts";
import type { Place } from "../../solve/solver.ts";
import { curvesOf, fleetAdvice, queueAdvice } from "../comparison.ts";
import { pricesOf, type Reason, reasonsOf } from "../prices.ts";
import { type Results, startOf, stepsOf, type View } from "../results.ts";
import { assumption, gridCaveat, sentence } from "../words.ts";
import { type Change, changesOf } from "../changes.ts";
import { excerpt } from "../../base/text/escape.ts";
import { lengthText, timeText } from "./axes.ts";
import { type Clock, loadChart, weightChart } from "./charts.ts";
import { TimeHistogram, type Verdict, WeightHistogram } from "./histograms.ts";
import { type Html, markup } from "./html.ts";
import {
  FEW_SHOWN,
  type LateJob,
  lateList,
  MOST_SHOWN,
  type PlacedJob,
  placedLists,
  type ShownJob,
  shownJob,
} from "./job_lists.ts";
import { page } from "./page.ts";
import { priceChart } from "./price_chart.ts";
import { timetableChart } from "./timetable_chart.ts";
import { capacityChart, fleetChart, sharesChart } from "./totals_charts.ts";

/** Any job held may end up in the report, so this much of each record is kept. */
const RECORD_BYTES = 512;

/** One page about a run. It keeps only summaries of bounded size, however long the feed is. */
export class Report implements View {
  readonly recordBytes: number;
  readonly wantsPrices: boolean;
  readonly #results: Results;
  readonly #output: ByteBuffer;
  /** A planner wants to know what did not fit, and the reader of a log what the load was. */
  readonly #isPlan: boolean;
  readonly #byRelease = new TimeHistogram();
  readonly #byDeadline = new TimeHistogram();
  readonly #byWeight = new WeightHistogram();
  /** The late jobs that may yet be listed. All that weigh no more than `#tooLight` are left out. */
  readonly #late: LateJob[] = [];
  #tooLight = -1;
  #reasonOf: ((row: number) => Reason) | undefined;
  readonly #placed: PlacedJob[] = [];
  #changes: Map<number, Change> | undefined;
  #jobs = 0;
  #released = 0;
  /** The timeline at the first verdict. Under a horizon its tick may change after that. */
  #timeline!: Timeline;
  #latestTimeline: Timeline | undefined;
  #scale = 1;

  constructor(results: Results, output: ByteBuffer) {
    this.#results = results;
    this.#output = output;
    const { policy, compare, capacity } = results.settings;
    const { continuous, horizon, workingTime, required, id, format, on, roster, earlier } =
      results.feed.settings;
    const isTable = results.feed.stats.table !== undefined && format === undefined;
    this.#isPlan = (workingTime ?? on ?? roster ?? earlier) !== undefined || required.length > 0 ||
      isTable;
    this.wantsPrices = !(policy || compare || capacity || continuous || horizon || this.#isPlan);
    this.recordBytes = id === undefined && !this.#isPlan ? RECORD_BYTES : Infinity;
  }

  get placesWanted(): number {
    return MOST_SHOWN - this.#placed.length;
  }

  accepted(row: number): void {
    this.#count(row, "accepted");
  }

  late(row: number): void {
    this.#count(row, "late");
    if (this.#results.table.weight[row] <= this.#tooLight) return;
    this.#reasonOf ??= reasonsOf(this.#results);
    const late = this.#late;
    const isDropped = this.#results.oldRuns.get(row)?.bindsNothing === false;
    late.push({ ...shownJob(this.#results, row), reason: this.#reasonOf(row), isDropped });
    if (late.length <= MOST_SHOWN) return;
    late.sort(byWeight).length = FEW_SHOWN;
    this.#tooLight = late.at(-1)!.weight;
  }

  placed(row: number, place: Place): void {
    if (this.placesWanted === 0) return;
    const results = this.#results;
    const start = startOf(place, results.timeline);
    this.#placed.push({
      ...shownJob(results, row),
      start,
      end: results.timeline.after(start, stepsOf(results, row, place)),
      machine: place.machine,
      isRequired: results.table.isRequired(row),
      isLate: place.isLate ?? false,
      change: this.#changeOf(row),
    });
  }

  ended(): void {
    const { capacity, compare, policy } = this.#results.settings;
    const totals = this.#results.totals();
    const lines = capacity || compare ? this.#results.summaries() : [totals];
    const headline = !compare
      ? sentence(totals, policy)
      : capacity
      ? fleetAdvice(curvesOf(lines), this.#results)
      : queueAdvice(lines, this.#results);
    this.#output.writeText(page(headline, totals.jobs === 0 ? [] : this.#sections(lines)));
  }

  #changeOf(row: number): string | undefined {
    const results = this.#results;
    this.#changes ??= new Map(
      results.feed.settings.earlier && changesOf(results).map((change) => [change.row, change]),
    );
    const { change, was, run } = this.#changes.get(row) ?? {};
    if (was === undefined) return change && "new";
    const machine = was.machine === run!.machine ? "" : ` on ${excerpt(String(was.machine))}`;
    return `was ${
      timeText(results.timeline, was.start).replace(/( \d\d:\d\d):00$/, "$1")
    }${machine}`;
  }

  #sections(lines: Totals[]): Html[] {
    const results = this.#results;
    const { machines, settings: { capacity, compare } } = results;
    const { length, weight, unitPlaces, workingTime } = results.feed.settings;
    const totals = results.totals();
    const unit = unitPlaces === undefined ? "" : ["s", "ms", "µs", "ns"][unitPlaces / 3];
    const clock: Clock = { timeline: this.#timeline, unit, machines, hasLengths: !!length };
    const shown = <Job>(jobs: Job[], count: number) =>
      count > MOST_SHOWN ? jobs.slice(0, FEW_SHOWN) : jobs;
    const placedCount = results.runs?.inOrder.length ?? totals.accepted;
    const placed = shown(this.#placed, placedCount);
    const late = shown(this.#late.sort(byWeight), totals.late);
    const timetable = placed.length > 0 && timetableChart(placed, placedCount, results, unit);
    const lateJobs = late.length > 0 && lateList(late, totals.late, weight);
    const isPlan = this.#isPlan;
    const byRelease = this.#released > this.#jobs / 2;
    const prices = this.wantsPrices ? pricesOf(this.#results) : new PriceCurve();
    const onMost = lines.filter((line) => (line.machines ?? machines) === machines);
    return [
      markup`<p>${this.#setting(unit)}</p>`,
      capacity === true && (compare ? fleetChart(lines) : capacityChart(lines)),
      isPlan && lateJobs,
      isPlan && timetable,
      (compare || (!isPlan && onMost[0].optimal === false)) && sharesChart(onMost, machines),
      // That chart knows nothing of closed time.
      !workingTime && loadChart(
        byRelease ? this.#byRelease : this.#byDeadline,
        byRelease ? "release" : "deadline",
        clock,
      ),
      prices.price.some(Number.isFinite) && priceChart(prices, clock),
      !isPlan && typeof weight === "string" && weightChart(this.#byWeight.bins, weight),
      !isPlan && timetable,
      !isPlan && lateJobs,
      placed.length > 0 && placedLists(placed, placedCount, results, isPlan),
    ].filter((section) => section !== false);
  }

  /** What the page is about, and how far its claim goes. */
  #setting(unit: string): string {
    const { settings, feed, machines, fleet: { most } } = this.#results;
    const { compare, policy } = settings;
    const { continuous, length, stages, workingTime } = feed.settings;
    const fleet =
      (workingTime
        ? `the working time of up to ${counted(Math.max(most, machines), "machine")}`
        : counted(machines, "machine")) + (stages > 1 ? ` at each of ${stages} stages` : "");
    const starts = length || continuous
      ? "with starts at any time"
      : `with slots of ${lengthText(this.#timeline, 1, unit)}`;
    if (compare) {
      return `Queues that knew no job before it came, beside the best timetable, ${starts}. The charts of jobs show that timetable on ${fleet}.`;
    }
    if (policy) {
      return `What a live queue would have done on ${fleet}, ${starts}.${
        assumption(feed.settings, settings)
      }`;
    }
    return `The best ${length ? "timetable found for" : "timetable for"} ${fleet}, ${starts}. ${
      gridCaveat(this.#results)
    }`;
  }

  /** The report's steps in one of the run's. */
  #stepScale(): number {
    const { timeline } = this.#results;
    if (timeline !== this.#latestTimeline) {
      this.#timeline ??= timeline;
      this.#scale = numberOf(timeline.step) / numberOf(this.#timeline.step);
    }
    this.#latestTimeline = timeline;
    return this.#scale;
  }

  #count(row: number, verdict: Verdict): void {
    const { timeline, table } = this.#results;
    const scale = this.#stepScale();
    const amount = scale * table.lengthOf(row);
    const lastStep = table.deadline[row] - 1 + timeline.stages - 1;
    // A job without a release may begin in the first step, so that step tells nothing of when it came.
    const release = table.release[row];
    this.#jobs++;
    if (release !== 0) this.#released++;
    this.#byRelease.add(scale * release, verdict, amount);
    this.#byDeadline.add(
      scale * (timeline instanceof Timebase ? lastStep : Math.max(0, lastStep)),
      verdict,
      amount,
    );
    this.#byWeight.add(table.worthOf(row), verdict);
  }
}

function byWeight(a: ShownJob, b: ShownJob): number {
  return b.weight - a.weight;
}
