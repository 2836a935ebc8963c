// Says what the earlier plan means for each job of today's feed: where it was to run, and whether it is running.

import { compare } from "../base/decimal.ts";
import { fatalFault, Fault } from "../base/errors/fault.ts";
import { type Message, message } from "../base/errors/message.ts";
import { show } from "../base/text/escape.ts";
import { counted } from "../base/text/numbers.ts";
import { FAR } from "../core/job_table.ts";
import type { PlanLine } from "../jobs/earlier_plan.ts";
import type { Feed } from "../jobs/feed.ts";
import type { JobIds } from "../jobs/job_ids.ts";
import type { Booking } from "./free_time.ts";
import type { MachineCalendars } from "./machine_calendars.ts";

export interface OldRun {
  readonly line: PlanLine;
  /** Undefined if that machine is gone. */
  readonly machine: number | undefined;
  /** The run from its old start, for the length that it has now. Undefined if its machine does not allow that. */
  booking: Booking | undefined;
  isRunning: boolean;
  /** It was late, so that changing it costs nothing. */
  readonly bindsNothing: boolean;
}

/** By the jobs' rows. Throws `Fault`. */
export function oldRunsOf(
  feed: Feed,
  ids: JobIds,
  calendars: MachineCalendars,
): Map<number, OldRun> {
  const { timeline, table } = feed;
  const lines = feed.settings.earlier!.lines!;
  const now = timeline.stepFrom(timeline.opening);
  const runs = new Map<number, OldRun>();
  for (const [row, line] of linesByRow(lines, ids)) {
    const machine = calendars.fleet.find(line.machine);
    const from = timeline.stepFrom(timeline.own(line.start));
    const booking = machine === undefined
      ? undefined
      : bookingFrom(from, table.lengthOf(row), machine, now, calendars);
    runs.set(row, {
      line,
      machine,
      booking,
      isRunning: booking !== undefined && from < now,
      bindsNothing: line.isLate,
    });
  }
  keepOnePerMachine([...runs.values()], feed);

  const again = [...runs.values()].filter(({ line, machine, isRunning }) =>
    !isRunning && !line.isLate &&
    (machine === undefined || compare(timeline.own(line.start), timeline.opening) < 0)
  );
  if (again.length > 0) {
    feed.warn(
      message`planning ${
        counted(again.length, "job")
      } again, whole, that should have ended by now or cannot go on: see ${
        again[0].line.source ?? "the earlier plan"
      }:${
        again[0].line.line
      }. Take what is done out of the feed, and give what goes on a greater length.`,
    );
  }
  if (runs.size === 0 && lines.length > 0) {
    feed.warn(
      message`no job of the earlier plan is in the feed, so all count as done. If they are not, check {id}.`,
    );
  }
  return runs;
}

/** The lines whose jobs the feed has. Throws `Fault`. */
export function linesByRow(lines: PlanLine[], ids: JobIds): Map<number, PlanLine> {
  const byRow = new Map<number, PlanLine>();
  for (const line of lines) {
    try {
      const row = ids.find(line.job, line.isRow);
      const other = byRow.get(row!);
      if (other) {
        throw new Fault(
          `line ${other.line} has the same id`,
          message`Take one out, or check {id}.`,
        );
      }
      if (row !== undefined) byRow.set(row, line);
    } catch (error) {
      throw error instanceof Fault ? faultAt(line, error.problem, error.hint) : error;
    }
  }
  return byRow;
}

/** Undefined if that run is over, or if the machine does not work for the rest of it. */
function bookingFrom(
  from: number,
  length: number,
  machine: number,
  now: number,
  calendars: MachineCalendars,
): Booking | undefined {
  const ticks = calendars.ticksOf(machine);
  const first = calendars.pauses ? from : Math.max(from, now);
  const left = from + length - first;
  const rest = length === 0
    ? { from, to: from }
    : left > 0 && ticks.earliestRun(first, calendars.pauses ? FAR - 1 : from + length, left);
  if (!rest || (from < now ? rest.to <= now : rest.from !== from)) return undefined;
  // A job whose machine has not worked since its start has not begun.
  return from < now && calendars.pauses && rest.from >= now
    ? undefined
    : { machine, from, to: rest.to };
}

/** A job cannot have begun while the one before it is overrunning. Throws `Fault` if the plan itself has them at once. */
function keepOnePerMachine(runs: OldRun[], { timeline }: Feed): void {
  const running = new Map<number, PlanLine>();
  for (
    const run of runs.filter(({ isRunning }) => isRunning).sort((a, b) =>
      a.booking!.from - b.booking!.from
    )
  ) {
    const before = running.get(run.machine!);
    if (before === undefined) running.set(run.machine!, run.line);
    else if (compare(timeline.own(before.end), timeline.own(run.line.start)) <= 0) {
      run.isRunning = false;
      run.booking = undefined;
    } else {
      const problem = `the job would be running on ${
        show(run.line.machine)
      } together with that of line ${before.line}`;
      throw faultAt(
        run.line,
        problem,
        "Correct the machine or the start of one, or take its line out.",
      );
    }
  }
}

function faultAt(
  { source = "the earlier plan", line }: PlanLine,
  problem: Message,
  hint: Message,
): Fault {
  return fatalFault(message`${source}:${line}: ${problem}`, hint);
}
