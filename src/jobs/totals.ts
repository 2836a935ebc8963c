// The exact totals of a timetable, which are one line of the summary, and the choice among such
// lines.

import * as decimal from "../base/decimal.ts";
import { add, type Decimal, decimalOf, ZERO } from "../base/decimal.ts";
import type { Policy } from "../queues/policies.ts";
import type { FeedTable } from "./feed_table.ts";
import type { Plan } from "./plan.ts";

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

/**
 * A count of jobs and the sum of their weights. Whole numbers and short decimals add up exactly, so
 * 0.1 + 0.2 is 0.3 and the order does not matter. Other fractions get a compensated binary sum,
 * and only that part is rounded.
 */
export class WeightSum {
  count = 0;
  // The sum is in three parts: what outgrew a double, whole numbers with billionths, and the rest.
  #large: Decimal = ZERO;
  #whole = 0;
  #billionths = 0;
  #binary = 0;
  #binaryError = 0;

  static of(jobs: FeedTable, rows: Int32Array): WeightSum {
    const total = new WeightSum();
    for (let at = 0; at < rows.length; at++) total.add(jobs.worthOf(rows[at]));
    return total;
  }

  /** The total of the rows that pass a test. */
  static where(jobs: FeedTable, test: (row: number) => boolean): WeightSum {
    const total = new WeightSum();
    for (let row = 0; row < jobs.size; row++) if (test(row)) total.add(jobs.worthOf(row));
    return total;
  }

  add(weight: number): void {
    this.count++;
    const whole = this.#whole + weight;
    if (Math.floor(weight) === weight && whole <= Number.MAX_SAFE_INTEGER) this.#whole = whole;
    else this.#addAwkward(weight);
  }

  get weight(): Decimal {
    const exact = add(this.#large, this.#small());
    if (this.#binary === 0) return exact;
    return add(exact, decimalOf(this.#binary + this.#binaryError));
  }

  #addAwkward(weight: number): void {
    const whole = Math.floor(weight);
    if (this.#whole + whole > Number.MAX_SAFE_INTEGER || this.#billionths > 1e15) {
      this.#large = add(this.#large, this.#small());
      this.#billionths = 0;
      this.#whole = 0;
    }
    if (whole === weight) {
      this.#large = add(this.#large, decimalOf(weight));
      return;
    }
    const scale = weight < 1e6 ? 1e9 : 1e3;
    const units = Math.round(weight * scale);
    if (units < 1e15 && units / scale === weight) {
      this.#whole += whole;
      this.#billionths += (units - whole * scale) * (1e9 / scale);
      return;
    }
    const sum = this.#binary + weight;
    const taken = sum - this.#binary;
    this.#binaryError += (this.#binary - (sum - taken)) + (weight - taken);
    this.#binary = sum;
  }

  #small(): Decimal {
    if (this.#billionths === 0) return decimalOf(this.#whole);
    return add(decimalOf(this.#whole), { units: BigInt(this.#billionths), scale: 9 });
  }
}
