// The one table of policies.

import type { PolicyRule } from "./discipline.ts";
import { adaptive } from "./policies/adaptive.ts";
import { densest } from "./policies/densest.ts";
import { edf } from "./policies/edf.ts";
import { fifo } from "./policies/fifo.ts";
import { fifoDrop } from "./policies/fifo_drop.ts";
import { lifo } from "./policies/lifo.ts";
import { shed } from "./policies/shed.ts";

/**
 * How a live queue chooses. All but `fifo` drop the jobs that can no longer be on time.
 *
 * | Policy | Takes |
 * | --- | --- |
 * | `fifo`, `fifo-drop` | The first released |
 * | `lifo` | The last released |
 * | `edf` | The earliest deadline |
 * | `densest` | The most weight for its length |
 * | `shed` | The most urgent, after dropping all but the best set that can be on time |
 * | `adaptive` | The best chance of weight on time for the time spent, by lengths that it learns |
 *
 * @example
 * ```ts
 * import type { Policy } from "@punctual/schedule";
 *
 * const policy: Policy = "shed";
 * ```
 */
export type Policy = "fifo" | "fifo-drop" | "lifo" | "edf" | "densest" | "shed" | "adaptive";

/** In the order in which a comparison lists them. */
export const POLICIES: Record<Policy, PolicyRule> = {
  fifo,
  "fifo-drop": fifoDrop,
  lifo,
  edf,
  densest,
  shed,
  adaptive,
};

export const POLICY_NAMES = Object.keys(POLICIES) as Policy[];

/** Those that can be told lengths. */
export const TOLD_POLICY_NAMES = POLICY_NAMES.filter((name) => !POLICIES[name].isAlwaysBlind);
