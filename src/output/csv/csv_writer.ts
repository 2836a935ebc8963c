// Writes one table for a spreadsheet, in the style of the input's.

import type { ByteBuffer } from "../../base/collections/byte_buffer.ts";
import type { Decimal } from "../../base/decimal.ts";
import { fatalFault, type Fault } from "../../base/errors/fault.ts";
import { message } from "../../base/errors/message.ts";
import { uniqueNames } from "../../base/field_names.ts";
import { COMMA, CR, LF } from "../../base/text/ascii.ts";
import { show } from "../../base/text/escape.ts";
import type { Cell } from "../../input/batch.ts";
import type { Place } from "../../solve/solver.ts";
import { cellsOf } from "../cells.ts";
import { writeInteger } from "../digits.ts";
import { RecordValues } from "../record_values.ts";
import { type Results, stepsOf } from "../results.ts";
import { StepTimes } from "../step_times.ts";

/** What a spreadsheet takes for the start of a formula. It reads the wide forms as the narrow ones. */
const FORMULA = /^(?:[\t\r\n]|\s*[=+@＝＋－＠]|\s*-[^])/;
/**
 * The same after a separator inside a cell. A spreadsheet that splits at another separator than ours
 * ignores our quotes. Lists and names begin with `-`, `+` and `@` too, so those count only before a call.
 */
