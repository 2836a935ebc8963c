// The settings that say what a job's times and lengths mean, and the rules that follow from them.

import { formatDecimal } from "../base/decimal.ts";
import { fatalFault, type Fault, type Fix } from "../base/errors/fault.ts";
import { message } from "../base/errors/message.ts";
import type { Field } from "../base/fields.ts";
import type { Amount } from "../base/time/amount.ts";
import type { LengthRule } from "../base/time/length.ts";
import type { NotationSettings } from "../time/notation.ts";
import type { WorkingTime } from "./calendar/working_time.ts";
import type { EarlierPlan } from "./earlier_plan.ts";
import type { NamedMachine } from "../machines/roster.ts";
import type { Where } from "../options/types.ts";

export interface JobSettings extends NotationSettings {
  readonly machines: number;
  /** Those machines, if they have been named. */
  readonly roster: NamedMachine[] | undefined;
  /** Where a job says which machines it can use. */
  readonly on: Field<never> | undefined;
  readonly isNamedByFeed: boolean;
  /** Yesterday's plan, and what it costs to change a job of it. */
  readonly earlier: EarlierPlan | undefined;
  readonly changeCost: number | undefined;
  readonly finishLate: boolean;
  /** What names a job. */
  readonly id: Field<never> | undefined;
  readonly start: Amount | undefined;
  /** What the start says that the clock shows, in whole seconds, if it has no offset. The clock may skip that time. */
  readonly startOnClock: number | undefined;
  readonly slot: Amount | undefined;
  readonly stages: number;
  readonly continuous: boolean;
  readonly horizon: Amount | undefined;
  /** A second is `10^unitPlaces` of what numeric times count. */
  readonly unitPlaces: number | undefined;
  /** When the machines work, if not always. */
  readonly workingTime: WorkingTime | undefined;
  /** A job passes one of these if it must be on time. */
  readonly required: readonly Where<never>[];
  readonly within: LengthRule | undefined;
  /** Jobs have lengths of their own, and there is no grid. */
  readonly length: LengthRule | undefined;
  /** The part of the length that a log says was spent waiting, where that is to be taken out. */
  readonly waited: LengthRule | undefined;
  readonly spread: Amount | undefined;
  readonly servedBy: number | "auto" | undefined;
  /** The user has said that the lengths include no waiting. */
  readonly hasNoWaiting: boolean;
  /** The lengths are those that a `Limiter` has measured: see `Log.isLimiterLog`. */
  readonly isLimiterLog: boolean;
  /** For the adviser: where a request's status and instance are, if the log has them. */
  readonly outcome:
    | Record<"status" | "instance", string | ((job: never) => unknown) | undefined>
    | undefined;
  /** Where a job's kind is, and whether that is a URL of which only the route counts. */
  readonly by:
    | { readonly field: string | ((job: never) => unknown); readonly isUrl: boolean }
    | undefined;
}

/** Whether the jobs' figures are changed once all are known. Until then, no release is moved up to the start. */
export function isReconstructed(
  { length, horizon, spread, servedBy, isLimiterLog }: JobSettings,
): boolean {
  return length !== undefined && horizon === undefined &&
    (isLimiterLog || (spread ?? servedBy) !== undefined);
}

/** Whether some machine has hours or rows of its own. */
export function hasOwnTimes({ roster, workingTime }: JobSettings): boolean {
  return (roster?.some(({ hours }) => hours.length > 0) ||
    workingTime?.rows.some(({ only }) => only !== undefined)) ?? false;
}

/** Whether a count of the machines at each moment does not say enough. */
export function machinesDiffer(settings: JobSettings): boolean {
  return settings.on !== undefined || hasOwnTimes(settings);
}

/** Adds to a fault the flags that take the same jobs off the grid, with `--length`. */
export function offerLength(fault: Fault, { slot }: JobSettings): Fault {
  const length = slot ? formatDecimal(slot.value) + (slot.inSeconds ? "s" : "") : "1";
  const hint = [fault.hint && [fault.hint, " "], "To let jobs start at any time, use:"];
  const fix: Fix = { length, slot: undefined, continuous: undefined, stages: undefined };
  return Object.assign(fault, { hint, fix });
}

/** The decimal places of a nanosecond, in the feed's own unit. Bare numbers count as seconds. */
export function nanosecondPlaces(settings: JobSettings, timestamps: boolean): number {
  return timestamps ? 9 : 9 - (settings.unitPlaces ?? 0);
}

/** How far job `index` of `count` moves: `width * (index + 1/2) / count`, to the nearest whole. */
export function spreadOffset(width: bigint, index: number, count: number): bigint {
  return (width * BigInt(2 * index + 1) + BigInt(count)) / BigInt(2 * count);
}

export function requiredFault(problem: string): Fault {
  return fatalFault(
    problem,
    message`Give the required jobs more time or more machines, or narrow {required}.`,
  );
}
