// Says why the required jobs cannot all be on time: one could not be even by itself, or on the grid
// some span has too few places for those that can run nowhere else.

import { NONE } from "../base/collections/columns.ts";
import { fatalFault, type Fault } from "../base/errors/fault.ts";
import { type Message, message } from "../base/errors/message.ts";
import { counted, firstFew, grouped } from "../base/text/numbers.ts";
import type { FeedTable } from "../jobs/feed_table.ts";
import { requiredFault } from "../jobs/settings.ts";
import { nameOf } from "../output/cells.ts";
import { reasonsOf } from "../output/prices.ts";
import type { Jobs } from "../output/results.ts";
import { SlotTimetable } from "../core/slot_timetable.ts";

/** For a required job that would be late even if it had every machine to itself. */
export function hopelessFault(jobs: Jobs, row: number): Fault {
  const [cause, wayOut] = causeOf(jobs, row);
  return fatalFault(
    message`the required job ${nameOf(jobs, row)} cannot be on time: ${cause}`,
    message`${wayOut}, or leave it out of {required}.`,
  );
}

function causeOf(jobs: Jobs, row: number): [cause: Message, wayOut: Message] {
  const { table, timeline, feed: { settings } } = jobs;
  const later = "Give it a later deadline";
  if (settings.length === undefined) {
    return table.deadline[row] === 0
      ? ["it is due before the first slot in which a machine works has ended", later]
      : [
        `no whole slot in which ${
          settings.on ? "one of its machines" : "a machine"
        } works lies between its release and its deadline`,
        later,
      ];
  }
  if (jobs.oldRuns.get(row)?.isRunning) {
    return ["it is running, and will end after its deadline", later];
  }
  if (table.deadline[row] <= timeline.stepBy(timeline.opening)) {
    return [message`its deadline has passed when work begins, at {start}`, later];
  }
  if (!table.fits(row)) return ["it takes longer than the time that it has until it is due", later];
  if (reasonsOf(jobs)(row) === "crowded") {
    return ["running jobs hold its machines for too long", later];
  }
  return settings.workingTime!.pauses
    ? ["the machines do not work for long enough before it is due", `${later}, add overtime`]
    : [
      "no shift before it is due is long enough",
      message`Let it stop and go on with {pause}, add overtime`,
    ];
}

/** The solver has just turned the required job `row` away. It still holds the others. */
export function overfullFault(jobs: Jobs, row: number): Fault {
  const { table, timeline, settings, places } = jobs;
  const time = (slot: number) => timeline.format(timeline.timeAt(slot));
  if (!table.fits(row)) return hopelessFault(jobs, row);
  const rows = overfullRows(table, settings.machines);
  const first = rows.reduce(
    (first, row) => Math.min(first, table.release[row]),
    table.release[rows[0] ?? row],
  );
  const last = rows.reduce(
    (last, row) => Math.max(last, table.deadline[row]),
    table.deadline[rows[0] ?? row],
  );
  const from = time(places?.slotOf(first) ?? first);
  const to = time((places ? places.slotOf(last - 1) + 1 : last) + timeline.stages - 1);
  const room = counted((last - first) * settings.machines, "place");
  if (rows.length === 0) {
    // Under a horizon, the jobs that began the crush may have been printed and forgotten.
    return requiredFault(
      `the required job ${
        nameOf(jobs, row)
      } cannot be on time: from ${from} to ${to} it has ${room}, but other required jobs need them all`,
    );
  }
  return requiredFault(
    `the required jobs cannot all be on time: from ${from} to ${to}, ${
      grouped(rows.length)
    } of them need ${room}: ${firstFew(rows, (row) => nameOf(jobs, row))}`,
  );
}

/**
 * Required jobs that have more work than their windows have places, in input order. Earliest deadline
 * first makes some job late. Before it runs an unbroken row of jobs that are due no later, none of
 * which was released before that row began.
 */
function overfullRows(table: FeedTable, machines: number): number[] {
  const required = table.rows().filter((row) => table.isRequired(row) && table.fits(row));
  const timetable = new SlotTimetable(table, required.slice(), machines);
  const placed: { row: number; start: number }[] = [];
  for (let row = timetable.next(); row !== NONE; row = timetable.next()) {
    placed.push({ row, start: timetable.start });
    if (timetable.start >= table.deadline[row]) break;
  }
  const late = placed.at(-1)!;
  const deadline = table.deadline[late.row];
  if (late.start < deadline) return [];
  let first = table.release[late.row];
  for (let at = placed.length - 1; at >= 0 && placed[at].start >= first; at--) {
    first = Math.min(first, table.release[placed[at].row]);
  }
  return [...required].filter((row) =>
    table.release[row] >= first && table.deadline[row] <= deadline
  );
}
