// Holds the lines of a schedule, in columns, and checks what each can show by itself.

import { compare, type Decimal, subtract, times } from "../base/decimal.ts";
import { show } from "../base/text/escape.ts";
import { amountIn, Claim, fieldsOf } from "./claims.ts";
import { DecimalColumn } from "./decimal_column.ts";
import type { MachineTime } from "./machine_time.ts";
import { RecordNumbers } from "./record_numbers.ts";

const KEYS = ["start", "end", "machine", "job"];

/** A line of the schedule. In a flow shop, it is the job's first stage: the others follow and cannot collide. */
export interface Run {
  readonly claim: Claim;
  readonly start: Decimal;
  readonly end: Decimal;
  readonly machine: number;
}

/** Runs are numbered from 0, in the order of their lines. */
export class ScheduleLines {
  readonly records: RecordNumbers = new RecordNumbers();
  /** By a record's number: its runs. Most have one. */
  readonly byRecord: (number | number[])[] = [];
  #source = "";
  readonly #lines: number[] = [];
  readonly #machines: number[] = [];
  readonly #times = { start: new DecimalColumn(), end: new DecimalColumn() };
  /** The runs whose times are timestamps or durations, and not bare numbers. */
  readonly #inSeconds = { start: [] as boolean[], end: [] as boolean[] };

  get size(): number {
    return this.#lines.length;
  }

  /** Throws `FeedError`. */
  add(claim: Claim, text: string): void {
    const run = this.size;
    const fields = fieldsOf(claim, text, KEYS);
    for (const key of ["start", "end"] as const) {
      const { value, inSeconds } = amountIn(claim, fields, key);
      this.#times[key].set(run, value);
      if (inSeconds) this.#inSeconds[key][run] = true;
    }
    const machine = fields.machine as number;
    if (!Number.isInteger(machine) || machine < 1) {
      throw claim.flaw(`there is no machine ${show(machine)}: they count from 1`);
    }
    this.#source = claim.source;
    this.#lines.push(claim.line);
    this.#machines.push(machine);

    const record = this.records.add(fields.job);
    const earlier = this.byRecord[record];
    if (Array.isArray(earlier)) earlier.push(run);
    else this.byRecord[record] = earlier === undefined ? run : [earlier, run];
  }

  /** Once the feed has shown what its times count: turns those of the runs into counted time. Throws `FeedError`. */
  countIn(time: MachineTime): void {
    const { timeline, isOnGrid } = time;
    const laterStages = times(timeline.step, timeline.stages - 1);
    const timeOf = (key: "start" | "end", run: number) =>
      timeline.own({
        value: this.#times[key].get(run),
        inSeconds: this.#inSeconds[key][run] ?? false,
      });
    for (let run = 0; run < this.size; run++) {
      const start = timeOf("start", run);
      const end = timeOf("end", run);
      const machine = this.#machines[run];
      if (isOnGrid && !timeline.beginsStep(start)) {
        throw this.run(run).claim.flaw("the job does not begin with a slot");
      }
      const machines = time.machinesFor(start, end);
      if (machine > machines) {
        throw this.run(run).claim.flaw(
          machines > 0
            ? `there is no machine ${machine}, only ${machines}`
            : "the job runs while no machine works",
        );
      }
      this.#times.start.set(run, time.counted(start));
      this.#times.end.set(run, subtract(time.counted(end), laterStages));
    }
  }

  run(run: number): Run {
    return {
      claim: new Claim(this.#source, this.#lines[run]),
      start: this.#times.start.get(run),
      end: this.#times.end.get(run),
      machine: this.#machines[run],
    };
  }

  *byMachineAndStart(): Generator<Run> {
    const machines = this.#machines;
    const { start } = this.#times;
    const order = Array.from(machines.keys())
      .sort((a, b) => machines[a] - machines[b] || compare(start.get(a), start.get(b)));
    for (const run of order) yield this.run(run);
  }
}
