// The choices of `--emit`, and the view for each.

import type { ByteBuffer } from "../base/collections/byte_buffer.ts";
import { mustBe } from "../base/errors/bad_option.ts";
import { option } from "../base/errors/message.ts";
import type { Settings } from "../input/settings.ts";
import { recordLines, ScheduleLines, summaryLines } from "./lines.ts";
import type { Results, Screen, View } from "./results.ts";

/**
 * What to print: the timetable, the accepted or the late records, the totals, a table for a person, the prices that prove the optimum, or why each late job is late.
 *
 * @example
 * ```ts
 * import type { Emit } from "@punctual/schedule";
 *
 * const emit: Emit = "summary";
 * ```
 */
export type Emit = "schedule" | "accepted" | "late" | "summary" | "table" | "prices" | "why";

/** `emit`, or the default for these settings. Throws `BadOption`. */
export function checkEmit(emit: unknown, settings: Settings): Emit {
  const known = settings.advise
    ? ["table", "summary"]
    : settings.capacity || settings.compare
    ? ["summary", "table"]
    : ["schedule", "accepted", "late", "summary", "table", "prices", "why"];
  if (emit === undefined || known.includes(emit as string)) return (emit ?? known[0]) as Emit;
  throw mustBe(
    "emit",
    [
      `${known.slice(0, -1).join(", ")} or ${known.at(-1)}`,
      settings.compare && !settings.advise ? [" with ", option("compare")] : "",
    ],
    emit,
  );
}

/**
 * The view that writes `what` to `output`. Those for people are loaded only when they are needed.
 */
export async function viewFor(
  what: Emit | "report",
  results: Results,
  output: ByteBuffer,
  screen: Screen = { columns: Infinity, bold: false },
): Promise<View> {
  if (results.settings.advise) {
    return (await import("./advice/advice_view.ts")).adviceView(what, results, output, screen);
  }
  if (what === "schedule") return new ScheduleLines(results, output);
  if (what === "summary") return summaryLines(results, output);
  if (what === "prices") return (await import("./prices.ts")).priceLines(results, output);
  if (what === "why") return (await import("./prices.ts")).whyLines(results, output);
  if (what === "report") return new (await import("./report/report.ts")).Report(results, output);
  if (what !== "table") return recordLines(what, results, output);
  return results.settings.capacity || results.settings.compare
    ? (await import("./totals_table.ts")).totalsTable(results, output, screen)
    : new (await import("./schedule_table.ts")).ScheduleTable(results, output, screen);
}
