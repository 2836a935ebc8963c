// Reads the figures of the plainest job objects. Its plain twin is `records/job_reader.ts`.

import { NONE } from "../../core/columns.ts";
import type { Figures } from "../../model/figures.ts";
import type { Settings } from "../../model/settings.ts";
import type { QuickLength } from "./quick_length.ts";
import type { QuickTime } from "./quick_time.ts";
import type { QuickTimeline } from "./quick_timeline.ts";

/**
 * Takes a job whose times are whole numbers and whose weight is a number, each under its exact
 * name, and returns false for any other. Each field is loaded at its own place in the code, so that
 * the compiler sees one name there and can inline the load.
 */
export function scanObject(
  job: unknown,
  { release, deadline, weight, length, continuous, stampsEnd }: Settings,
  quick: QuickTimeline,
  figures: Figures,
): boolean {
  if (typeof job !== "object" || job === null || Array.isArray(job)) return false;
  if (typeof deadline !== "string" || typeof weight !== "string") return false;
  if (typeof release === "function" || length !== undefined || continuous || stampsEnd) {
    return false;
  }

  const fields = job as Record<string, number | undefined>;
  const from = release === undefined ? undefined : fields[release];
  const due = fields[deadline];
  const worth = fields[weight]!;
  if (!Number.isFinite(worth) || worth < 0) return false;
  if (from === undefined && release !== undefined && mayHideRelease(job, release)) return false;
  if (quick.countsSteps && isStep(due) && (from === undefined || isStep(from))) {
    quick.placeSteps(from ?? NONE, due, figures, 0);
  } else {
    if (due === undefined || !readsInteger(quick.deadline, due)) return false;
    if (!readsInteger(quick.release, from)) return false;
    if (!quick.place(from !== undefined, figures, 0)) return false;
  }
  figures.weight[0] = worth;
  quick.census.weighed++;
  return true;
}

function isStep(value: unknown): value is number {
  return typeof value === "number" && (value & 0x3fffffff) === value;
}

/** Has a whole number read. True also where there is no value to read. */
export function readsInteger(reader: QuickTime | QuickLength | undefined, value: unknown): boolean {
  return value === undefined || (Number.isInteger(value) && reader!.readInteger(value as number));
}

/** Whether the plain path might yet find the field. Only the default name is ruled out here. */
function mayHideRelease(job: object, name: string): boolean {
  if (name !== "release") return true;
  for (const key in job) if (key.length === 7 && (key.charCodeAt(0) | 0x20) === 0x72) return true;
  return false;
}
