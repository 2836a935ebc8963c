// The last stage: jobs that can all be on time in, and their places out.

import { NONE } from "../base/collections/columns.ts";
import { FAR, JobTable } from "./job_table.ts";
import { JobNumbers, type OptionsFor } from "./options.ts";
import { farInOrder, SlotTimetable } from "./slot_timetable.ts";

/**
 * A slot and a machine for each job, in time order: the job that is due first runs first. If the jobs
 * cannot all be on time, it throws a `RangeError` before it gives any.
 *
 * @example
 * ```ts
 * import { timetable } from "@punctual/schedule/core";
 * import assert from "node:assert/strict";
 *
 * const [first] = timetable([{ deadline: 9, weight: 1 }, { deadline: 1, weight: 1 }]);
 * assert.deepEqual(first, { start: 0, end: 1, machine: 1, job: { deadline: 1, weight: 1 } });
 * ```
 */
export function* timetable<Job>(
  jobs: Iterable<Job>,
  ...[options]: OptionsFor<Job>
): Generator<{ start: number; end: number; machine: number; job: Job }, void, undefined> {
  const numbers = new JobNumbers<Job>(options);
  const byRow = Array.from(jobs);
  const table = new JobTable();
  const farDeadlines = new Map<number, bigint>();
  for (const job of byRow) {
    const deadline = numbers.deadline(job, table.size + 1);
    const row = table.add(numbers.release(job, table.size + 1), Math.min(FAR, deadline), 0);
    if (deadline >= FAR) farDeadlines.set(row, BigInt(deadline));
  }
  const places = new SlotTimetable(
    table,
    table.rows(),
    numbers.machines,
    0,
    farInOrder(table, farDeadlines),
  );
  for (let row = places.next(); row !== NONE; row = places.next()) {
    if (places.start < table.deadline[row]) continue;
    throw new RangeError(
      `job ${row + 1} cannot be on time with the others: pass what \`select\` gave`,
    );
  }
  places.rewind();
  for (let row = places.next(); row !== NONE; row = places.next()) {
    yield { start: places.start, end: places.start + 1, machine: places.machine, job: byRow[row] };
  }
}
