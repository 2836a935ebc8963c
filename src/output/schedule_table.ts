// The timetable in columns, for a person.

import type { ByteBuffer } from "../base/collections/byte_buffer.ts";
import type { Decimal } from "../base/decimal.ts";
import { escapeControls, excerpt } from "../base/text/escape.ts";
import { grouped } from "../base/text/numbers.ts";
import type { Place } from "../solve/solver.ts";
import { cellsOf, nameOf, namingCell } from "./cells.ts";
import { type Results, type Screen, startOf, stepsOf, type View } from "./results.ts";
import { fitted, GAP, heading, wrapped } from "./terminal.ts";
import { sentence } from "./words.ts";

/** On a narrow screen the `end` column is left out, to keep this much of each record. */
const LEAST_RECORD = 24;
const LONGEST_NAME = 24;

const decoder = new TextDecoder();

export class ScheduleTable implements View {
  readonly #results: Results;
  readonly #output: ByteBuffer;
  readonly #screen: Screen;
  #places = 0;
  /** Undefined until the header is written. */
  #widths: number[] | undefined;
  #showsEnd = true;

  constructor(results: Results, output: ByteBuffer, screen: Screen) {
    this.#results = results;
    this.#output = output;
    this.#screen = screen;
  }

  placed(row: number, place: Place): void {
    const { timeline, table } = this.#results;
    this.#widths ??= this.#begin(place.start);
    const start = startOf(place, timeline);
    const end = timeline.after(start, stepsOf(this.#results, row, place));
    const cells = [
      this.#time(start),
      this.#time(end),
      excerpt(String(this.#results.fleet.nameOf(place.machine)), LONGEST_NAME),
      grouped(table.worthOf(row)),
    ];
    this.#output.writeText(
      `${this.#line(cells, (place.isLate ? "LATE " : "") + escapeControls(this.#describe(row)))}\n`,
    );
  }

  /** A job's record. Where it is known which value names it, that and then the others. */
  #describe(row: number): string {
    const results = this.#results;
    const { feed, held } = results;
    if (feed.settings.id === undefined && feed.stats.table === undefined) {
      return decoder.decode(held.bytesOf(row).subarray(0, 4 * this.#screen.columns));
    }
    const cells = cellsOf(results, row);
    const naming = namingCell(results, cells);
    const others = cells.flatMap((cell) => cell === naming ? [] : cell.text ?? []);
    return [nameOf(results, row, cells), ...others].join(GAP);
  }

  ended(): void {
    const text = wrapped(
      sentence(this.#results.totals(), this.#results.settings.policy),
      this.#screen.columns,
    );
    this.#output.writeText(`${this.#widths ? "\n" : ""}${text}\n`);
  }

  /** Sizes the columns for the jobs held, which are all of them unless there is a horizon. */
  #begin(first: number): number[] {
    const { timeline, table, fleet } = this.#results;
    const { lastStep, decimals } = this.#results.solver.outline(first);
    const weightWidth = table.rows().reduce(
      (most, row) => Math.max(most, grouped(table.worthOf(row)).length),
      0,
    );
    this.#places = decimals;
    const timeWidth = Math.max(
      ...[first, lastStep].map((slot) => this.#time(timeline.timeAt(slot)).length),
    );
    const header = ["start", "end", "machine", "weight"];
    const needs = [
      timeWidth,
      timeWidth,
      fleet.names.reduce(
        (most, name) => Math.max(most, excerpt(name, LONGEST_NAME).length),
        String(Math.min(table.held, fleet.most)).length,
      ),
      weightWidth,
    ];
    const widths = header.map((name, column) => Math.max(name.length, needs[column]));
    this.#widths = widths;
    this.#showsEnd =
      widths.reduce((sum, width) => sum + width + GAP.length, LEAST_RECORD) <= this.#screen.columns;
    this.#output.writeText(`${heading(this.#line(header, "job"), this.#screen)}\n`);
    return widths;
  }

  #line(cells: string[], record: string): string {
    const widths = this.#widths!;
    for (const [column, cell] of cells.entries()) {
      widths[column] = Math.max(widths[column], cell.length);
    }
    const padded = cells.map((cell, column) => cell.padStart(widths[column]));
    if (!this.#showsEnd) padded.splice(1, 1);
    const figures = padded.join(GAP) + GAP;
    return (figures + fitted(record, this.#screen.columns - figures.length)).trimEnd();
  }

  #time(time: Decimal): string {
    return this.#results.timeline.format(time, this.#places);
  }
}
