// The jobs that the report shows by name, and their lists.

import type { Decimal } from "../../base/decimal.ts";
import { excerpt } from "../../base/text/escape.ts";
import { grouped } from "../../base/text/numbers.ts";
import type { Cell } from "../../input/batch.ts";
import type { Timeline } from "../../jobs/timeline.ts";
import { cellsOf, nameOf, namingCell } from "../cells.ts";
import type { Reason } from "../prices.ts";
import type { Results } from "../results.ts";
import { timeText } from "./axes.ts";
import { type Html, markup } from "./html.ts";

/** The report draws and lists all the jobs up to this many. Of more, it shows only a few. */
export const MOST_SHOWN = 5000;
export const FEW_SHOWN = 100;
const MOST_COLUMNS = 8;
const CELL_LENGTH = 60;

const REASONS: Record<Reason, string> = {
  window: "does not fit its window",
  closed: "no working time fits it",
  crowded: "crowded out",
};

export interface ShownJob {
  readonly name: string;
  readonly weight: number;
  /** Its first few other values. */
  readonly cells: Cell[];
}

export interface LateJob extends ShownJob {
  readonly reason: Reason;
}

export interface PlacedJob extends ShownJob {
  readonly start: Decimal;
  readonly end: Decimal;
  readonly machine: number;
  readonly isRequired: boolean;
}

export function shownJob(results: Results, row: number): ShownJob {
  const cells = cellsOf(results, row);
  const naming = namingCell(results, cells);
  const weight = results.table.worthOf(row);
  const hasName = naming !== undefined || typeof results.feed.settings.options.id === "function";
  return {
    name: hasName ? nameOf(results, row, cells) : `weight ${grouped(weight)}`,
    weight,
    cells: cells.filter((cell) => cell !== naming).slice(0, MOST_COLUMNS)
      .map((cell) => ({ ...cell, text: cell.text && excerpt(cell.text, CELL_LENGTH) })),
  };
}

/** `jobs` are the heaviest of `count`. */
export function lateList(jobs: LateJob[], count: number, weightField: unknown): Html {
  const heading = jobs.length < count
    ? `The ${jobs.length} heaviest late jobs`
    : "Late jobs, the heaviest first";
  return list(heading, jobs, weightField, { Why: ({ reason }) => REASONS[reason] });
}

/** `jobs` are the first of `count`. */
export function placedList(
  jobs: PlacedJob[],
  count: number,
  weightField: unknown,
  timeline: Timeline,
): Html {
  const isToMinute = jobs.every(({ start, end }) =>
    [start, end].every((time) => /:\d\d:00$/.test(timeText(timeline, time)))
  );
  const text = (time: Decimal) => timeText(timeline, time).slice(0, isToMinute ? -3 : undefined);
  return list(
    jobs.length < count ? `The first ${jobs.length} accepted jobs` : "Accepted jobs, in order",
    jobs,
    weightField,
    {
      Start: ({ start }) => text(start),
      End: ({ start, end }) => text(end).replace(`${text(start).split(" ")[0]} `, ""),
      Machine: ({ machine }) => String(machine),
    },
  );
}

function list<Job extends ShownJob & { isRequired?: boolean }>(
  heading: string,
  jobs: Job[],
  weightField: unknown,
  columns: Record<string, (job: Job) => string>,
): Html {
  const keys = [...new Set(jobs.flatMap(({ cells }) => cells.map(({ key }) => key)))].slice(
    0,
    MOST_COLUMNS,
  );
  const own = keys.includes(weightField as string)
    ? columns
    : { ...columns, Weight: ({ weight }: Job) => grouped(weight) };
  const rows = jobs.map((job) =>
    markup`<tr><th>${job.isRequired && markup`<i class="required"></i>`}${job.name}${
      [
        ...Object.values(own).map((textOf) => textOf(job)),
        ...keys.map((key) => job.cells.find((cell) => cell.key === key)?.text),
      ].map((text) => markup`<td>${text}`)
    }`
  );
  const header = ["Job", ...Object.keys(own), ...keys].map((name) =>
    markup`<th>${excerpt(name, CELL_LENGTH)}`
  );
  return markup`<h2>${heading}</h2>
    <div class="wide"><table class="jobs"><thead><tr>${header}<tbody>${rows}</table></div>`;
}
