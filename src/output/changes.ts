// What differs between the earlier plan and this one.

import type { ByteBuffer } from "../base/collections/byte_buffer.ts";
import { compare, type Decimal } from "../base/decimal.ts";
import type { Fleet } from "../machines/fleet.ts";
import { writeRecord } from "./lines.ts";
import { type Results, timeJson, type View } from "./results.ts";

/** A run in the feed's own terms. */
export interface TimedRun {
  readonly start: Decimal;
  readonly end: Decimal;
  readonly machine: string | number;
}

export interface Change {
  readonly row: number;
  readonly change: "added" | "moved" | "dropped";
  readonly run: TimedRun | undefined;
  readonly was: TimedRun | undefined;
  readonly isLate: boolean;
}

/** In the order of the new starts, or of the old for a job that is dropped. Known once every job is judged. */
export function changesOf({ runs, oldRuns, timeline, fleet }: Results): Change[] {
  const changes: Change[] = [];
  for (const row of new Set([...runs?.inOrder ?? [], ...oldRuns.keys()])) {
    const old = oldRuns.get(row);
    const run = runs?.isOnTime(row)
      ? {
        start: timeline.timeAt(runs.start[row]),
        end: timeline.timeAt(runs.end![row]),
        machine: fleet.nameOf(runs.machine[row]),
      }
      : undefined;
    const was = old && {
      start: timeline.own(old.line.start),
      end: timeline.own(old.line.end),
      machine: old.machine ? fleet.nameOf(old.machine) : goneMachine(old.line.machine, fleet),
    };
    if (run && was && run.machine === was.machine && compare(run.start, was.start) === 0) continue;
    changes.push({
      row,
      change: !was ? "added" : run ? "moved" : "dropped",
      run,
      was,
      isLate: runs?.late?.[row] === 1,
    });
  }
  return changes.sort((a, b) => compare((a.run ?? a.was!).start, (b.run ?? b.was!).start));
}

/** As the earlier plan has it: a number if machines have those. */
function goneMachine(name: string, { names }: Fleet): string | number {
  return names.length === 0 && /^\d+$/.test(name) ? Number(name) : name;
}

export function changeLines(results: Results, output: ByteBuffer): View {
  const time = (time: Decimal | undefined) => time ? timeJson(results.timeline, time) : null;
  const members = (run: TimedRun | undefined) =>
    `"start":${time(run?.start)},"end":${time(run?.end)},"machine":${
      JSON.stringify(run?.machine ?? null)
    }`;
  return {
    ended() {
      for (const { row, change, run, was, isLate } of changesOf(results)) {
        const late = isLate ? ',"late":true' : "";
        output.writeText(
          `{"change":"${change}",${members(run)},"was":${
            was ? `{${members(was)}}` : null
          }${late},"job":`,
        );
        writeRecord(results, row, output);
        output.writeText("}\n");
      }
    },
  };
}
