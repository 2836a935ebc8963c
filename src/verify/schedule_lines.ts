// Holds the lines of a schedule, in columns, and checks what each can show by itself.

import { compare, type Decimal, subtract, times } from "../base/decimal.ts";
import type { PlanLine } from "../jobs/earlier_plan.ts";
import { amountIn, Claim, fieldsOf } from "./claims.ts";
import type { FleetTime } from "./fleet_time.ts";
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
  /** Its machine's, in which its times are counted. */
  readonly time: MachineTime;
  /** It claims no more than that the job is done. */
  readonly isLate: boolean;
}

/** Runs are numbered from 0, in the order of their lines. */
export class ScheduleLines {
  readonly records: RecordNumbers = new RecordNumbers();
  /** By a record's number: its runs. Most have one. */
  readonly byRecord: (number | number[])[] = [];
  #source = "";
  readonly #lines: number[] = [];
  /** As the lines name them, and after `countIn` as numbers. */
  readonly #machines: unknown[] = [];
  readonly #late = new Set<number>();
  #time!: FleetTime;
  readonly #times = { start: new DecimalColumn(), end: new DecimalColumn() };
  /** The runs whose times are timestamps or durations, and not bare numbers. */
  readonly #inSeconds = { start: [] as boolean[], end: [] as boolean[] };

  get size(): number {
    return this.#lines.length;
  }

  get lateCount(): number {
    return this.#late.size;
  }

  isLate(run: number): boolean {
    return this.#late.has(run);
  }

  /** Adds a line of JSON. Throws `FeedError`. */
  addText(claim: Claim, text: string): void {
    const fields = fieldsOf(claim, text, KEYS);
    const [start, end] = [amountIn(claim, fields, "start"), amountIn(claim, fields, "end")];
    this.add(claim, {
      start,
      end,
      machine: fields.machine as string,
      isLate: fields.late === true,
      job: fields.job,
    });
  }

  add(claim: Claim, line: Pick<PlanLine, "start" | "end" | "machine" | "isLate" | "job">): void {
    const run = this.size;
    for (const key of ["start", "end"] as const) {
      this.#times[key].set(run, line[key].value);
      if (line[key].inSeconds) this.#inSeconds[key][run] = true;
    }
    if (line.isLate) this.#late.add(run);
    this.#source = claim.source;
    this.#lines.push(claim.line);
    this.#machines.push(line.machine);

    const record = this.records.add(line.job);
    const earlier = this.byRecord[record];
    if (Array.isArray(earlier)) earlier.push(run);
    else this.byRecord[record] = earlier === undefined ? run : [earlier, run];
  }

  /** Once the feed has shown what its times count: turns those of the runs into counted time. Throws `FeedError`. */
  countIn(fleetTime: FleetTime): void {
    const { timeline, isOnGrid } = fleetTime.of(1);
    this.#time = fleetTime;
    const laterStages = times(timeline.step, timeline.stages - 1);
    const timeOf = (key: "start" | "end", run: number) =>
      timeline.own({
        value: this.#times[key].get(run),
        inSeconds: this.#inSeconds[key][run] ?? false,
      });
    for (let run = 0; run < this.size; run++) {
      const start = timeOf("start", run);
      const end = timeOf("end", run);
      const claim = new Claim(this.#source, this.#lines[run]);
      const machine = fleetTime.machineOf(claim, this.#machines[run]);
      const time = fleetTime.of(machine);
      if (isOnGrid && !timeline.beginsStep(start)) {
        throw claim.flaw("the job does not begin with a slot");
      }
      if (!time.allows(start, end)) {
        throw claim.flaw(
          `the job runs while ${fleetTime.calendars.fleet.labelOf(machine)} does not work`,
        );
      }
      this.#machines[run] = machine;
      this.#times.start.set(run, time.counted(start));
      this.#times.end.set(run, subtract(time.counted(end), laterStages));
    }
  }

  run(run: number): Run {
    const machine = this.#machines[run] as number;
    return {
      claim: new Claim(this.#source, this.#lines[run]),
      start: this.#times.start.get(run),
      end: this.#times.end.get(run),
      machine,
      time: this.#time.of(machine),
      isLate: this.#late.has(run),
    };
  }

  *byMachineAndStart(): Generator<Run> {
    const machines = this.#machines as number[];
    const { start } = this.#times;
    const order = Array.from(machines.keys())
      .sort((a, b) => machines[a] - machines[b] || compare(start.get(a), start.get(b)));
    for (const run of order) yield this.run(run);
  }
}
