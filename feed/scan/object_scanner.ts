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
  const due = fields[deadline]!, worth = fields[weight]!;
  if (!Number.isFinite(worth) || worth < 0) return false;
  if (!Number.isInteger(due) || !grid.readInteger(1, due)) return false;
  if (from !== undefined) {
    if (!Number.isInteger(from) || !grid.readInteger(0, from)) return false;
  } else if (release !== undefined && (release !== "release" || mayHaveRelease(job))) return false;

  if (!grid.place(from !== undefined, figures, 0)) return false;
  figures[2] = worth;
  grid.census.weighed++;
  return true;
}

/** Whether a key could be "release" in another letter case. */
function mayHaveRelease(job: object): boolean {
  for (const key in job) if (key.length === 7 && (key.charCodeAt(0) | 0x20) === 0x72) return true;
  return false;
}
