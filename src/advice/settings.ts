// The options of `advise`, and the settings that follow from them.

import { compare, type Decimal, ONE, parseDecimal, shift, ZERO } from "../base/decimal.ts";
import { checkTypes, mustBe } from "../base/errors/bad_option.ts";
import { type Settings, settingsOf } from "../input/settings.ts";
import type { FeedOptions } from "../jobs/options.ts";

/**
 * The options of `advise`. `format` and `servedBy` default to `"auto"`, and `blind` to `true`.
 * `machines` defaults to the workers that served the log, or else to what `fifo` needs.
 *
 * @example
 * ```ts
 * import type { AdviceOptions } from "@punctual/schedule";
 *
 * const options: AdviceOptions = { within: "1s", goal: "99.9%", load: 2 };
 * ```
 */
export interface AdviceOptions<Job = unknown>
  extends
    Omit<FeedOptions<Job>, "policy" | "slot" | "stages" | "horizon" | "continuous" | "onLate"> {
  /** The share to have on time, of the weight that fits its own window: `"99.9%"` or `0.999`. @default {"99%"} */
  goal?: string | number | undefined;
  /** What if so many times the traffic came? @default {1} */
  load?: number | undefined;
}

/** Throws `BadOption`. */
export function adviceSettingsOf<Job>(
  { goal = "99%", load = 1, ...given }: AdviceOptions<Job>,
  hasCurves = false,
): Settings<Job> {
  checkTypes({ goal, load }, { goal: "string or number", load: "number" });
  if (!(load >= 0.001 && load <= 1e6)) throw mustBe("load", "a factor from 0.001 to 1000000", load);
  const options: FeedOptions<Job> = {
    ...given,
    format: given.format ?? "auto",
    servedBy: given.servedBy ?? (given.release === false ? "none" : "auto"),
    blind: given.blind ?? true,
  };
  return settingsOf(options, { compare: true, advise: { goal: shareIn(goal), load, hasCurves } });
}

/** A bare number up to 1 is a share, and any other a percentage. */
function shareIn(goal: string | number): Decimal {
  const text = String(goal);
  const number = parseDecimal(text.replace(/%$/, "")) ?? ZERO;
  const share = text.endsWith("%") || compare(number, ONE) > 0 ? shift(number, -2) : number;
  if (share.units > 0n && compare(share, ONE) <= 0) return share;
  throw mustBe("goal", "a share above 0 and up to 100%, such as 99.9%", goal);
}
