// The NDJSON outputs: the schedule, the bare records and the summary.

import { CLOSE_OBJECT, LF } from "../core/ascii.ts";
import type { ByteBuffer } from "../core/byte_buffer.ts";
import { formatDecimal } from "../core/decimal.ts";
import type { Place } from "../solve/solver.ts";
import { Literal, writeInteger } from "./digits.ts";
import { membersOf, type Results, slotsOf, startOf, type View } from "./results.ts";
import { SlotTimes } from "./slot_times.ts";

const START = new Literal('{"start":'), END = new Literal(',"end":');
const MACHINE = new Literal(',"machine":'), JOB = new Literal(',"job":');
/** The bytes to reserve for the part of a schedule line that comes before its record. */
const HEAD_ROOM = 192;

/** One line for each placed job. It makes no string, which would cost more than all the rest. */
export class ScheduleLines implements View {
  readonly #results: Results;
  readonly #output: ByteBuffer;
  #times: SlotTimes | undefined;

  constructor(results: Results, output: ByteBuffer) {
    this.#results = results;
    this.#output = output;
  }

  placed(row: number, place: Place): void {
    const output = this.#output, records = this.#results.held;
    const slots = slotsOf(this.#results, row);
    if (place.exactStart || !this.#writeTimesQuickly(place.slot, slots)) {
      this.#writeTimes(place, slots);
    }
    output.reserve(HEAD_ROOM + records.roomFor(row));
    const { view } = output;
    let at = writeInteger(view, MACHINE.write(view, output.length), place.machine);
    at = records.copyTo(row, view, JOB.write(view, at));
    view.setUint8(at, CLOSE_OBJECT);
    view.setUint8(at + 1, LF);
    output.length = at + 2;
  }

  #writeTimesQuickly(slot: number, slots: number): boolean {
    const output = this.#output, { grid } = this.#results;
    if (this.#times?.grid !== grid) this.#times = new SlotTimes(grid);
    const times = this.#times;
    output.reserve(HEAD_ROOM);
    const { view } = output;
    let at = times.write(view, START.write(view, output.length), slot);
    if (at >= 0) at = times.write(view, END.write(view, at), slot + slots);
    if (at >= 0) output.length = at;
    return at >= 0;
  }

  #writeTimes(place: Place, slots: number): void {
    const { grid } = this.#results, quote = grid.timestamps ? '"' : "";
    const start = startOf(place, grid), end = grid.endOf(start, slots);
    const [from, to] = [start, end].map((time) => quote + grid.format(time) + quote);
    this.#output.writeText(`{"start":${from},"end":${to}`);
  }
}

/** The bare record of each accepted job, or of each late one. */
export function recordLines(
  verdict: "accepted" | "late",
  results: Results,
  output: ByteBuffer,
): View {
  const records = results.held;
  return {
    [verdict](row: number) {
      output.reserve(records.roomFor(row) + 1);
      const at = records.copyTo(row, output.view, output.length);
      output.view.setUint8(at, LF);
      output.length = at + 1;
    },
  };
}

export function summaryLines(results: Results, output: ByteBuffer): View {
  return {
    ended() {
      for (const tally of results.summaries()) {
        const members = Object.entries(membersOf(tally, formatDecimal));
        output.writeText(
          `{${
            members.map(([key, value]) => `"${key}":${key === "policy" ? `"${value}"` : value}`)
          }}\n`,
        );
      }
    },
  };
}
