/**
 * The one-pass pipeline alone, as three stages. Each takes what the one before gives, so a stage of
 * your own can go between any two. Every job takes one slot, and times are numbers of slots.
 *
 * ```ts
 * import { parseNdjson, select, timetable } from "@punctual/schedule/core";
 *
 * const { body } = new Response('{"deadline":1,"weight":2}\n{"deadline":1,"weight":5}\n');
 * for (const { start, job } of timetable(await select(parseNdjson(body!)))) console.log(start, job);
 * ```
 *
 * @module
 */

export { FeedError } from "./src/base/errors/feed_error.ts";
export type { CoreOptions } from "./src/core/options.ts";
export { parseNdjson } from "./src/core/parse_ndjson.ts";
export { select, selectSync } from "./src/core/select.ts";
export { timetable } from "./src/core/timetable.ts";
