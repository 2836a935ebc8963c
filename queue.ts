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

export { FeedError } from "./src/base/errors/feed_error.ts";
export type { Field, Time } from "./src/base/fields.ts";
export { LateError } from "./src/queues/limiter/late_error.ts";
export { Limiter } from "./src/queues/limiter/limiter.ts";
export type { LimiterOptions, Outcome, TaskOptions } from "./src/queues/limiter/limiter_options.ts";
export type { WrapOptions } from "./src/queues/limiter/requests.ts";
export type { LimiterStats } from "./src/queues/limiter/stats.ts";
export type { Policy } from "./src/queues/policies.ts";
export { DeadlineQueue } from "./src/queues/deadline_queue/deadline_queue.ts";
export type { DeadlineQueueOptions } from "./src/queues/deadline_queue/queue_jobs.ts";
