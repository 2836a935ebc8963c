// The view for `--report`: gathers what the page shows, and puts its sections in order.

import { decimalOf, numberOf, subtract } from "../../core/decimal.ts";
import type { Place } from "../../solve/solver.ts";
import type { Output } from "../output.ts";
import { type Results, startOf, type View } from "../results.ts";
import { counted, grouped, sentence } from "../words.ts";
import { lengthText } from "./axes.ts";
import { capacityChart, type Clock, loadChart, timetableChart, weightChart } from "./charts.ts";
import { SlotHistogram, type Verdict, WeightHistogram } from "./histograms.ts";
import { type Html, markup } from "./html.ts";
import { page } from "./page.ts";
import { nameOf, type PlacedSample, recordText, type Sample, SAMPLE_BYTES } from "./samples.ts";

const CHARTED = 24, LISTED = 10;

/** One page about a run. It keeps only summaries of bounded size, however long the feed is. */
export class Report implements View {
  readonly recordBytes = SAMPLE_BYTES;
  readonly #results: Results;
  readonly #output: Output;
  readonly #byRelease = new SlotHistogram();
  readonly #byDeadline = new SlotHistogram();
  readonly #byWeight = new WeightHistogram();
  readonly #heaviestLate: Sample[] = [];
  readonly #first: PlacedSample[] = [];
  #jobs = 0;
  #released = 0;

  constructor(results: Results, output: Output) {
    this.#results = results;
    this.#output = output;
  }

  get hasEnoughPlaces(): boolean {
    return this.#first.length === CHARTED;
  }

  accepted(row: number): void {
    this.#count(row, "accepted");
  }

  late(row: number): void {
    this.#count(row, "late");
    const heaviest = this.#heaviestLate, weight = this.#results.table.weight[row];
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
    const { grid, table } = this.#results, sample = this.#sample(row);
    const start = startOf(place, grid), { machine } = place;
    const slot = place.slot +
      numberOf(subtract(start, grid.timeAt(place.slot))) / numberOf(grid.slot);
    this.#first.push({
      ...sample,
      name: nameOf(sample.bytes) ?? `weight ${grouped(decimalOf(sample.weight))}`,
      start: grid.format(start),
      slot,
      machine,
      release: Math.min(slot, table.release[row]),
      deadline: Math.max(slot + grid.stages, table.due[row] + grid.stages - 1),
    });
  }

  ended(): void {
    const tally = this.#results.tally();
    this.#output.writeText(page(sentence(tally), tally.jobs === 0 ? [] : this.#sections()));
  }

  #sections(): Html[] {
    const { grid, settings } = this.#results, { machines, stages, weight, unitPlaces } = settings;
    const unit = unitPlaces === undefined ? "" : ["s", "ms", "µs", "ns"][unitPlaces / 3];
    const clock: Clock = { grid, unit, machines }, first = this.#first, late = this.#heaviestLate;
    const setting = `The best that ${counted(machines, "machine")} can do` +
      (stages > 1 ? ` at each of ${stages} stages` : "") +
      `, with slots of ${lengthText(grid, 1, unit)}.`;
    const byRelease = this.#released > this.#jobs / 2;
    return [
      markup`<p>${setting}</p>`,
      settings.capacity === true && capacityChart(this.#results.summaries()),
      loadChart(
        byRelease ? this.#byRelease : this.#byDeadline,
        byRelease ? "release" : "deadline",
        clock,
      ),
      typeof weight === "string" && weightChart(this.#byWeight.bins, weight),
      first.length > 0 && timetableChart(first, clock),
      late.length > 0 && list("The heaviest late jobs", late),
      first.length > 0 && list("The first accepted jobs", first.slice(0, LISTED)),
    ].filter((section) => section !== false);
  }

  #count(row: number, verdict: Verdict): void {
    const { grid, table } = this.#results;
    // A job without a release may begin in the first slot, so that slot tells nothing of when it came.
    const release = table.release[row];
    this.#jobs++;
    if (release > 0) this.#released++;
    this.#byRelease.add(release, verdict);
    this.#byDeadline.add(Math.max(0, table.due[row] + grid.stages - 2), verdict);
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
