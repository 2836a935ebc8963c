// Puts totals into sentences.

import { add, compare, type Decimal, quotient, shift, subtract, ZERO } from "../base/decimal.ts";
import { counted, grouped, percent } from "../base/text/numbers.ts";
import type { JobSettings } from "../jobs/settings.ts";
import type { Totals } from "../jobs/totals.ts";
import type { Policy } from "../queues/policies.ts";
import type { QueueSettings } from "../simulate/problem.ts";
import type { Results } from "./results.ts";

/** The share of the weight that is on time, from 0 to 1. Or the share that `weight` is. */
export function shareOnTime(totals: Totals, weight: Decimal = totals.acceptedWeight): number {
  return shareOf(weight, add(totals.acceptedWeight, totals.lateWeight));
}

/** It is 1 only if nothing is missing. */
export function shareOf(part: Decimal, whole: Decimal): number {
  return compare(part, whole) >= 0 ? 1 : Number(quotient(shift(part, 12), whole)) / 1e12;
}

/** With its sign. */
export function change(to: Decimal, from: Decimal = ZERO): string {
  return (compare(to, from) < 0 ? "" : "+") + grouped(subtract(to, from));
}

/** The totals in a sentence, and what is proved of them. `policy` is the queue that they are of. */
export function sentence(totals: Totals, policy?: Policy): string {
  const { jobs, accepted, acceptedWeight, lateWeight } = totals;
  if (jobs === 0) return `There are no jobs.${skipped(totals)}`;
  const count = `${grouped(accepted)} of ${counted(jobs, "job")}`;
  const weight = `${percent(shareOnTime(totals))} of the weight ` +
    `(${grouped(acceptedWeight)} of ${grouped(add(acceptedWeight, lateWeight))})`;
  const claim = policy ? `The ${policy} queue gets ${count} on time` : `${count} can be on time`;
  return `${claim}, with ${weight}.${kept(totals)}${changes(totals)}${proof(totals)}${
    skipped(totals)
  }`;
}

/** What a replayed queue knew of the lengths. It begins with a space. */
export function assumption(
  { length }: JobSettings,
  { blind, policy, cancel }: QueueSettings & { policy?: Policy | undefined },
): string {
  const stops = cancel ? " Each stopped a running job at its deadline." : "";
  if (blind || policy === "adaptive") return ` No queue was told a length.${stops}`;
  return length?.field === undefined
    ? ` This assumes that every job takes just as long as was given.${stops}`
    : ` Each queue was told every job's true length, which a real service does not know: for what it would get, add --blind.${stops}`;
}

export function skipped({ invalid }: { invalid: number }): string {
  return invalid > 0 ? ` Skipped ${counted(invalid, "invalid record")}.` : "";
}

/** The share that a bound allows. It is rounded up, so that it stays a bound. */
export function boundPercent(totals: Totals): string {
  const share = shareOnTime(totals, totals.bound ?? totals.acceptedWeight);
  return `${Math.min(100, Math.ceil(1000 * share - 1e-9) / 10).toFixed(1)}%`;
}

function kept({ required }: Totals): string {
  if (required === undefined) return "";
  return required === 0
    ? " No job is required."
    : ` They include the ${counted(required, "required job")}.`;
}

function changes({ changed }: Totals): string {
  return changed === undefined
    ? ""
    : ` Moved or dropped from the earlier plan: ${counted(changed, "job")}.`;
}

function proof({ bound, optimal }: Totals): string {
  if (bound === undefined) return "";
  return optimal
    ? " This is proved to be the best."
    : ` It is not proved best, but no timetable has more than ${grouped(bound)}.`;
}

/** Says that an optimum on the grid is no more than that. Empty for any other answer. */
export function gridCaveat({ feed, settings: { policy } }: Results): string {
  const { length, continuous } = feed.settings;
  return length || continuous || policy ? "" : "That is the best on this grid of slots.";
}
