import { type Decimal, placesOf, subtract, ZERO } from "../core/decimal.ts";
import { harmless } from "../model/fault.ts";
import type { Output } from "./output.ts";
import type { Results, View } from "./results.ts";
import { grouped, percent, sentence, shareOnTime } from "./words.ts";

/** Where a table is shown. */
export interface Screen {
  /** Infinity where lines may be as long as they like. */
  readonly columns: number;
  readonly bold: boolean;
}

const GAP = "  ";
/** On a narrow screen the ends are left out, to keep this much of each record. */
const LEAST_RECORD = 24;
const ZERO_WIDTH = /[\p{Mn}\p{Me}\p{Cf}]/u;
const DOUBLE_WIDTH =
  /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff00-\uff60\uffe0-\uffe6\u{20000}-\u{3ffff}\p{Emoji_Presentation}]/u;

const decoder = new TextDecoder();

/** The timetable in columns, for a person. */
export class ScheduleTable implements View {
  readonly #results: Results;
  readonly #output: Output;
  readonly #screen: Screen;
  #places = 0;
  /** Undefined until the header is written. */
  #widths: number[] | undefined;
  #showsEnd = true;

  constructor(results: Results, output: Output, screen: Screen) {
    this.#results = results;
    this.#output = output;
    this.#screen = screen;
  }

  placed(row: number, slot: number, machine: number): void {
    const { grid, held } = this.#results;
    this.#widths ??= this.#begin(slot);
    const start = this.#results.startOf(row, slot), end = grid.endOf(start);
    const cells = [
      this.#time(start),
      this.#time(end),
      String(machine),
      grouped(held.table.weight[row]),
    ];
    const record = held.records.bytesOf(row).subarray(0, 4 * this.#screen.columns);
    this.#output.writeText(`${this.#line(cells, harmless(decoder.decode(record)))}\n`);
  }

  ended(): void {
    const text = wrapped(sentence(this.#results.tally()), this.#screen.columns);
    this.#output.writeText(`${this.#widths ? "\n" : ""}${text}\n`);
  }

  /** Sizes the columns for the jobs held, which are all of them unless there is a horizon. */
  #begin(first: number): number[] {
    const results = this.#results, { grid, held: { table }, settings } = results;
    let lastRelease = first, weightWidth = 0;
    this.#places = grid.places;
    for (const row of table.rows()) {
      lastRelease = Math.max(lastRelease, table.release[row]);
      weightWidth = Math.max(weightWidth, grouped(table.weight[row]).length);
      if (settings.continuous) {
        this.#places = Math.max(this.#places, placesOf(results.startOf(row, 0)));
      }
    }
    const last = lastRelease + Math.ceil(table.held / settings.machines) + grid.stages;
    const timeWidth = Math.max(
      ...[first, last].map((slot) => this.#time(grid.timeAt(slot)).length),
    );
    const header = ["start", "end", "machine", "weight"];
    const needs = [
      timeWidth,
      timeWidth,
      String(Math.min(table.held, settings.machines)).length,
      weightWidth,
    ];
    const widths = this.#widths = header.map((name, column) =>
      Math.max(name.length, needs[column])
    );
    this.#showsEnd =
      widths.reduce((sum, width) => sum + width + GAP.length, LEAST_RECORD) <= this.#screen.columns;
    this.#output.writeText(`${heading(this.#line(header, "job"), this.#screen)}\n`);
    return widths;
  }

  #line(cells: string[], record: string): string {
    const widths = this.#widths!;
    const padded = cells.map((cell, column) =>
      cell.padStart(widths[column] = Math.max(widths[column], cell.length))
    );
    if (!this.#showsEnd) padded.splice(1, 1);
    const figures = padded.join(GAP) + GAP;
    return (figures + fitted(record, this.#screen.columns - figures.length)).trimEnd();
  }

  #time(time: Decimal): string {
    return this.#results.grid.format(time, this.#places);
  }
}

/** What each further machine adds, for a person. */
export function capacityTable(results: Results, output: Output, screen: Screen): View {
  return {
    ended() {
      const tallies = results.capacity();
      const rows = tallies.map((tally, index) => {
        const before = tallies[index - 1], share = shareOnTime(tally);
        return [
          grouped(index + 1),
          grouped(tally.accepted),
          grouped(tally.late),
          grouped(tally.acceptedWeight),
          percent(share),
          `+${grouped(subtract(tally.acceptedWeight, before?.acceptedWeight ?? ZERO))}`,
        ];
      });
      rows.unshift(["machines", "accepted", "late", "weight", "on time", "adds"]);
      const widths = rows[0].map((_, column) =>
        rows.reduce((most, row) => Math.max(most, row[column].length), 0)
      );
      const isNarrow =
        widths.reduce((sum, width) => sum + width + GAP.length, -GAP.length) > screen.columns;
      const lines = rows.map((row) =>
        row.map((cell, column) => cell.padStart(widths[column]))
          .filter((_, column) => !isNarrow || column === 0 || column > 3).join(GAP)
      );
      lines[0] = heading(lines[0], screen);
      output.writeText(`${lines.join("\n")}\n`);
    },
  };
}

function heading(line: string, screen: Screen): string {
  return screen.bold ? `\x1b[1m${line}\x1b[22m` : line;
}

/** `text`, cut to so many columns of a terminal. */
function fitted(text: string, columns: number): string {
  if (2 * text.length <= columns) return text;
  let used = 0, kept = "";
  for (const character of text) {
    used += ZERO_WIDTH.test(character) ? 0 : DOUBLE_WIDTH.test(character) ? 2 : 1;
    if (used > columns) return columns > 0 ? `${kept}…` : "";
    if (used < columns) kept += character;
  }
  return text;
}

function wrapped(text: string, columns: number): string {
  if (text.length <= columns) return text;
  return text.replace(new RegExp(`(.{1,${columns}})(?: |$)`, "g"), "$1\n").trimEnd();
}
