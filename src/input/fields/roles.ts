// Which field of a record holds each of a job's values.

import type { InputSettings } from "../settings.ts";

/** What a field can be to a job. */
export type Role =
  | "release"
  | "deadline"
  | "limit"
  | "weight"
  | "length"
  | "took"
  | "waited"
  | "kind"
  | "status"
  | "instance";

/** Where each of a job's values is read from, if it is. `limit` is its time limit. */
export function fieldsOf<Job>(
  settings: InputSettings<Job>,
): Record<Role, string | ((job: Job) => unknown) | undefined> {
  const { release, deadline, within, weight, length, took, waited, by, outcome } = settings;
  return {
    release,
    deadline,
    limit: within?.field,
    weight,
    length: length?.field,
    took: took?.field,
    waited: waited?.field,
    kind: by?.field,
    status: outcome?.status,
    instance: outcome?.instance,
  };
}

/** The names of the fields that every job must have. */
export function neededNames(settings: InputSettings): string[] {
  const { release, deadline, limit, weight, length } = fieldsOf(settings);
  const needsStamp = settings.within !== undefined || settings.stampsEnd;
  return [needsStamp && release, deadline, limit, settings.defaultWeight ?? weight, length]
    .filter((field) => typeof field === "string");
}
