// The choices of `--emit`, and the view for each.

import { BadOption, mustBe } from "../base/errors/bad_option.ts";
import { message, option } from "../base/errors/message.ts";
import { OPTIONS } from "../options/table.ts";
import { recordLines, ScheduleLines, summaryLines } from "./lines.ts";
import type { ViewMaker } from "./results.ts";

/**
 * What to print: the timetable, the accepted or the late records, the totals, a table for a person, the prices that prove the optimum, why each late job is late, or what has changed.
 *
 * @example
 * ```ts
 * import type { Emit } from "@punctual/schedule";
 *
 * const emit: Emit = "summary";
 * ```
 */
export type Emit =
  | "schedule"
  | "accepted"
  | "late"
  | "summary"
  | "table"
  | "prices"
  | "why"
  | "changes";

const EMITS = OPTIONS.emit.help as Emit[];

/** `emit`, or its default. With `capacity` or `compare` there are only totals. Throws `BadOption`. */
export function checkEmit(
  emit: unknown,
  { capacity, compare }: { capacity?: boolean; compare?: boolean },
  csv: boolean,
): Emit {
  if (csv && emit === "table") {
    throw new BadOption(message`{csv} cannot go with {emit} table: each says how to print`);
  }
  const known: Emit[] = capacity || compare ? ["summary", "table"] : EMITS;
  if (emit === undefined || known.includes(emit as Emit)) return (emit ?? known[0]) as Emit;
  const choices = `${known.slice(0, -1).join(", ")} or ${known.at(-1)}`;
  throw mustBe("emit", [choices, compare ? [" with ", option("compare")] : ""], emit);
}

/** The views for people are loaded only when they are needed. */
export async function viewMakerFor(
  what: Emit | "report",
  hasOnlyTotals: boolean,
  csv: boolean,
): Promise<ViewMaker> {
  if (csv && what !== "report" && what !== "table") {
    return (await import("./csv/csv_views.ts")).CSV_VIEWS[what];
  }
  if (what === "schedule") return (results, output) => new ScheduleLines(results, output);
  if (what === "summary") return summaryLines;
  if (what === "prices") return (await import("./prices.ts")).priceLines;
  if (what === "why") return (await import("./prices.ts")).whyLines;
  if (what === "changes") return (await import("./changes.ts")).changeLines;
  if (what === "report") {
    const { Report } = await import("./report/report.ts");
    return (results, output) => new Report(results, output);
  }
  if (what !== "table") return (results, output) => recordLines(what, results, output);
  if (hasOnlyTotals) return (await import("./totals_table.ts")).totalsTable;
  const { ScheduleTable } = await import("./schedule_table.ts");
  return (results, output, screen) => new ScheduleTable(results, output, screen);
}
