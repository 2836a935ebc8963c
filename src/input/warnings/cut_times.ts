// Warns when a feed's times look truncated, as to whole seconds, while its jobs are much shorter.

import { numberOf } from "../../base/decimal.ts";
import { type Message, message } from "../../base/errors/message.ts";
import { type Amount, convert } from "../../base/time/amount.ts";
import type { GivenTimes } from "../fields/roles.ts";
import type { InputSettings } from "../settings.ts";

/** In seconds, from the longest down. */
const UNITS: [seconds: number, name: string][] = [[86400, "1d"], [3600, "1h"], [60, "1m"], [
  1,
  "1s",
]];
/** So many whole times in a row are no accident, if some are shared; and so many are none anyway. */
const FEWEST_JOBS = 20;
const ENOUGH_JOBS = 200;
/** Jobs that all came at one or two times are a batch. It is watched for no longer than this. */
const MOST_JOBS = 5000;

/** Watches a feed's first jobs, for as long as their times are all whole. */
export class CutTimes {
  isWatching = true;
  /** The units of which every time so far is a multiple. */
  #units = UNITS;
  readonly #times = new Set<number>();
  #jobs = 0;
  #shortJobs = 0;

  /** Takes a job's times. Returns the warning, once there is reason for it. */
  add(
    { release, deadline, within, length }: GivenTimes,
    settings: InputSettings,
  ): Message | undefined {
    const isClock = release?.inSeconds || settings.unitPlaces !== undefined;
    const valueOf = (amount: Amount) => numberOf(convert(amount, true, settings.unitPlaces));
    const time = release ? valueOf(release) : NaN;
    this.#units = this.#units.filter(([unit]) => time % unit === 0 && (isClock || unit === 1));
    const [unit, name] = this.#units[0] ?? [0, ""];
    const took = length ?? settings.slot;
    const window = within ? valueOf(within) : valueOf(deadline!) - time;
    const isShort = took !== undefined && valueOf(took) < unit &&
      (2 * valueOf(took) < unit || window <= 2 * unit);
    this.#jobs++;
    this.#times.add(time);
    if (isShort) this.#shortJobs++;
    const isShared = this.#times.size < this.#jobs;
    const isSure = this.#times.size > 2 && this.#jobs >= (isShared ? FEWEST_JOBS : ENOUGH_JOBS);
    const mayBeShort = took !== undefined && unit > 0 &&
      (isClock || length?.value.scale !== 0 || this.#shortJobs > 0);
    this.isWatching = mayBeShort && !isSure && this.#jobs < MOST_JOBS;
    if (!isSure || this.#shortJobs < this.#jobs / 2) return undefined;
    const spread = isClock ? name : "1";
    return message`the times look cut to ${
      isClock ? name : "whole numbers"
    }, so jobs seem to come in bursts: if they were, add {spread} ${spread}`;
  }
}