const INNER_FORMULA = /[,;\t|\r\n][ "]*(?=[=＝]|[-+@＋－＠][^(|!]{0,200}[(|!])/g;
const NUMBER = /^[+-]?(?:\d+(?:[.,]\d+)*[.,]?|[.,]\d+)(?:e[+-]?\d+)?$/i;
/** While keys may yet appear, so many rows wait for the header. */
const MOST_WAITING = 50_000;
/** For a time, and a number after it. */
const TIME_ROOM = 80;

/** A value of one of our own columns: as JSON has it, or a name that the user gave. */
export type OwnCell = string | Omit<Cell, "key">;
type Row = [own: OwnCell[], cells: Cell[]];

export class CsvWriter {
  readonly #results: Results;
  readonly #output: ByteBuffer;
  readonly #ownColumns: string[];
  /** The job's columns by their keys, in order of appearance, with their names. */
  readonly #columns = new Map<string, string>();
  /** Undefined once the header has gone out. */
  #waiting: Row[] | undefined = [];
  readonly #values: RecordValues;
  /** By the keys of each layout met: the number of its value for each column, or -1. */
  readonly #orders = new Map<string[], number[]>();
  #times: StepTimes | undefined;
  #separator = ",";
  #separatorByte = COMMA;
  #decimalMark = ".";
  #lineEnd = "\n";

  constructor(results: Results, output: ByteBuffer, ownColumns: string[]) {
    this.#results = results;
    this.#output = output;
    this.#ownColumns = ownColumns;
    this.#values = new RecordValues(results.held);
  }

  get hasHeader(): boolean {
    return this.#waiting === undefined;
  }

  /** Gives a column to each key of a job, or of the input's table. */
  expect(cells: Cell[]): void {
    const names = this.#results.feed.stats.table?.names ?? [];
    if (this.#columns.size === 0) {
      uniqueNames(names).forEach((key, at) => this.#columns.set(key, names[at]));
    }
    for (const { key } of cells) if (!this.#columns.has(key)) this.#columns.set(key, key);
  }

  /** Gives a column to each key of the jobs that are held. Under a horizon, some records may have gone already. */
  expectHeld(): void {
    const { held, table, runs, feed } = this.#results;
    const values = this.#values;
    const met = new Set<string[]>();
    if (!feed.settings.horizon) values.rememberLayouts();
    for (const rows of [table.rows(), runs?.inOrder ?? []]) {
      for (let at = 0; at < rows.length; at++) {
        if (held.records.lengthOf(rows[at]) === 0) continue;
        const keys = values.find(rows[at]) ? values.keys : undefined;
        if (keys && met.has(keys)) continue;
        if (keys) met.add(keys);
        this.expect(cellsOf(this.#results, rows[at]));
      }
    }
  }

  /** Throws `FeedError` if the job has a value for which there is no column. */
  add(own: OwnCell[], cells: Cell[] = []): void {
    if (this.#waiting === undefined) return this.#write([own, cells]);
    if (cells.length > 0) this.expect(cells);
    if (this.#waiting.push([own, cells]) === MOST_WAITING) this.writeHeader();
  }

  /** Writes the header and the rows that wait for it, unless that has been done. */
  writeHeader(): void {
    const waiting = this.#waiting;
    if (waiting === undefined) return;
    const { table } = this.#results.feed.stats;
    const own = this.#ownColumns;
    this.#waiting = undefined;
    this.#separator = table?.separator ?? ",";
    this.#separatorByte = this.#separator.charCodeAt(0);
    this.#decimalMark = table?.decimalMark() ?? ".";
    this.#lineEnd = table?.lineEnd ?? "\n";
    const taken = new Set([...own, ...this.#columns.values()]);
    const apart = (name: string): string =>
      taken.has(`job.${name}`) ? apart(`job.${name}`) : `job.${name}`;
    const names = [...this.#columns.values()].map((name) =>
      own.includes(name) ? apart(name) : name
    );
    if (table?.needsByteOrderMark()) this.#output.writeText("\ufeff");
    this.#writeLine([...own, ...names].map((text) => this.#field({ text, form: "bare" })));
    for (const row of waiting) this.#write(row);
  }

  /** Adds a held job by the tuned path, after its run if it has one, and other cells of our own. Returns false if `add` must. */
  addQuickly(row: number, own: OwnCell[], place?: Place): boolean {
    const output = this.#output;
    const { length } = output;
    let isDone = this.hasHeader && (place === undefined || this.#writeRun(row, place));
    for (const cell of own) output.writeText(this.#ownField(cell) + this.#separator);
    isDone &&= this.#writeValues(row);
    if (!isDone) output.length = length;
    return isDone;
  }

  #writeValues(row: number): boolean {
    const output = this.#output;
    const values = this.#values;
    const order = values.find(row)
      ? this.#orders.get(values.keys) ?? this.#orderOf(values.keys)
      : [];
    if (order.length === 0) return false;
    const hasPoints = this.#decimalMark === ".";
    const room = values.room + order.length;
    output.reserve(room);
    let at = output.length;
    for (let column = 0; column < order.length; column++) {
      const index = order[column];
      const hasValue = index >= 0 && values.hasValue(index);
      let end = hasValue ? values.copyPlain(index, output, at, hasPoints) : at;
      if (end < 0) {
        output.length = at;
        output.writeText(this.#field(values.cell(index)));
        output.reserve(room);
        end = output.length;
      }
      output.view.setUint8(end, this.#separatorByte);
      at = end + 1;
    }
    output.length = at - 1;
    if (this.#lineEnd !== "\n") output.push(CR);
    output.push(LF);
    return true;
  }

  /** It is empty if some key has no column. */
  #orderOf(keys: string[]): number[] {
    const columns = keys.every((key) => this.#columns.has(key)) ? this.#columns.keys() : [];
    const order = Array.from(columns, (key) => keys.indexOf(key));
    this.#orders.set(keys, order);
    return order;
  }

  #writeRun(row: number, place: Place): boolean {
    const { timeline, fleet } = this.#results;
    if (this.#times?.timeline !== timeline) this.#times = new StepTimes(timeline, "sheet");
    const end = place.start + stepsOf(this.#results, row, place);
    if (place.exactStart || !this.#writeTime(place.start) || !this.#writeTime(end)) return false;
    const output = this.#output;
    if (fleet.names.length > 0) {
      output.writeText(this.#field({ text: fleet.names[place.machine - 1], form: "bare" }));
    } else output.length = writeInteger(output.view, output.length, place.machine);
    output.push(this.#separatorByte);
    return true;
  }

  #writeTime(step: number): boolean {
    const output = this.#output;
    output.reserve(TIME_ROOM);
    const at = this.#times!.write(output.view, output.length, step);
    if (at < 0 || (this.#decimalMark !== "." && this.#results.timeline.places > 0)) return false;
    output.length = at;
    output.push(this.#separatorByte);
    return true;
  }

  /** A time as a spreadsheet reads it, for `add`. */
  time(time: Decimal): string {
    const { timeline } = this.#results;
    if (!timeline.timestamps) return timeline.format(time);
    const [, date, clock, fraction = "", offset] = /^(.*)T([\d:]+)(\.\d+)?(.*)/.exec(
      timeline.format(time),
    )!;
    const needsOffset = timeline.zone &&
      (offset === "Z" || timeline.zone.isRepeated(timeline.secondsAt(time)));
    return `${date} ${clock}${/[1-9]/.test(fraction) ? fraction : ""}${needsOffset ? offset : ""}`;
  }

  #write([own, cells]: Row): void {
    const byKey = new Map(cells.map((cell) => [cell.key, cell]));
    const stranger = cells.find(({ key, text }) => text !== undefined && !this.#columns.has(key));
    if (stranger) throw this.#results.feed.reporter.explainWholeFeed(lateKeyFault(stranger.key));
    this.#writeLine([
      ...own.map((cell) => this.#ownField(cell)),
      ...Array.from(
        this.#columns.keys(),
        (key) => byKey.has(key) ? this.#field(byKey.get(key)!) : "",
      ),
    ]);
  }

  #writeLine(fields: string[]): void {
    if (fields.length > 0) this.#output.writeText(fields.join(this.#separator) + this.#lineEnd);
  }

  #ownField(cell: OwnCell): string {
    if (typeof cell === "object") return this.#field(cell);
    return cell === "null" ? "" : this.#field({ text: cell.replaceAll('"', ""), form: "number" });
  }

  #field({ text, form }: Omit<Cell, "key">): string {
    if (text === undefined) return "";
    const isNumber = NUMBER.test(text);
    if (form === "number") text = text.replace(".", this.#decimalMark);
    else if (!isNumber && FORMULA.test(text)) text = `'${text}`;
    text = text.replace(INNER_FORMULA, (mark) => mark[0] === this.#separator ? mark : `${mark}'`);
    // Quotes keep padding, and tell our own reader of text that looks like a number or like no value.
    const needsQuotes = /["\r\n]|^\s|\s$|[,;\t|]\s*[=+@-]/.test(text) ||
      text.includes(this.#separator) ||
      (form === "text" && (isNumber || text === ""));
    return needsQuotes ? `"${text.replaceAll('"', '""')}"` : text;
  }
}

function lateKeyFault(key: string): Fault {
  return fatalFault(
    `the key ${
      show(key)
    } first appears after the CSV header has gone out, so its values have no column`,
    message`Give the first records every key, if only as null, or leave out {csv}.`,
  );
}
