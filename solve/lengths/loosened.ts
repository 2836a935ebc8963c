// Where times had more digits than a tick holds, they were rounded against the jobs. A bound on the
// true optimum needs them rounded the other way.

import { DEADLINE_DOWN, LENGTH_UP, RELEASE_UP } from "../../model/figures.ts";
import { FAR } from "../../model/timeline.ts";
import { JobTable } from "../job_table.ts";

/** Whether a job would fit its window with each rounded time a tick in its favour. */
export function mayFit(table: JobTable, row: number): boolean {
  const bits = table.optional.rounding![row];
  const ticks = (bits & RELEASE_UP ? 1 : 0) + (bits & DEADLINE_DOWN ? 1 : 0) +
    (bits & LENGTH_UP ? 1 : 0);
  return table.lengthOf(row) - ticks <= table.deadline[row] - table.release[row];
}

/** The same jobs with each rounded time a tick in their favour. Undefined if none was rounded. */
export function loosened(table: JobTable): JobTable | undefined {
  const rounding = table.optional.rounding!.subarray(0, table.size);
  if (!rounding.some((bits) => bits !== 0)) return undefined;
  const loose = new JobTable();
  const lengths = new Float64Array(table.size);
  for (let row = 0; row < table.size; row++) {
    const tickFor = (bit: number) => rounding[row] & bit ? 1 : 0;
    const deadline = Math.min(FAR, table.deadline[row] + tickFor(DEADLINE_DOWN));
    loose.add(table.release[row] - tickFor(RELEASE_UP), deadline, table.weight[row]);
    lengths[row] = Math.max(0, table.lengthOf(row) - tickFor(LENGTH_UP));
  }
  loose.optional.length = lengths;
  return loose;
}
