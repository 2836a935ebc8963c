// The tuned path for job objects with whole times. Its plain twin is `job_reader.ts`.

import { NONE } from "../../base/collections/columns.ts";
import { type Fields, isObject } from "../../base/field_names.ts";
import type { Figures } from "../../jobs/figures.ts";
import type { FieldOrFunction, Values } from "../fields/roles.ts";
import type { InputSettings } from "../settings.ts";
import type { FastLength } from "./times/fast_length.ts";
import type { FastTime } from "./times/fast_time.ts";
import type { FastTimeline } from "./times/fast_timeline.ts";

/** Whether jobs have just a deadline, a weight that is a number, and perhaps a release. */
export function takesObjects(settings: InputSettings): boolean {
  const { deadline, weight, weightByWord, length, continuous, stampsEnd } = settings;
  return deadline !== undefined && weight !== undefined && !weightByWord && !length &&
    !continuous && !stampsEnd;
}

/**
 * Writes the figures of a job whose times are whole numbers. Of any other it returns the values that it
 * has found, so that no function is called twice. Named fields are looked up in `verbatim`.
 */
export function scanObject(
  job: unknown,
  verbatim: unknown,
  settings: InputSettings,
  fast: FastTimeline,
  figures: Figures,
  at: number,
): Values | undefined {
  if (!isObject(verbatim) || Array.isArray(verbatim)) return {};
  // Each field has a lookup of its own, which V8 can then tie to one key.
  const fields = verbatim as Fields;
  const { release: from, deadline: due, weight: worth } = settings;
  const release = typeof from === "string" ? fields[from] : from?.(job as never);
  const deadline = typeof due === "string" ? fields[due] : due?.(job as never);
  const weight = typeof worth === "string" ? fields[worth] : worth?.(job as never);
  const isSure = typeof weight === "number" && weight >= 0 && weight < Infinity &&
    (release !== undefined || !mayHideRelease(verbatim, settings.release));
  if (!isSure || !place(release, deadline, fast, figures, at)) return { release, deadline, weight };
  figures.weight[at] = weight;
  fast.stats.weighed++;
}

function place(
  release: unknown,
  deadline: unknown,
  fast: FastTimeline,
  figures: Figures,
  at: number,
): boolean {
  if (fast.countsSteps && isStep(deadline) && (release === undefined || isStep(release))) {
    fast.placeSteps(release ?? NONE, deadline, figures, at);
    return true;
  }
  return deadline !== undefined && readsInteger(fast.deadline, deadline) &&
    readsInteger(fast.release, release) && fast.place(release !== undefined, figures, at);
}

export function isStep(value: unknown): value is number {
  return typeof value === "number" && (value & 0x3fffffff) === value;
}

/** Has a whole number read. True also where there is no value to read. */
export function readsInteger(reader: FastTime | FastLength | undefined, value: unknown): boolean {
  return value === undefined || (Number.isInteger(value) && reader!.readInteger(value as number));
}

/** Whether the plain path might yet find the field. Only the default name is ruled out here. */
export function mayHideRelease(job: object, field: FieldOrFunction | undefined): boolean {
  if (field !== "release") return typeof field === "string";
  for (const key in job) if (key.length === 7 && (key.charCodeAt(0) | 0x20) === 0x72) return true;
  return false;
}
