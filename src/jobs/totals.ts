// The exact totals of a timetable, which are one line of the summary, and the choice among such
// lines.

import * as decimal from "../base/decimal.ts";
import type { Decimal } from "../base/decimal.ts";
import type { Policy } from "../queues/policies.ts";
import type { FeedTable } from "./feed_table.ts";
import type { Plan } from "./plan.ts";
import { WeightSum } from "./weight_sum.ts";

/** What came of a feed's jobs. */
export interface Totals {
  /** On a line of a capacity curve. */
  readonly machines?: number;
  /** On a line of a comparison. */
  readonly policy?: Policy | "best";
  readonly jobs: number;
  readonly accepted: number;
  readonly late: number;
  /** The records that were skipped. They are not among the jobs. */
  readonly invalid: number;
  readonly acceptedWeight: Decimal;
  readonly lateWeight: Decimal;
  /** For the best timetable with lengths: whether it is proved, and what none can beat. */
  readonly optimal?: boolean;
  readonly bound?: Decimal;
  /** How many of the jobs had to be on time, if a test says which. */
  readonly required?: number;
  /** How many jobs of an earlier plan are dropped or moved. */
  readonly changed?: number;
  /** In a comparison: the weight of the jobs that fit their own windows. */
  readonly possibleWeight?: Decimal;
}

export function totalsOf(accepted: WeightSum, late: WeightSum, invalid: number): Totals {
  return {
    jobs: accepted.count + late.count,
    accepted: accepted.count,
    late: late.count,
    invalid,
    acceptedWeight: accepted.weight,
    lateWeight: late.weight,
  };
}

/** The totals of a plan for every job in the table, with its bound if it has one. */
export function totalsOfPlan(
  { table, invalid }: { table: FeedTable; invalid: number },
  plan: Plan,
): Totals {
  const accepted = new WeightSum();
  const late = new WeightSum();
  for (let row = 0; row < table.size; row++) {
    (plan.isOnTime(row) ? accepted : late).add(table.worthOf(row));
  }
  const totals = totalsOf(accepted, late, invalid);
  const bound = plan.upperBound;
  if (bound === undefined) return totals;
  return { ...totals, bound, optimal: decimal.compare(bound, totals.acceptedWeight) === 0 };
}

/** The line with the most weight on time. Of equals, the first. */
export function heaviest(lines: readonly Totals[]): Totals {
  return lines.reduce((most, line) =>
    decimal.compare(line.acceptedWeight, most.acceptedWeight) > 0 ? line : most
  );
}

/** A timetable that may be further than this share below the best gets a warning. */
const WIDE_GAP = 0.01;

/** The warning for the line that is furthest below its bound, if that is far. */
export function gapWarning(lines: readonly Totals[]): string | undefined {
  const gapOf = ({ acceptedWeight, bound }: Totals) =>
    bound?.units ? 1 - Number(decimal.quotient(decimal.shift(acceptedWeight, 6), bound)) / 1e6 : 0;
  const widest = lines.reduce((a, b) => gapOf(b) > gapOf(a) ? b : a);
  if (gapOf(widest) <= WIDE_GAP) return undefined;
  const percent = Math.ceil(1000 * gapOf(widest) - 1e-9) / 10;
  const fleet = widest.machines === undefined ? "" : ` for a fleet of ${widest.machines}`;
  return `the timetable${fleet} may be up to ${percent}% below the best: it has a weight of ` +
    `${decimal.formatDecimal(widest.acceptedWeight)}, and the bound is ${
      decimal.formatDecimal(widest.bound!)
    }`;
}

/** A plain queue is good enough within this share of all the weight, and `adaptive` within that. */
const NEGLIGIBLE: Decimal = { units: 5n, scale: 3 };
const WORTH_ADAPTING: Decimal = { units: 2n, scale: 2 };

/**
 * The queue to recommend, where the plainest come first: `fifo` or `fifo-drop` if one is nearly as good as
 * any. Else `adaptive`, which holds up best when the traffic changes, unless another is well ahead.
 */
export function recommended(queues: readonly Totals[]): Totals {
  const { acceptedWeight, lateWeight } = heaviest(queues);
  const leadOver = (queue: Totals, margin: Decimal) =>
    decimal.compare(
      decimal.subtract(acceptedWeight, queue.acceptedWeight),
      decimal.product(decimal.add(acceptedWeight, lateWeight), margin),
    );
  const plainest = queues.find((queue) => leadOver(queue, NEGLIGIBLE) <= 0)!;
  const adaptive = queues.find(({ policy }) => policy === "adaptive");
  if (adaptive === undefined || plainest.policy!.startsWith("fifo")) return plainest;
  return leadOver(adaptive, WORTH_ADAPTING) < 0 ? adaptive : heaviest(queues);
}
