// Reads the lines of a plan from its records: slots, or the rows of a table.

import { Fault } from "../base/errors/fault.ts";
import { isObject, ownFieldOf } from "../base/field_names.ts";
import { show } from "../base/text/escape.ts";
import type { PlanLine } from "../jobs/earlier_plan.ts";
import { Notation, type NotationSettings } from "../time/notation.ts";
import type { Position } from "./reporter.ts";

export const PLAN_HINT =
  "A plan has start, end and machine, and the jobs' ids, as punctual prints it.";

/** What is wrong with a record is thrown as `explain` has it. */
export function planLinesOf(
  records: (Position & { record: unknown })[],
  settings: NotationSettings,
  explain: (error: unknown, position: Position) => unknown,
): PlanLine[] {
  const notation = new Notation(settings);
  const valueIn = (record: unknown, key: string) => ownFieldOf(Object(record), key);
  for (const { record } of records) {
    for (const key of ["start", "end"]) notation.learn(valueIn(record, key));
  }
  return records.map(({ record, source, line }) => {
    const refuse = (key: string): never => {
      const value = valueIn(record, key) ?? "";
      throw new Fault(
        value === "" ? `the line has no "${key}"` : `"${key}" cannot be ${show(value)}`,
        PLAN_HINT,
      );
    };
    try {
      const [start, end] = ["start", "end"].map((key) =>
        notation.time(valueIn(record, key)) ?? refuse(key)
      );
      const machine = String(valueIn(record, "machine") ?? "").trim() || refuse("machine");
      const isLate = /^(yes|true)$/i.test(String(valueIn(record, "late")));
      const job = valueIn(record, "job");
      const isRow = !isObject(job);
      return { start, end, machine, isLate, job: isRow ? record : job, isRow, source, line };
    } catch (error) {
      throw explain(error, { source, line });
    }
  });
}
