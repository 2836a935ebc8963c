// The outputs under `--csv`.

import type { ByteBuffer } from "../../base/collections/byte_buffer.ts";
import { formatDecimal } from "../../base/decimal.ts";
import { cellsOf } from "../cells.ts";
import { pricesOf, weightText, whyOf } from "../prices.ts";
import { membersOf, type Results, startOf, stepsOf, type ViewMaker } from "../results.ts";
import { CsvWriter } from "./csv_writer.ts";

export const CSV_VIEWS: Record<string, ViewMaker> = {
  schedule(results, output) {
    const jobs = new JobRows(results, output, ["start", "end", "machine"]);
    return {
      placed(row, place) {
        const { timeline } = results;
        const start = startOf(place, timeline);
        const end = timeline.after(start, stepsOf(results, row, place));
        jobs.addHeld(row, [jobs.time(start), jobs.time(end), String(place.machine)]);
      },
      ended: () => jobs.end(),
    };
  },
  accepted(results, output) {
    const jobs = new JobRows(results, output, []);
    return { accepted: (row) => jobs.addHeld(row, []), ended: () => jobs.end() };
  },
  late(results, output) {
    const jobs = new JobRows(results, output, []);
    return { late: (row) => jobs.addLate(row), ended: () => jobs.end() };
  },
  why(results, output) {
    const [key, valueOf] = whyOf(results);
    const jobs = new JobRows(results, output, [key]);
    return { late: (row) => jobs.addHeld(row, [valueOf(row)]), ended: () => jobs.end() };
  },
  prices: (results, output) => ({
    wantsPrices: true,
    ended() {
      const writer = new CsvWriter(results, output, ["from", "to", "price"]);
      const time = (step: number) => writer.time(results.timeline.timeAt(step));
      const { from, to, price } = pricesOf(results);
      writer.writeHeader();
      price.forEach((each, at) => writer.add([time(from[at]), time(to[at]), weightText(each)]));
    },
  }),
  summary: (results, output) => ({
    ended() {
      const lines = results.summaries().map((totals) => membersOf(totals, formatDecimal));
      const keys = [...new Set(lines.flatMap(Object.keys))];
      const writer = new CsvWriter(results, output, keys);
      writer.writeHeader();
      for (const line of lines) writer.add(keys.map((key) => String(line[key] ?? null)));
    },
  }),
};

/** A table of jobs. Its header has the keys of as many of them as can be known in time. */
class JobRows extends CsvWriter {
  readonly #results: Results;

  constructor(results: Results, output: ByteBuffer, ownColumns: string[]) {
    super(results, output, ownColumns);
    this.#results = results;
  }

  /** The jobs that are held when the first is added give the columns. */
  addHeld(row: number, own: string[]): void {
    const results = this.#results;
    if (!this.hasHeader) {
      for (const held of results.table.rows()) {
        if (results.held.bytesOf(held).length > 0) this.expect(cellsOf(results, held));
      }
      this.writeHeader();
    }
    this.add(own, cellsOf(results, row));
  }

  /** Late jobs turn up one by one while the feed is read, so they wait for later keys unless someone waits for them. */
  addLate(row: number): void {
    const results = this.#results;
    if (results.feed.settings.horizon) this.addHeld(row, []);
    else this.add([], cellsOf(results, row));
  }

  end(): void {
    if (!this.hasHeader) this.expect([]);
    this.writeHeader();
  }
}
