// Reads a plan as it comes back: our JSON, our CSV, or what a spreadsheet has made of that.

import { fatalFault } from "../../base/errors/fault.ts";
import type { PlanLine } from "../../jobs/earlier_plan.ts";
import type { JobSettings } from "../../jobs/settings.ts";
import type { NotationSettings } from "../../time/notation.ts";
import { PLAN_HINT, planLinesOf } from "../plan_lines.ts";
import type { Input } from "../read_feed.ts";
import { explainAt, hasColumns, SideFile, type SideKind } from "./side_file.ts";

const PLAN: SideKind = {
  noun: "plan",
  hint: PLAN_HINT,
  suits: [(rows) => hasColumns(rows, "start", "end", "machine")],
};

/** Throws `FeedError`. */
export async function readPlan(input: Input, settings: NotationSettings): Promise<PlanLine[]> {
  const file = await SideFile.read(input, PLAN, undefined);
  if (file.text.trim() === "") {
    const hint =
      "A shell empties the file after > before it is read: give the new plan another name.";
    throw explainAt(fatalFault("the plan is empty", hint), { source: input.name, line: 1 });
  }
  return planLinesOf(await file.records("start", "end"), settings, explainAt);
}

/** Reads the plan of the option `from`, unless there is none or its lines are known. Throws `FeedError`. */
export async function readEarlierPlan(settings: JobSettings): Promise<void> {
  if (settings.earlier) settings.earlier.lines ??= await readPlan(settings.earlier, settings);
}
