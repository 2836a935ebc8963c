/**
 * The queues for a running program. This entry loads no reader and no solver.
 *
 * ```ts
 * import { Limiter } from "@punctual/schedule/queue";
 *
 * const limiter = new Limiter({ concurrency: 4, within: 1000 });
 * const handler = limiter.wrap(() => new Response("done"));
 * ```
 *
 * @module
 */

export { FeedError } from "./model/feed_error.ts";
export type { Field, Time } from "./model/options.ts";
export { LateError } from "./queues/limiter/late_error.ts";
export { Limiter } from "./queues/limiter/limiter.ts";
export type { LimiterOptions, Outcome, TaskOptions } from "./queues/limiter/limiter_options.ts";
export type { WrapOptions } from "./queues/limiter/wrap.ts";
export type { Policy } from "./queues/policies.ts";
export { DeadlineQueue } from "./run/deadline_queue.ts";
export type { DeadlineQueueOptions } from "./run/queue_jobs.ts";
