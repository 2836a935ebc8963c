// The jobs that the report shows by name, and their lists.

import { type Decimal, greater, lesser, numberOf, subtract } from "../../base/decimal.ts";
import { excerpt } from "../../base/text/escape.ts";
import { counted, grouped, percent } from "../../base/text/numbers.ts";
import type { Cell } from "../../input/batch.ts";
import { WEEK } from "../../time/clock.ts";
import { cellsOf, nameOf, namingCell } from "../cells.ts";
import type { Reason } from "../prices.ts";
import type { Results } from "../results.ts";
import { timeText } from "./axes.ts";
import { type Html, markup } from "./html.ts";

/** The report draws and lists all the jobs up to this many. Of more, it shows only a few. */
export const MOST_SHOWN = 5000;
export const FEW_SHOWN = 100;
const LONGEST_MEASURED = 520 * WEEK;
const MOST_CELLS = 40;
const CELL_LENGTH = 60;
/** About so many characters fit across a page. Values that do not go under their row. */
const PAGE_CHARACTERS = 110;

/** A heading for the jobs that are late for each reason, and what would help them. */
const REASONS: Record<Reason, [heading: string, help: string]> = {
  window: [
    "Due too soon",
    "Even with a machine to itself, each would end after its deadline. A later deadline would help.",
  ],
  closed: [
    "No shift has room",
    "No stretch of working time before the deadline is long enough. Overtime would help, and so may letting a job stop and go on later (--pause).",
  ],
  crowded: [
    "Others came first",
    "Each would fit by itself, but the time went to other jobs. Another machine or overtime would help, or making the job required.",
  ],
};

export interface ShownJob {
  readonly name: string;
  readonly weight: number;
  /** Its first few other values. */
  readonly cells: Cell[];
  /** It may have more. */
  readonly isCut: boolean;
}

export interface LateJob extends ShownJob {
  readonly reason: Reason;
  /** The earlier plan had it on time. */
  readonly isDropped: boolean;
}

export interface PlacedJob extends ShownJob {
  readonly start: Decimal;
  readonly end: Decimal;
  readonly machine: number;
  readonly isRequired: boolean;
  readonly isLate: boolean;
  /** How it differs from the earlier plan. */
  change?: string | undefined;
}

export function shownJob(results: Results, row: number): ShownJob {
  const cells = cellsOf(results, row);
  const naming = namingCell(results, cells);
  const weight = results.table.worthOf(row);
  const hasName = naming !== undefined || typeof results.feed.settings.id === "function";
  const others = cells.filter((cell) => cell !== naming);
  return {
    name: hasName ? nameOf(results, row, cells) : `weight ${grouped(weight)}`,
    weight,
    cells: others.slice(0, MOST_CELLS)
      .map((cell) => ({ ...cell, text: cell.text && excerpt(cell.text, CELL_LENGTH) })),
    isCut: others.length > MOST_CELLS || results.held.isCut(row),
  };
}

/** `jobs` are the heaviest of `count`. */
export function lateList(jobs: LateJob[], count: number, weightField: unknown): Html {
  const groups = Object.entries(REASONS).map(([reason, [heading, help]]) => {
    const own = jobs.filter((job) => job.reason === reason);
    return own.length > 0 &&
      markup`<h3>${heading}: ${counted(own.length, "job")}</h3><p class="note">${help}</p>
        ${
        list(
          own,
          weightField,
          own.some((job) => job.isDropped) ? { Note: (job) => job.isDropped ? "dropped" : "" } : {},
        )
      }`;
  });
  return markup`<h2>What did not fit, and why</h2>
    ${
    jobs.length < count &&
    markup`<p>These are the ${jobs.length} heaviest of ${grouped(count)}.</p>`
  }
    ${groups}`;
}

