// Describes a server's log: which fields hold a request's time, duration and route. The options for
// reading it follow from this.

import type { Message } from "../../base/errors/message.ts";
import type { Field, Length } from "../../base/fields.ts";
import type { FeedOptions } from "../../options/types.ts";

/** A condition that a record must meet to be a job. */
export interface FieldTest {
  readonly field: string | ((job: never) => unknown);
  /** `value` is undefined if the record lacks the field. An implied test also gets the record. Throws `Fault`. */
  passes(value: unknown, record?: object): boolean;
  /** A record that fails it is no valid job anyway, so the tuned path need not ask. */
  readonly isImplied?: boolean;
  /** The option that it is from, if it is the user's. A record is a job whether it passes `required` or not. */
  readonly option?: "where" | "required";
}

/** Fields are named as the options would name them. */
export interface Log {
  /** The format's name. */
  readonly name: string;
  readonly stamp?: Stamp;
  /** The time from a request's arrival to its end. */
  readonly took?: Duration | undefined;
  /** The part of that which it spent in the server's own queue. */
  readonly waited?: Length<never>;
  /** It is a limiter's: `took` is without `waited`, 0 stands for a task that never began, and tasks have weights. */
  readonly isLimiterLog?: boolean;
  readonly deadline?: Field<never>;
  /** The field that tells requests of one kind from others. */
  readonly by?: FeedOptions["by"];
  /** The field of a request's status, and of the instance that served it. */
  readonly status?: string | ((record: never) => number) | undefined;
  readonly instance?: string | undefined;
  /** A worker wrote it, so it shows no time that a request waited for one. */
  readonly isBehindQueue?: boolean;
  /** Once a source has ended: a record for each request that began in it and never ended. */
  unfinished?(): object[];
  /** What tells a request from any other record. */
  readonly requests?: readonly FieldTest[];
}

export interface Stamp {
  readonly field: string;
  readonly marks: "start" | "end";
  /** What it counts, if it is a number. */
  readonly unit?: FeedOptions["timeUnit"];
  readonly isWholeSeconds: boolean;
}

export interface Duration {
  readonly length: Length<never>;
  /** Where it comes from and what it counts, for a person: "$request_time, in seconds". */
  readonly words: string;
  /** How to say that the unit is another, if the line does not show it. */
  readonly otherwise?: Message | undefined;
}

/** Stands for the kind in a log that has none, so that its jobs have the figures of any other log's. */
export const NO_KIND = "kind";

/** The options that a log has for those that the user leaves out. Earlier ones win a conflict. */
export function optionsOf(
  { stamp, took, by, deadline, isLimiterLog }: Log,
  given: FeedOptions<never>,
): FeedOptions<never> {
  if (stamp === undefined) return {};
  const usesStamp = (given.release ?? given.end ?? stamp.field) === stamp.field;
  const hasDuration = took !== undefined || given.length !== undefined;
  return {
    length: took?.length,
    [stamp.marks === "end" && hasDuration ? "end" : "release"]: stamp.field,
    timeUnit: stamp.unit,
    deadline,
    unweighted: isLimiterLog ? undefined : true,
    by: given.blind || given.policy === "adaptive" ? by ?? NO_KIND : undefined,
    spread: stamp.isWholeSeconds && usesStamp ? "1s" : undefined,
  };
}

/** False for what a server logs in place of a duration that it does not have. */
export function isDuration(value: unknown): boolean {
  return !["-", "-1", ""].includes(String(value ?? ""));
}
