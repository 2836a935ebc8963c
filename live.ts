/**
 * The optimum, kept while jobs come and go. This entry loads nothing else, and uses only web standards.
 *
 * ```ts
 * import { LivePlan } from "@punctual/schedule/live";
 * import assert from "node:assert/strict";
 *
 * const plan = new LivePlan();
 * const [small, large] = [{ deadline: 1, weight: 3 }, { deadline: 1, weight: 7 }];
 * plan.add(small);
 * assert.equal(plan.add(large), small);
 * assert.equal(plan.remove(large), small);
 * ```
 *
 * @module
 */

export { LivePlan } from "./src/live/live_plan.ts";
export type { LivePlanOptions } from "./src/live/options.ts";
