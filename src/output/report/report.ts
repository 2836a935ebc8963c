// The view for `--report`: gathers what the page shows, and puts its sections in order.

import type { ByteBuffer } from "../../base/collections/byte_buffer.ts";
import { decimalOf, numberOf, subtract } from "../../base/decimal.ts";
import { counted, grouped } from "../../base/text/numbers.ts";
import { PriceCurve } from "../../jobs/price_curve.ts";
import { Timebase } from "../../jobs/timebase.ts";
import type { Timeline } from "../../jobs/timeline.ts";
import type { Totals } from "../../jobs/totals.ts";
import type { Place } from "../../solve/solver.ts";
import { curvesOf, fleetAdvice, queueAdvice } from "../comparison.ts";
import { pricesOf } from "../prices.ts";
import { type Results, startOf, stepsOf, type View } from "../results.ts";
import { assumption, gridCaveat, sentence } from "../words.ts";
import { lengthText } from "./axes.ts";
import { type Clock, loadChart, timetableChart, weightChart } from "./charts.ts";
import { TimeHistogram, type Verdict, WeightHistogram } from "./histograms.ts";
import { type Html, markup } from "./html.ts";
import { page } from "./page.ts";
import { priceChart } from "./price_chart.ts";
import { nameOf, type PlacedSample, recordText, type Sample, SAMPLE_BYTES } from "./samples.ts";
import { capacityChart, fleetChart, sharesChart } from "./totals_charts.ts";

const CHARTED = 24;
const LISTED = 10;

/** One page about a run. It keeps only summaries of bounded size, however long the feed is. */
export class Report implements View {
  readonly recordBytes = SAMPLE_BYTES;
  readonly wantsPrices: boolean;
  readonly #results: Results;
  readonly #output: ByteBuffer;
  readonly #byRelease = new TimeHistogram();
  readonly #byDeadline = new TimeHistogram();
  readonly #byWeight = new WeightHistogram();
  readonly #heaviestLate: Sample[] = [];
  readonly #first: PlacedSample[] = [];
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
    const { continuous, horizon } = results.feed.settings;
    this.wantsPrices = !(policy || compare || capacity || continuous || horizon);
  }

  get hasEnoughPlaces(): boolean {
    return this.#first.length === CHARTED;
  }

  accepted(row: number): void {
    this.#count(row, "accepted");
  }

  late(row: number): void {
    this.#count(row, "late");
    const heaviest = this.#heaviestLate;
    const weight = this.#results.table.weight[row];
    if (heaviest.length === LISTED && weight <= heaviest[LISTED - 1].weight) return;
    heaviest.splice(
      heaviest.findLastIndex((other) => other.weight >= weight) + 1,
      0,
      this.#sample(row),
    );
    heaviest.length = Math.min(heaviest.length, LISTED);
  }

  placed(row: number, place: Place): void {
    if (this.hasEnoughPlaces) return;
    const { timeline, table } = this.#results;
    const sample = this.#sample(row);
    const start = startOf(place, timeline);
    const steps = stepsOf(this.#results, row, place);
    const scale = this.#stepScale();
    const step = place.start +
      numberOf(subtract(start, timeline.timeAt(place.start))) / numberOf(timeline.step);
    this.#first.push({
      ...sample,
      name: nameOf(sample.bytes) ?? `weight ${grouped(decimalOf(sample.weight))}`,
      start: timeline.format(start),
      step: scale * step,
      steps: scale * steps,
      machine: place.machine,
      release: scale * Math.min(step, table.release[row]),
      deadline: scale * Math.max(step + steps, table.deadline[row] + timeline.stages - 1),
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

  #sections(lines: Totals[]): Html[] {
    const { capacity, compare, machines } = this.#results.settings;
    const { length, weight, unitPlaces } = this.#results.feed.settings;
    const unit = unitPlaces === undefined ? "" : ["s", "ms", "µs", "ns"][unitPlaces / 3];
    const clock: Clock = {
      timeline: this.#timeline,
      unit,
      machines,
      hasLengths: length !== undefined,
    };
    const first = this.#first;
    const late = this.#heaviestLate;
    const byRelease = this.#released > this.#jobs / 2;
    const prices = this.wantsPrices ? pricesOf(this.#results) : new PriceCurve();
    const onMost = lines.filter((line) => (line.machines ?? machines) === machines);
    return [
      markup`<p>${this.#setting(unit)}</p>`,
      capacity === true && (compare ? fleetChart(lines) : capacityChart(lines)),
      (compare === true || onMost[0].optimal === false) && sharesChart(onMost, machines),
      loadChart(
        byRelease ? this.#byRelease : this.#byDeadline,
        byRelease ? "release" : "deadline",
        clock,
      ),
      prices.price.length > 0 && priceChart(prices, clock),
      typeof weight === "string" && weightChart(this.#byWeight.bins, weight),
      first.length > 0 && timetableChart(first, clock),
      late.length > 0 && list("The heaviest late jobs", late),
      first.length > 0 && list("The first accepted jobs", first.slice(0, LISTED)),
    ].filter((section) => section !== false);
  }

  /** What the page is about, and how far its claim goes. */
  #setting(unit: string): string {
    const { settings, feed } = this.#results;
    const { compare, machines, policy } = settings;
    const { continuous, length, stages } = feed.settings;
    const fleet = counted(machines, "machine") + (stages > 1 ? ` at each of ${stages} stages` : "");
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
    // A job without a release may begin in the first step, so that step tells nothing of when it
    // came.
    const release = table.release[row];
    const scale = this.#stepScale();
    const amount = scale * table.lengthOf(row);
    const lastStep = table.deadline[row] + timeline.stages - 2;
    this.#jobs++;
    if (release !== 0) this.#released++;
    this.#byRelease.add(scale * release, verdict, amount);
    this.#byDeadline.add(
      scale * (timeline instanceof Timebase ? lastStep : Math.max(0, lastStep)),
      verdict,
      amount,
    );
    this.#byWeight.add(table.weight[row], verdict);
  }

  #sample(row: number): Sample {
    const { table, held } = this.#results;
    return { weight: table.weight[row], bytes: held.bytesOf(row).slice(0, SAMPLE_BYTES) };
  }
}

function list(heading: string, jobs: (Sample & { start?: string })[]): Html {
  const rows = jobs.map(({ start, weight, bytes }) =>
    markup`<tr>${start && markup`<td>${start}`}<td>${grouped(weight)}<td><code>${
      recordText(bytes)
    }</code>`
  );
  return markup`<h2>${heading}</h2>
    <table class="jobs"><tr>${
    jobs[0].start && markup`<th>Start`
  }<th>Weight<th>Record${rows}</table>`;
}
