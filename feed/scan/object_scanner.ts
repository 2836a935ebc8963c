// Reads the figures of the plainest job objects. Its plain twin is `records/job_reader.ts`.

import type { Settings } from "../../model/settings.ts";
import type { QuickGrid } from "./quick_grid.ts";

/**
 * Takes a job whose times are whole numbers and whose weight is a number, each under its exact
 * name, and returns false for any other. Each field is loaded at its own place in the code, so that
 * the compiler sees one name there and can inline the load.
 */
export function scanObject(
  job: unknown,
  { release, deadline, weight, length, continuous }: Settings,
  grid: QuickGrid,
  figures: Float64Array,
): boolean {
  if (typeof job !== "object" || job === null || Array.isArray(job)) return false;
  if (typeof deadline !== "string" || typeof weight !== "string") return false;
  if (typeof release === "function" || length !== undefined || continuous) return false;

  const fields = job as Record<string, number | undefined>;
  const from = release === undefined ? undefined : fields[release];
  const due = fields[deadline], worth = fields[weight]!;
  if (!Number.isFinite(worth) || worth < 0) return false;
  if (due === undefined || !readsInteger(grid, 1, due) || !readsInteger(grid, 0, from)) {
    return false;
  }
  if (from === undefined && release !== undefined && mayHideRelease(job, release)) return false;

  if (!grid.place(from !== undefined, figures, 0)) return false;
  figures[2] = worth;
  grid.census.weighed++;
  return true;
}

/** Hands a whole number to the grid. True also where there is no value to read. */
export function readsInteger(grid: QuickGrid, role: number, value: unknown): boolean {
  return value === undefined ||
    (Number.isInteger(value) && grid.readInteger(role, value as number));
}

/** Whether the plain path might yet find the field. Only the default name is ruled out here. */
function mayHideRelease(job: object, name: string): boolean {
  if (name !== "release") return true;
  for (const key in job) if (key.length === 7 && (key.charCodeAt(0) | 0x20) === 0x72) return true;
  return false;
}
