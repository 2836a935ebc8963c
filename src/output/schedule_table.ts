// The timetable in columns, for a person.

import type { ByteBuffer } from "../base/collections/byte_buffer.ts";
import type { Decimal } from "../base/decimal.ts";
import { escapeControls, excerpt } from "../base/text/escape.ts";
import { grouped } from "../base/text/numbers.ts";
import type { Cell } from "../input/batch.ts";
import type { Place } from "../solve/solver.ts";
import { cellsOf, NAME_LENGTH, nameOf, namingCell } from "./cells.ts";
import { type Results, type Screen, startOf, stepsOf, type View } from "./results.ts";
import { letterEnd, LF } from "../base/text/ascii.ts";
import { writeGrouped, writeInteger } from "./digits.ts";
import { RecordValues } from "./record_values.ts";
import { StepTimes } from "./step_times.ts";
import { fitted, GAP, heading, wrapped } from "./terminal.ts";
import { sentence } from "./words.ts";

/** On a narrow screen the `end` column is left out, to keep this much of each record. */
const LEAST_RECORD = 24;
const LONGEST_NAME = 24;
const FIGURES_ROOM = 2048;
const SPACE = 0x20;

const decoder = new TextDecoder();

export class ScheduleTable implements View {
  readonly #results: Results;
  readonly #output: ByteBuffer;
  readonly #screen: Screen;
  readonly #values: RecordValues;
  /** By the keys of each layout: the number of the value that names a job, and those of the others. */
  readonly #orders = new Map<string[], [naming: number, others: number[]]>();
  #places = 0;
  /** Undefined until the header is written. */
  #widths: number[] | undefined;
  #showsEnd = true;
  /** Undefined unless the tuned path may be taken. */
  #times: StepTimes | undefined;

  constructor(results: Results, output: ByteBuffer, screen: Screen) {
    this.#results = results;
    this.#output = output;
    this.#screen = screen;
    this.#values = new RecordValues(results.held);
  }

  placed(row: number, place: Place): void {
    const { timeline, table } = this.#results;
    this.#widths ??= this.#begin(place.start);
    const { length } = this.#output;
    const isQuick = this.#times?.timeline === timeline && this.#writeFigures(row, place);
    if (isQuick && (this.#showsRecords ? this.#writeRecord(row) : this.#writeValues(row))) {
      return this.#output.push(LF);
    }
    this.#output.length = length;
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

  /** This and the next two are the tuned path. Each returns false if the plain one must write the line. */
  #writeFigures(row: number, place: Place): boolean {
    const { table, fleet } = this.#results;
    const output = this.#output;
    const widths = this.#widths!;
    const weight = table.worthOf(row);
    if (place.exactStart || place.isLate || !Number.isSafeInteger(weight)) return false;
    output.reserve(FIGURES_ROOM);
    const { view, bytes } = output;
    let at = output.length;
    for (let column = 0; column < widths.length; column++) {
      const step = place.start + column * stepsOf(this.#results, row, place);
      const end = column < 2
        ? this.#times!.write(view, at, step)
        : column === 2
        ? writeName(view, at, fleet.nameOf(place.machine))
        : writeGrouped(view, at, weight);
      const padding = widths[column] - (end - at);
      if (end < 0 || padding < 0) return false;
      for (let to = at + widths[column] - 1; padding > 0 && to >= at; to--) {
        bytes[to] = to - padding < at ? SPACE : bytes[to - padding];
      }
      view.setUint16(at + widths[column], SPACE * 0x101);
      at += widths[column] + GAP.length;
    }
    output.length = at;
    return true;
  }

  #writeRecord(row: number): boolean {
    const { held } = this.#results;
    const output = this.#output;
    output.reserve(held.roomFor(row));
    const { view, bytes } = output;
    let at = output.length;
    const end = held.copyTo(row, view, at);
    while (at < end) {
      const word = view.getInt32(at);
      // No byte of the four is under a space, or over a tilde.
      if (((word - 0x20202020 | word + 0x01010101) & 0x80808080) === 0) at += 4;
      else at = bytes[at] - SPACE >>> 0 <= 0x5e ? at + 1 : letterEnd(bytes, at);
      if (at < 0) return false;
    }
    output.length = end;
    return true;
  }

  #writeValues(row: number): boolean {
    const output = this.#output;
    const values = this.#values;
    if (!values.find(row)) return false;
    const [naming, others] = this.#orders.get(values.keys) ?? this.#orderOf(values.keys);
    const from = output.length;
    if (naming < 0 || !values.hasValue(naming) || !this.#writeValue(naming)) return false;
    if (output.length - from > NAME_LENGTH) return false;
    for (const index of others) {
      if (!values.hasValue(index)) continue;
      output.push(SPACE);
      output.push(SPACE);
      if (!this.#writeValue(index)) return false;
    }
    return true;
  }

  #writeValue(index: number): boolean {
    const output = this.#output;
    output.reserve(this.#values.room);
    const end = this.#values.copyPlain(index, output, output.length);
    if (end >= 0) {
      output.length = end;
      return true;
    }
    const text = escapeControls(this.#values.cell(index).text!);
    output.writeText(text);
    return /\S$/.test(text);
  }

  #orderOf(keys: string[]): [naming: number, others: number[]] {
    const cells = keys.map((key): Cell => ({ key, text: "", form: "bare" }));
    const naming = cells.indexOf(namingCell(this.#results, cells)!);
    this.#orders.set(keys, [naming, [...keys.keys()].filter((index) => index !== naming)]);
    return this.#orders.get(keys)!;
  }

  get #showsRecords(): boolean {
    const { settings, stats } = this.#results.feed;
    return settings.id === undefined && stats.table === undefined;
  }

  /** A job's record. Where it is known which value names it, that and then the others. */
  #describe(row: number): string {
    const results = this.#results;
    if (this.#showsRecords) {
      return decoder.decode(results.held.bytesOf(row).subarray(0, 4 * this.#screen.columns));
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
    const { timeline, table, fleet, feed } = this.#results;
    const { lastStep, decimals } = this.#results.solver.outline(first);
    let heaviest = 0;
    let weightWidth = 0;
    for (const row of table.rows()) {
      const weight = table.worthOf(row);
      if (Number.isInteger(weight) && weight <= heaviest) continue;
      if (Number.isInteger(weight)) heaviest = weight;
      weightWidth = Math.max(weightWidth, grouped(weight).length);
    }
    const isBare = typeof feed.settings.id !== "function" && this.#screen.columns === Infinity;
    const isPadded = timeline.timestamps
      ? decimals === timeline.places
      : decimals + timeline.places === 0;
    if (isBare && isPadded) this.#times = new StepTimes(timeline, "table");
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

/** Returns -1 unless the name is a number, or short and of plain ASCII. */
function writeName(view: DataView, at: number, name: string | number): number {
  if (typeof name === "number") return writeInteger(view, at, name);
  for (let offset = 0; offset < name.length; offset++) {
    if (name.charCodeAt(offset) - SPACE >>> 0 > 0x5e || offset === LONGEST_NAME) return -1;
    view.setUint8(at + offset, name.charCodeAt(offset));
  }
  return at + name.length;
}
