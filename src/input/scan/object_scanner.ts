// The tuned path for job objects with whole times. Its plain twin is `job_reader.ts`.

import { NONE } from "../../base/collections/columns.ts";
import type { Figures } from "../../jobs/figures.ts";
import type { InputSettings } from "../settings.ts";
import type { FastLength } from "./times/fast_length.ts";
import type { FastTime } from "./times/fast_time.ts";
import type { FastTimeline } from "./times/fast_timeline.ts";

export function takesObjects(
  { release, deadline, weight, length, continuous, stampsEnd }: InputSettings,
): boolean {
  return deadline !== undefined && weight !== undefined && typeof release !== "function" &&
    !length && !continuous && !stampsEnd;
}

/** Takes a job whose deadline `due` and release are whole numbers, and whose weight `worth` is a number. Returns false for any other. */
export function scanObject(
  job: unknown,
  due: unknown,
  worth: unknown,
  settings: InputSettings,
  fast: FastTimeline,
  figures: Figures,
): boolean {
  if (typeof job !== "object" || job === null || Array.isArray(job)) return false;
  const release = settings.release as string | undefined;
  const fields = job as Record<string, number | undefined>;
  const from = release === undefined ? undefined : fields[release];
  if (typeof worth !== "number" || !(worth >= 0 && worth < Infinity)) return false;
  if (from === undefined && release !== undefined && mayHideRelease(job, release)) return false;
  if (fast.countsSteps && isStep(due) && (from === undefined || isStep(from))) {
    fast.placeSteps(from ?? NONE, due, figures, 0);
  } else {
    if (due === undefined || !readsInteger(fast.deadline, due)) return false;
    if (!readsInteger(fast.release, from)) return false;
    if (!fast.place(from !== undefined, figures, 0)) return false;
  }
  figures.weight[0] = worth;
  fast.stats.weighed++;
  return true;
}

export function isStep(value: unknown): value is number {
  return typeof value === "number" && (value & 0x3fffffff) === value;
}

/** Has a whole number read. True also where there is no value to read. */
export function readsInteger(reader: FastTime | FastLength | undefined, value: unknown): boolean {
  return value === undefined || (Number.isInteger(value) && reader!.readInteger(value as number));
}

/** Whether the plain path might yet find the field. Only the default name is ruled out here. */
export function mayHideRelease(job: object, name: string): boolean {
  if (name !== "release") return true;
  for (const key in job) if (key.length === 7 && (key.charCodeAt(0) | 0x20) === 0x72) return true;
  return false;
}