/** `jobs` are the first of `count`. A plan has a list for each machine, with how full that is. */
export function placedLists(
  jobs: PlacedJob[],
  count: number,
  results: Results,
  isPlan: boolean,
): Html {
  const { timeline, fleet, feed: { settings: { weight } } } = results;
  const isToMinute = jobs.every(({ start, end }) =>
    [start, end].every((time) => /:\d\d:00$/.test(timeText(timeline, time)))
  );
  const text = (time: Decimal) => timeText(timeline, time).slice(0, isToMinute ? -3 : undefined);
  const noteOf = ({ isLate, change }: PlacedJob) =>
    [isLate && "late", change].filter(Boolean).join(", ");
  const columns: Record<string, (job: PlacedJob) => string> = {
    Start: ({ start }) => text(start),
    End: ({ start, end }) => text(end).replace(`${text(start).split(" ")[0]} `, ""),
    ...jobs.some(noteOf) && { Note: noteOf },
  };
  if (!isPlan || jobs.length < count) {
    const heading = jobs.length < count
      ? `The first ${jobs.length} accepted jobs`
      : "Accepted jobs, in order";
    return markup`<h2>${heading}</h2>${
      list(jobs, weight, { ...columns, Machine: ({ machine }) => String(fleet.nameOf(machine)) })
    }`;
  }
  const last = jobs.filter(({ isLate }) => !isLate).reduce(
    (last, { end }) => greater(last, end),
    timeline.opening,
  );
  const machines = [...new Set(jobs.map(({ machine }) => machine))].sort((a, b) => a - b);
  return markup`${
    machines.map((machine) => {
      const own = jobs.filter((job) => job.machine === machine);
      const share = busyShare(own, greater(jobs[0].start, timeline.opening), last, results);
      return markup`<section class="own-page"><h2>Jobs for ${fleet.labelOf(machine)}</h2>
      <p class="note">${counted(own.length, "job")}, in order.${
        share !== undefined &&
        ` It is busy for ${percent(share)} of its working time until ${text(last)}.`
      }</p>
      ${list(own, weight, columns)}</section>`;
    })
  }`;
}

/** How much of one machine's working time its jobs take between two times. Undefined if it has none, or those are years apart. */
function busyShare(
  jobs: PlacedJob[],
  from: Decimal,
  to: Decimal,
  { calendars, timeline }: Results,
): number | undefined {
  const calendar = calendars.of(jobs[0].machine);
  if (calendar.end && timeline.secondsAt(to) - timeline.secondsAt(from) > LONGEST_MEASURED) {
    return undefined;
  }
  const worked = (start: Decimal, end: Decimal) =>
    calendar.spans(greater(start, from), lesser(end, to)).reduce(
      (sum, span) => sum + span.machines * numberOf(subtract(span.to, span.from)),
      0,
    );
  const busy = jobs.reduce(
    (sum, { start, end }) => sum + worked(start, timeline.after(end, 1 - timeline.stages)),
    0,
  );
  return busy / worked(from, to) || undefined;
}

/** A table with the jobs' names, the columns given, and the jobs' own values. */
function list<Job extends ShownJob & { isRequired?: boolean }>(
  jobs: Job[],
  weightField: unknown,
  given: Record<string, (job: Job) => string>,
): Html {
  const keys = [...new Set(jobs.flatMap(({ cells }) => cells.map(({ key }) => key)))];
  const own = keys.includes(weightField as string)
    ? given
    : { ...given, Weight: ({ weight }: Job) => grouped(weight) };
  const columns: Column<Job>[] = [["Job", ({ name }) => name], ...Object.entries(own)];
  let room = columns.reduce((room, column) => room - widthOf(column, jobs), PAGE_CHARACTERS);
  const fitting = new Set<string>();
  for (const key of keys.slice(0, MOST_CELLS)) {
    const column: Column<Job> = [key, (job) => job.cells.find((cell) => cell.key === key)?.text];
    room -= widthOf(column, jobs);
    if (room < 0) break;
    columns.push(column);
    fitting.add(key);
  }
  const rows = jobs.map((job) => {
    const rest = job.cells.filter(({ key, text }) => text && !fitting.has(key))
      .map(({ key, text }) => `${excerpt(key, CELL_LENGTH)}: ${text}`);
    if (job.isCut) rest.push("and more that is not shown");
    return markup`<tbody><tr><th>${job.isRequired && markup`<i class="required"></i>`}${job.name}${
      columns.slice(1).map(([, textOf]) => markup`<td>${textOf(job)}`)
    }${
      rest.length > 0 &&
      markup`<tr><td class="rest" colspan="${columns.length}">${rest.join(" · ")}`
    }`;
  });
  const header = columns.map(([name]) => markup`<th>${excerpt(name, CELL_LENGTH)}`);
  return markup`<div class="wide"><table class="jobs"><thead><tr>${header}${rows}</table></div>`;
}

type Column<Job> = [name: string, textOf: (job: Job) => string | undefined];

/** In characters, with the space after it. */
function widthOf<Job>([name, textOf]: Column<Job>, jobs: Job[]): number {
  return 2 + jobs.reduce((most, job) => Math.max(most, textOf(job)?.length ?? 0), name.length);
}
