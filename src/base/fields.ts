// How users say where a job keeps a time, a length or another value.

/**
 * A point in time: a number in the feed's own unit, or a timestamp.
 *
 * @example
 * ```ts
 * import type { Time } from "@punctual/schedule";
 *
 * const times: Time[] = [3, 1772362800000000000n, "2026-03-01T11:00:00Z", new Date()];
 * ```
 */
export type Time = number | bigint | string | Date;

/**
 * Where a job keeps a value: a key, a dotted path, or a function of the job.
 *
 * @example
 * ```ts
 * import type { Field } from "@punctual/schedule";
 *
 * const byPath: Field<{ http: { bytes: number } }> = "http.bytes";
 * const computed: Field<{ price: number; count: number }> = (job) => job.price * job.count;
 * ```
 */
export type Field<Job> = string | ((job: Job) => Time | null | undefined);

/**
 * A length of time for each job. It is one for all (`4`, `"500ms"`), a field (`"took"`), a field
 * with what its number counts (`"took:ms"`, `"tokens:50ms"`), the time between two fields
 * (`"began..ended"`), or a function of the job.
 *
 * @example
 * ```ts
 * import type { Length } from "@punctual/schedule";
 *
 * const lengths: Length<{ tokens: number }>[] = [4, "500ms", "took:ms", (job) => `${50 * job.tokens}ms`];
 * ```
 */
export type Length<Job> =
  | number
  | bigint
  | string
  | ((job: Job) => number | bigint | string | null | undefined);
