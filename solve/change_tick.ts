// Counts the times in a table in another tick. It is the one place where a stored time changes its
// unit: whoever keeps copies reads them from the table again.

import { widened } from "../core/columns.ts";
import { times } from "../core/decimal.ts";
import type { Ruler } from "../model/ruler.ts";
import { FAR } from "../model/timeline.ts";
import type { JobTable } from "./job_table.ts";

/** `to` is the finer ruler. */
export function changeTick(table: JobTable, from: Ruler, to: Ruler): void {
  const factor = to.stepsDown(from.step);
  const release = widened(table.release, table.size);
  const deadline = widened(table.deadline, table.size);
  const length = widened(table.optional.length!, table.size);
  for (const row of table.rows()) {
    if (deadline[row] * factor >= FAR && !table.windows.has(row)) {
      const exactly = (ticks: number) => times(from.step, ticks);
      table.windows.set(row, { release: exactly(release[row]), deadline: exactly(deadline[row]) });
    }
    release[row] *= factor;
    deadline[row] = Math.max(-FAR, Math.min(FAR, deadline[row] * factor));
    length[row] *= factor;
  }
  table.release = release;
  table.deadline = deadline;
  table.optional.length = length;
}
