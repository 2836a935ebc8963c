// The options of the core's stages, and the checks of what they read from a job.

import { FeedError } from "../base/errors/feed_error.ts";
import { show } from "../base/text/escape.ts";
import { LAST_RELEASE } from "./job_table.ts";

/**
 * The machines, and where a job's numbers are. Times count slots from 0. `deadline` and `weight` may
 * be left out if the jobs have those properties.
 *
 * @example
 * ```ts
 * import type { CoreOptions } from "@punctual/schedule/core";
 *
 * type Order = { due: number; weight: number };
 * const options: CoreOptions<Order> = { machines: 2, deadline: (order) => order.due };
 * ```
 */
export type CoreOptions<Job> =
  & {
    /** Identical parallel machines. @default {1} */
    machines?: number | undefined;
    /** When a job must be done. @default {its `deadline`} */
    deadline?: ((job: Job) => number) | undefined;
    /** What it is worth: finite and not negative. @default {its `weight`} */
    weight?: ((job: Job) => number) | undefined;
    /** When it may begin, if not at once. @default {its `release`} */
    release?: ((job: Job) => number | null | undefined) | undefined;
    /** Told of each late job, once that is certain. */
    onLate?: ((job: Job) => void) | undefined;
  }
  & ([Job] extends [{ deadline: number }] ? unknown : { deadline: object })
  & ([Job] extends [{ weight: number }] ? unknown : { weight: object });

/** The options as a last argument, which may be left out only if none is needed. */
export type OptionsFor<Job> = [Job] extends [{ deadline: number; weight: number }]
  ? [options?: CoreOptions<Job>]
  : [options: CoreOptions<Job>];

type PlainJob = { deadline: number; weight: number; release?: number };

/** Reads jobs by the options. `position` counts from 1, and a bad job is a `FeedError`. */
export class JobNumbers<Job> {
  readonly machines: number;
  readonly onLate: ((job: Job) => void) | undefined;
  readonly #deadline: (job: Job) => unknown;
  readonly #weight: (job: Job) => unknown;
  readonly #release: (job: Job) => unknown;

  constructor(options: object = {}) {
    const { machines = 1, ...functions } = options as CoreOptions<Job>;
    for (const [name, value] of Object.entries(functions)) {
      if (!["deadline", "weight", "release", "onLate"].includes(name)) {
        throw new TypeError(`unknown option ${show(name)}`);
      }
      if (value !== undefined && typeof value !== "function") {
        throw new TypeError(`\`${name}\` must be a function, not ${show(value)}`);
      }
    }
    if (!Number.isSafeInteger(machines) || machines < 1) {
      throw new RangeError(
        `\`machines\` must be a whole number of at least 1, not ${show(machines)}`,
      );
    }
    const { deadline, weight, release, onLate } = options as CoreOptions<Job>;
    this.machines = machines;
    this.onLate = onLate;
    this.#deadline = deadline ?? ((job) => (job as PlainJob | null)?.deadline);
    this.#weight = weight ?? ((job) => (job as PlainJob | null)?.weight);
    this.#release = release ?? ((job) => (job as PlainJob | null)?.release);
  }

  /** The first slot that begins no earlier than the release. */
  release(job: Job, position: number): number {
    const time = this.#release(job) ?? 0;
    if (isNumber(time) && time <= LAST_RELEASE) return Math.max(0, Math.ceil(time));
    throw badJob(position, "release", "a finite number below 2^53", time);
  }

  /** The number of slots that end by the deadline. It may be beyond FAR. */
  deadline(job: Job, position: number): number {
    const time = this.#deadline(job);
    if (isNumber(time)) return Math.max(0, Math.floor(time));
    throw badJob(position, "deadline", "a finite number", time);
  }

  weight(job: Job, position: number): number {
    const weight = this.#weight(job);
    if (isNumber(weight) && weight >= 0) return weight;
    throw badJob(position, "weight", "a finite number, 0 or more", weight);
  }
}

function isNumber(value: unknown): value is number {
  return Number.isFinite(value);
}

function badJob(position: number, name: string, wanted: string, value: unknown): FeedError {
  return new FeedError(
    `job ${position}: the ${name} must be ${wanted}, not ${show(value)}. ` +
      `Correct the job, or pass \`${name}\`, a function that reads it.`,
    position,
  );
}
