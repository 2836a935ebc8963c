// The NDJSON outputs: the schedule, the bare records and the summary.

import type { ByteBuffer } from "../base/collections/byte_buffer.ts";
import { formatDecimal } from "../base/decimal.ts";
import { CLOSE_OBJECT, LF } from "../base/text/ascii.ts";
import type { Place } from "../solve/solver.ts";
import { Literal, writeInteger } from "./digits.ts";
import { membersOf, type Results, startOf, stepsOf, timeJson, type View } from "./results.ts";
import { StepTimes } from "./step_times.ts";

const START = new Literal('{"start":');
const END = new Literal(',"end":');
const MACHINE = new Literal(',"machine":');
const LATE = new Literal(',"late":true');
const JOB = new Literal(',"job":');
/** The bytes to reserve for the part of a schedule line that comes before its record. */
const HEAD_ROOM = 192;

/** One line for each placed job. It makes no string, which would cost more than all the rest. */
export class ScheduleLines implements View {
  readonly #results: Results;
  readonly #output: ByteBuffer;
  #times: StepTimes | undefined;
  readonly #names: Uint8Array[] = [];

  constructor(results: Results, output: ByteBuffer) {
    this.#results = results;
    this.#output = output;
  }

  placed(row: number, place: Place): void {
    const output = this.#output;
    const { held, timeline, fleet } = this.#results;
    const steps = stepsOf(this.#results, row, place);
    const name = fleet.names.length > 0 ? this.#nameOf(place.machine) : undefined;
    if (this.#times?.timeline !== timeline) this.#times = new StepTimes(timeline);
    const times = this.#times;
    const room = HEAD_ROOM + (name?.length ?? 0) + held.roomFor(row);
    output.reserve(room);
    let { view } = output;
    let at = place.exactStart ? -1 : START.write(view, output.length);
    if (at >= 0) at = times.write(view, at, place.start);
    if (at >= 0) at = times.write(view, END.write(view, at), place.start + steps);
    if (at < 0) {
      this.#writeTimes(place, steps);
      output.reserve(room);
      view = output.view;
      at = output.length;
    }
    at = MACHINE.write(view, at);
    if (name) output.bytes.set(name, at);
    at = name ? at + name.length : writeInteger(view, at, place.machine);
    if (place.isLate) at = LATE.write(view, at);
    at = held.copyTo(row, view, JOB.write(view, at));
    view.setUint8(at, CLOSE_OBJECT);
    view.setUint8(at + 1, LF);
    output.length = at + 2;
  }

  #nameOf(machine: number): Uint8Array {
    this.#names[machine] ??= new TextEncoder().encode(
      JSON.stringify(this.#results.fleet.nameOf(machine)),
    );
    return this.#names[machine];
  }

  #writeTimes(place: Place, steps: number): void {
    const { timeline } = this.#results;
    const start = startOf(place, timeline);
    const end = timeline.after(start, steps);
    const [from, to] = [start, end].map((time) => timeJson(timeline, time));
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

export function writeRecord({ held }: Results, row: number, output: ByteBuffer): void {
  output.reserve(held.roomFor(row));
  output.length = held.copyTo(row, output.view, output.length);
}

export function summaryLines(results: Results, output: ByteBuffer): View {
  return {
    ended() {
      for (const totals of results.summaries()) {
        const members = Object.entries(membersOf(totals, formatDecimal));
        output.writeText(
          `{${
            members.map(([key, value]) => `"${key}":${key === "policy" ? `"${value}"` : value}`)
          }}\n`,
        );
      }
    },
  };
}
