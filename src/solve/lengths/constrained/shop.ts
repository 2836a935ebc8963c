// Puts a calendar and required jobs in terms that the search and the bounds already know. Each time that
// a machine stops becomes a block: a job with no slack. Blocks and required jobs get a weight so great
// that the best timetable has them all, and it counts for nothing in the end.

import { countWhile, indexes, NONE } from "../../../base/collections/columns.ts";
import { sortRows } from "../../../base/collections/sort_rows.ts";
import type { Span } from "../../../jobs/calendar/calendar.ts";
import { FeedTable } from "../../../jobs/feed_table.ts";
import { Plan } from "../../../jobs/plan.ts";
import { Component } from "../component.ts";

interface Entry {
  readonly release: number;
  readonly deadline: number;
  readonly length: number;
  /** A job's row, or NONE for a block. */
  readonly row: number;
  /** A block's machine, or 0. */
  readonly closes: number;
}

export class Shop {
  readonly component: Component;
  /** The component's jobs by their own numbers, with the weights that the search sees. */
  readonly table: FeedTable = new FeedTable();
  /** For each of them, its row in the feed's table. Blocks have NONE. */
  readonly rows: Int32Array;
  /** The jobs that are no blocks. */
  readonly required: Int32Array;
  readonly optional: Int32Array;
  readonly #spans: Span<number>[];

  /** `rows` are in release order, and `spans` cover their windows. */
  constructor(feed: FeedTable, rows: Int32Array, spans: Span<number>[]) {
    const machines = Math.min(
      rows.length,
      spans.reduce((most, span) => Math.max(most, span.machines), 0),
    );
    const jobs = Array.from(rows, (row): Entry => ({
      release: feed.release[row],
      deadline: feed.deadline[row],
      length: feed.lengthOf(row),
      row,
      closes: 0,
    }));
    const entries = [...blocksIn(spans, machines), ...jobs].sort((a, b) => a.release - b.release);
    const greatWeight = greatWeightFor(feed, rows.filter((row) => !feed.isRequired(row)));
    for (const { release, deadline, length, row } of entries) {
      const isOptional = row !== NONE && !feed.isRequired(row);
      this.table.add(release, deadline, isOptional ? feed.weight[row] : greatWeight(length));
    }
    this.table.optional.length = Float64Array.from(entries, ({ length }) => length);
    this.rows = Int32Array.from(entries, ({ row }) => row);
    const all = indexes(entries.length);
    const own = all.filter((job) => this.rows[job] !== NONE);
    this.required = own.filter((job) => feed.isRequired(this.rows[job]));
    this.optional = own.filter((job) => !feed.isRequired(this.rows[job]));
    this.component = new Component(
      this.table,
      all,
      machines,
      Int32Array.from(entries, ({ closes }) => closes),
    );
    this.#spans = spans;
  }

  /** A plan with the blocks on their machines, and nothing else. */
  emptyPlan(): Plan {
    const { count, closes, release } = this.component;
    const plan = new Plan(count);
    closes!.forEach((machine, job) => machine > 0 && plan.place(job, release[job], machine));
    return plan;
  }

  /**
   * The same starts, on machines that work at those times. The search may have moved a block to another
   * machine, though only the highest ones stop. Undefined if no such way is found.
   */
  renumbered(plan: Plan): Plan | undefined {
    const { closes, length, machines, origin } = this.component;
    const isInPlace = (machine: number, job: number) =>
      machine === 0 || (plan.isOnTime(job) && plan.machine[job] === machine);
    if (closes!.every(isInPlace)) return plan;
    const result = this.emptyPlan();
    const free = new Float64Array(machines + 1);
    const jobs = indexes(closes!.length).filter((job) => closes![job] === 0 && plan.isOnTime(job));
    for (const job of sortRows(jobs, plan.start)) {
      const start = plan.start[job];
      let machine = Math.min(
        machines,
        this.#fewestMachines(origin + start, origin + start + length[job]),
      );
      while (machine > 0 && free[machine] > start) machine--;
      if (machine === 0) return undefined;
      result.place(job, start, machine);
      free[machine] = start + length[job];
    }
    return result;
  }

  #fewestMachines(start: number, end: number): number {
    const spans = this.#spans;
    return spans.slice(
      countWhile(spans, ({ to }) => to <= start),
      countWhile(spans, ({ from }) => from < end),
    )
      .reduce((fewest, span) => Math.min(fewest, span.machines), Infinity);
  }
}

function blocksIn(spans: Span<number>[], machines: number): Entry[] {
  const blocks: Entry[] = [];
  for (let machine = 1; machine <= machines; machine++) {
    for (const [at, { from, to, machines: working }] of spans.entries()) {
      if (working >= machine) continue;
      const release = spans[at - 1]?.machines < machine ? blocks.pop()!.release : from;
      blocks.push({ release, deadline: to, length: to - release, row: NONE, closes: machine });
    }
  }
  return blocks;
}

/** For a length, a weight above all of these jobs' together, and denser than any, so that a bound cuts those first. */
function greatWeightFor(table: FeedTable, rows: Int32Array): (length: number) => number {
  const total = rows.reduce((sum, row) => sum + table.weight[row], 0);
  const densest = rows.reduce(
    (most, row) => Math.max(most, table.weight[row] / table.lengthOf(row)),
    0,
  );
  return (length) => {
    const weight = Math.min(Number.MAX_VALUE, Math.max(2 * total, densest * length)) || 1;
    return weight > 1e-6 ? Math.ceil(weight) : weight;
  };
}
