import { mustBe } from "../model/settings.ts";
import { capacityLines, recordLines, ScheduleLines, summaryLines } from "./lines.ts";
import type { Output } from "./output.ts";
import type { Results, View } from "./results.ts";
import type { Screen } from "./table.ts";

/**
 * What to print: the timetable, the accepted or the late records, the totals, or a table for a person.
 *
 * @example
 * ```ts
 * import type { Emit } from "@punctual/schedule";
 *
 * const emit: Emit = "summary";
 * ```
 */
export type Emit = "schedule" | "accepted" | "late" | "summary" | "table";

/** Throws `BadOption`. */
export function checkEmit(emit: unknown, isSweep: boolean): Emit {
  const known = isSweep
    ? ["summary", "table"]
    : ["schedule", "accepted", "late", "summary", "table"];
  if (emit === undefined || known.includes(emit as string)) return (emit ?? known[0]) as Emit;
  throw mustBe("--emit", `${known.slice(0, -1).join(", ")} or ${known.at(-1)}`, emit);
}

/** The view that writes `emit` to `output`: for one run, or for a sweep over machine counts. */
export async function viewFor(
  emit: Emit,
  results: Results,
  output: Output,
  isSweep = false,
  screen: Screen = { columns: Infinity, bold: false },
): Promise<View> {
  if (emit === "schedule") return new ScheduleLines(results, output);
  if (emit === "summary") return (isSweep ? capacityLines : summaryLines)(results, output);
  if (emit !== "table") return recordLines(emit, results, output);
  const { capacityTable, ScheduleTable } = await import("./table.ts");
  return isSweep
    ? capacityTable(results, output, screen)
    : new ScheduleTable(results, output, screen);
}
