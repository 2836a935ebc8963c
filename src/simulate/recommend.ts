// Chooses the queue to recommend, for a comparison and for the adviser alike.

import { add, compare, type Decimal, product, subtract } from "../base/decimal.ts";
import { heaviest, type Totals } from "../jobs/totals.ts";

/** Queues within this share of all the weight count as equally good. */
const NEGLIGIBLE: Decimal = { units: 5n, scale: 3 };

/** The first queue that is nearly as good as any. The plainest must come first. */
export function recommended(queues: readonly Totals[]): Totals {
  const { acceptedWeight, lateWeight } = heaviest(queues);
  const least = subtract(acceptedWeight, product(add(acceptedWeight, lateWeight), NEGLIGIBLE));
  return queues.find((queue) => compare(queue.acceptedWeight, least) >= 0)!;
}
