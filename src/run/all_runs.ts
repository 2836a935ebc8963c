// Adds to a solver's timetable the runs of late jobs: those that are running, and under `finishLate` all
// others, in the time that is left.

import { indexes, keepWhere, NONE } from "../base/collections/columns.ts";
import { Fault } from "../base/errors/fault.ts";
import { message } from "../base/errors/message.ts";
import { counted, firstFew } from "../base/text/numbers.ts";
import { FAR } from "../core/job_table.ts";
import { Plan } from "../jobs/plan.ts";
import { type Booking, FreeTime } from "../machines/free_time.ts";
import { machinesOf } from "../machines/machine_calendars.ts";
import { nameOf } from "../output/cells.ts";
import type { Jobs } from "../output/results.ts";
import type { Timetable } from "../solve/solver.ts";

/** In the plan that it returns, every job with a place counts as on time. Throws `Fault`. */
export function allRuns(jobs: Jobs, timetable: Timetable, lateRows: number[]): Plan {
  const { table, calendars, oldRuns, places, timeline, feed } = jobs;
  const free = new FreeTime((machine) => calendars.ticksOf(machine));
  const count = feed.stats.jobs;
  const runs = Object.assign(new Plan(count), {
    end: new Float64Array(count),
    late: new Uint8Array(count),
  });
  const add = (row: number, { from, to, machine }: Booking, isLate: boolean) => {
    runs.place(row, from, machine);
    runs.end[row] = to + timeline.stages - 1;
    runs.late[row] = Number(isLate);
  };
  const keep = (row: number, booking: Booking, isLate: boolean) => {
    if (feed.settings.finishLate) free.book(booking);
    add(row, booking, isLate);
  };
  for (let row = timetable.next(); row !== NONE; row = timetable.next()) {
    const { start, machine } = places?.truePlace(timetable) ?? timetable;
    keep(row, { from: start, to: timetable.end ?? start + table.lengthOf(row), machine }, false);
  }
  const isRunning = (row: number) => oldRuns.get(row)?.isRunning;
  for (const row of lateRows.filter(isRunning)) keep(row, oldRuns.get(row)!.booking!, true);

  const densityOf = (row: number) => table.weight[row] / table.lengthOf(row);
  const waiting = feed.settings.finishLate ? lateRows.filter((row) => !isRunning(row)) : [];
  const all = machinesOf(calendars.groups(), count);
  const impossible = [];
  for (const row of waiting.sort((a, b) => densityOf(b) - densityOf(a) || a - b)) {
    const booking = free.bookEarliest({
      release: places ? table.optional.firstSlot![row] : table.release[row],
      deadline: FAR - 1,
      length: table.lengthOf(row),
      machines: jobs.fleet.choices[table.choiceOf(row)] ?? all,
    });
    if (booking) add(row, booking, true);
    else impossible.push(row);
  }
  if (impossible.length > 0) {
    const names = firstFew(impossible, (row) => nameOf(jobs, row));
    const problem = `no working time can ever hold ${
      counted(impossible.length, "late job")
    }: ${names}`;
    feed.reporter.warn(
      new Fault(
        problem,
        message`Add overtime, or let jobs stop and go on with {length} and {pause}.`,
      ),
    );
  }
  runs.list(table, keepWhere(indexes(count), (row) => runs.isOnTime(row)));
  return runs;
}
