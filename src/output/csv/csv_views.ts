// The outputs under `--csv`.

import type { ByteBuffer } from "../../base/collections/byte_buffer.ts";
import { formatDecimal } from "../../base/decimal.ts";
import { cellsOf } from "../cells.ts";
import { changesOf, type TimedRun } from "../changes.ts";
import { priceRows, weightText, whyOf } from "../prices.ts";
import { membersOf, type Results, startOf, stepsOf, type ViewMaker } from "../results.ts";
import { CsvWriter, type OwnCell } from "./csv_writer.ts";

export const CSV_VIEWS: Record<string, ViewMaker> = {
  schedule(results, output) {
    const columns = ["start", "end", "machine"];
    const jobs = new JobRows(results, output, columns);
    const addLateColumn = () => !jobs.hasHeader && hasLateRuns(results) && columns.push("late");
    return {
      placed(row, place) {
        addLateColumn();
        const late = columns.length > 3 ? [lateCell(place.isLate)] : [];
        if (jobs.addQuickly(row, late, place)) return;
        const { timeline, fleet } = results;
        const start = startOf(place, timeline);
        const end = timeline.after(start, stepsOf(results, row, place));
        const own = jobs.runCells({ start, end, machine: fleet.nameOf(place.machine) });
        jobs.addHeld(row, [...own, ...late]);
      },
      ended() {
        addLateColumn();
        jobs.end();
      },
    };
  },
  changes: (results, output) => ({
    ended() {
      const columns = ["change", "start", "end", "machine", "was.start", "was.end", "was.machine"];
      const hasLate = hasLateRuns(results);
      const jobs = new JobRows(results, output, hasLate ? [...columns, "late"] : columns);
      const changes = changesOf(results);
      for (const { row } of changes) jobs.expect(cellsOf(results, row));
      for (const { row, change, run, was, isLate } of changes) {
        jobs.addHeld(row, [
          change,
          ...jobs.runCells(run),
          ...jobs.runCells(was),
          ...hasLate ? [lateCell(isLate)] : [],
        ]);
      }
      jobs.end();
    },
  }),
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
      const columns = ["from", "to", ...results.solver.groupPrices ? ["machine"] : [], "price"];
      const writer = new CsvWriter(results, output, columns);
      const time = (step: number) => writer.time(results.timeline.timeAt(step));
      writer.writeHeader();
      for (const { from, to, machine, price } of priceRows(results)) {
        writer.add([
          time(from),
          time(to),
          ...machine ? [machineCell(results.fleet.nameOf(machine))] : [],
          weightText(price),
        ]);
      }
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

function hasLateRuns({ feed, runs }: Results): boolean {
  return feed.settings.finishLate || (runs?.late?.includes(1) ?? false);
}

function lateCell(isLate: boolean | undefined): OwnCell {
  return isLate ? "yes" : "null";
}

function machineCell(machine: string | number): OwnCell {
  return typeof machine === "number" ? String(machine) : { text: machine, form: "bare" };
}

/** A table of jobs. Its header has the keys of as many of them as can be known in time. */
class JobRows extends CsvWriter {
  readonly #results: Results;

  constructor(results: Results, output: ByteBuffer, ownColumns: string[]) {
    super(results, output, ownColumns);
    this.#results = results;
  }

  runCells(run: TimedRun | undefined): OwnCell[] {
    return run
      ? [this.time(run.start), this.time(run.end), machineCell(run.machine)]
      : ["null", "null", "null"];
  }

  /** The jobs that are held when the first is added give the columns. */
  addHeld(row: number, own: OwnCell[]): void {
    if (!this.hasHeader) this.expectHeld();
    this.writeHeader();
    if (!this.addQuickly(row, own)) this.add(own, cellsOf(this.#results, row));
  }

  /** Late jobs turn up one by one while the feed is read, so they wait for later keys unless someone waits for them. */
  addLate(row: number): void {
    const results = this.#results;
    if (results.feed.settings.horizon) this.addHeld(row, []);
    else if (!this.addQuickly(row, [])) this.add([], cellsOf(results, row));
  }

  end(): void {
    if (!this.hasHeader) this.expect([]);
    this.writeHeader();
  }
}
