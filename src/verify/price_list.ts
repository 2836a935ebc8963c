// Holds the prices of one machine, and finds what a job would have to pay at the least.

import { countUpTo } from "../base/collections/columns.ts";
import { RangeMinimum } from "../base/collections/range_minimum.ts";
import {
  add,
  compare,
  type Decimal,
  lesser,
  MAX_DIGITS,
  ONE,
  product,
  quotient,
  shift,
  subtract,
  times,
  unitsAt,
  ZERO,
} from "../base/decimal.ts";
import { amountIn, type Claim, type Fields } from "./claims.ts";
import type { MachineTime } from "./machine_time.ts";
import type { Window } from "./schedule_runs.ts";

/** What a price of `null` counts as: far more than any sum of numbers that can be written. */
export const NULL_PRICE: Decimal = shift(ONE, 10 * MAX_DIGITS);

/** Time is cut into cells at the edges of the lines. Cell 0 lies before the first edge, and the last after all. */
export class PriceList {
  readonly time: MachineTime;
  /** The price of all of one machine's time. */
  readonly total: Decimal = ZERO;
  readonly #isOnGrid: boolean;
  readonly #edges: Decimal[] = [];
  readonly #prices: Decimal[] = [ZERO];
  /** The price of one machine's time up to each edge. */
  readonly #sums: Decimal[] = [];
  /** The edges and the prices again as whole numbers, each at one scale, to be searched. */
  readonly #edgeScale: number;
  readonly #wholeEdges: bigint[];
  readonly #priceScale: number;
  readonly #leastPrice: RangeMinimum<bigint>;

  /** On the grid a price is for a slot, and otherwise for a unit of time. Throws `FeedError`. */
  constructor(claims: [Claim, Fields][], time: MachineTime) {
    const { timeline, isOnGrid } = time;
    const costOf = (price: Decimal, span: Decimal) =>
      isOnGrid ? times(price, quotient(span, timeline.step)) : product(price, span);
    this.time = time;
    let sum = ZERO;
    for (const { from, to, price } of linesOf(claims, time)) {
      if (this.#edges.length > 0 && compare(from, this.#edges.at(-1)!) === 0) this.#prices.pop();
      else {
        this.#edges.push(from);
        this.#sums.push(sum);
      }
      sum = add(sum, costOf(price, subtract(to, from)));
      this.total = add(this.total, costOf(price, time.between(from, to)));
      this.#edges.push(to);
      this.#sums.push(sum);
      this.#prices.push(price, ZERO);
    }
    const scaleOf = (values: Decimal[]) =>
      values.reduce((most, { scale }) => Math.max(most, scale), 0);
    this.#isOnGrid = isOnGrid;
    this.#edgeScale = Math.max(scaleOf(this.#edges), timeline.places);
    this.#wholeEdges = this.#edges.map((edge) => unitsAt(edge, this.#edgeScale));
    this.#priceScale = scaleOf(this.#prices);
    this.#leastPrice = new RangeMinimum(
      this.#prices.map((price) => unitsAt(price, this.#priceScale)),
    );
  }

  /** Undefined if the job does not fit its window. */
  cheapestRun({ release, deadline, length }: Window): Decimal | undefined {
    const latest = subtract(deadline, length);
    if (compare(latest, release) < 0) return undefined;
    const first = this.#cellOf(release);
    if (this.#isOnGrid) {
      return {
        units: this.#leastPrice.between(first, this.#cellOf(latest)),
        scale: this.#priceScale,
      };
    }
    // The cheapest run is the earliest, the latest, or one that begins or ends at an edge.
    const costFrom = (start: Decimal) =>
      subtract(this.#sumTo(add(start, length)), this.#sumTo(start));
    const last = this.#cellOf(deadline);
    let least = lesser(costFrom(release), costFrom(latest));
    for (let edge = first; edge < last && least.units > 0n; edge++) {
      for (const start of [this.#edges[edge], subtract(this.#edges[edge], length)]) {
        if (compare(start, release) > 0 && compare(start, latest) < 0) {
          least = lesser(least, costFrom(start));
        }
      }
    }
    return least;
  }

  #sumTo(time: Decimal): Decimal {
    const cell = this.#cellOf(time);
    if (cell === 0) return ZERO;
    return add(
      this.#sums[cell - 1],
      product(this.#prices[cell], subtract(time, this.#edges[cell - 1])),
    );
  }

  #cellOf(time: Decimal): number {
    return countUpTo(this.#wholeEdges, unitsAt(time, this.#edgeScale));
  }
}

/** In time order. */
function linesOf(
  claims: [Claim, Fields][],
  time: MachineTime,
): { from: Decimal; to: Decimal; price: Decimal }[] {
  const { timeline, isOnGrid } = time;
  const lines = claims.map(([claim, fields]) => {
    const [from, to] = ["from", "to"].map((key) => timeline.own(amountIn(claim, fields, key)));
    const { value: price, inSeconds } = isOnGrid && fields.price === null
      ? { value: NULL_PRICE, inSeconds: false }
      : amountIn(claim, fields, "price");
    if (inSeconds || price.units < 0n) {
      throw claim.flaw("a price must be a number, and cannot be negative");
    }
    if (compare(to, from) < 0) throw claim.flaw('"to" lies before "from"');
    const isAligned = timeline.beginsStep(from) && timeline.beginsStep(to);
    if (isOnGrid && !isAligned) throw claim.flaw("a price must be for whole slots");
    return { claim, from: time.counted(from), to: time.counted(to), price };
  }).filter(({ from, to }) => compare(from, to) < 0).sort((a, b) => compare(a.from, b.from));
  for (let at = 1; at < lines.length; at++) {
    if (compare(lines[at].from, lines[at - 1].to) >= 0) continue;
    throw lines[at].claim.flaw(`its times overlap those of line ${lines[at - 1].claim.line}`);
  }
  return lines;
}
