// The one table of what a field can be to a job. The plain path and the scanner both read by it.

import { type Message, message } from "../../base/errors/message.ts";
import { hashOf, longHashOf } from "../../base/text/hash.ts";
import type { Amount } from "../../base/time/amount.ts";
import type { Figures } from "../../jobs/figures.ts";
import { OK, statusOf } from "../../jobs/status.ts";
import type { InputSettings } from "../settings.ts";
import type { InputStats } from "../warnings/input_stats.ts";

export type FieldOrFunction = string | ((job: never) => unknown);

export interface RoleRule {
  /** Its value is a time, a length of time, the weight, or a label. */
  readonly holds: "time" | "length" | "weight" | "label";
  /** Undefined if no field is read for it. */
  fieldOf(settings: InputSettings): FieldOrFunction | undefined;
  /** Whether a job that lacks the field is invalid. By default a label may be missing, and nothing else. */
  isNeeded?(settings: InputSettings): boolean;
  /** The option that stands in for an empty field. A table must have the column all the same, if that was named. */
  readonly fallback?: "defaultDeadline" | "defaultLength";
  /** What a message calls it, if not by its key, and how to name its field. */
  readonly noun?: string;
  readonly hint?: Message;
  /** For a label: its maker, unless the run has no use for it. */
  labeller?(settings: InputSettings, stats: InputStats): Labeller | undefined;
}

/** Turns a label's value into figures. */
export interface Labeller {
  /** Is asked before the job is placed, and may refuse it by throwing `Fault`. */
  check?(value: unknown): void;
  write(value: unknown, figures: Figures, job: number): void;
}

/** What a proxy logs in place of a server. HAProxy has `<NOSRV>`, and `<STATS>` and the like for its own pages. */
const NO_INSTANCE = /^(-?|<.*>)$/;

const MOST_NAMES = 64;

const TABLE = {
  release: {
    holds: "time",
    fieldOf: ({ release }) => release,
    isNeeded: ({ within, stampsEnd }) => within !== undefined || stampsEnd,
    hint: message`Name the field with {release}.`,
  },
  deadline: {
    holds: "time",
    fieldOf: ({ deadline }) => deadline,
    fallback: "defaultDeadline",
    hint:
      message`Name the field with {deadline}, or count from an arrival time with {release} and {within}.`,
  },
  within: {
    holds: "length",
    fieldOf: ({ within }) => within?.field,
    noun: "time limit",
    hint: message`Name the field with {within}, or give one limit for all jobs, such as 5s.`,
  },
  weight: {
    holds: "weight",
    fieldOf: ({ weight }) => weight,
    isNeeded: ({ defaultWeight, weightByWord }) =>
      (defaultWeight ?? weightByWord?.get("") ?? weightByWord?.get("*")) === undefined,
    hint: message`Name the field with {weight}, or pass {defaultWeight} or {unweighted}.`,
  },
  length: {
    holds: "length",
    fieldOf: ({ length }) => length?.field,
    fallback: "defaultLength",
    hint:
      message`Name the field with {length}, or give one length for all jobs, such as 50ms or 2h.`,
  },
  took: { holds: "length", fieldOf: ({ took }) => took?.field, noun: "duration" },
  waited: { holds: "length", fieldOf: ({ waited }) => waited?.field, noun: "wait" },
  kind: {
    holds: "label",
    fieldOf: ({ by }) => by?.field,
    labeller: ({ by, outcome }, stats) =>
      (by || outcome) && {
        write(value, figures, job) {
          if (by) figures.kind[job] = stats.kindOf(value, by.isUrl);
          if (outcome) figures.url[job] = hashOf(String(value));
        },
      },
  },
  status: {
    holds: "label",
    fieldOf: ({ outcome }) => outcome?.status,
    labeller: ({ outcome }) =>
      outcome && {
        write(value, figures, job) {
          figures.status[job] = outcome.status ? statusOf(value) : OK;
        },
      },
  },
  instance: {
    holds: "label",
    fieldOf: ({ outcome }) => outcome?.instance,
    labeller: ({ outcome }, { instanceNames }) =>
      outcome && {
        write(value, figures, job) {
          // nginx lists each upstream that it tried, and the last one answered.
          const names = String(value ?? "");
          const name = names.includes(" ") ? names.split(/, | : /).at(-1)! : names;
          figures.instance[job] = NO_INSTANCE.test(name) ? 0 : hashOf(name);
          if (instanceNames.size < MOST_NAMES) instanceNames.set(figures.instance[job], name);
        },
      },
  },
  on: {
    holds: "label",
    fieldOf: ({ on }) => on,
    labeller({ on, spread }, { fleet }) {
      let choice: number | undefined;
      return on === undefined ? undefined : {
        // A job that turns out invalid must add no machine.
        check(value) {
          if (fleet.isNamedByFeed) fleet.wordsIn(value);
          else choice = fleet.choiceOf(value);
        },
        write(value, figures, job) {
          figures.choice[job] = fleet.isNamedByFeed || spread ? fleet.choiceOf(value) : choice!;
        },
      };
    },
  },
  id: {
    holds: "label",
    fieldOf: ({ id, horizon }) => horizon ? undefined : id,
    labeller: ({ id, horizon }) =>
      id === undefined || horizon ? undefined : {
        write(value, figures, job) {
          figures.id[job] = value === undefined ? 0 : longHashOf(String(value));
        },
      },
  },
} satisfies Record<string, RoleRule>;

export type Role = keyof typeof TABLE;
export type RoleHolding<Kind> = {
  [Name in Role]: typeof TABLE[Name]["holds"] extends Kind ? Name : never;
}[Role];

/**
 * What a job and the options say of its times. It has a deadline, or a release and a limit. Where
 * stamps mark the end, `release` is that end.
 */
export type GivenTimes = Readonly<Record<RoleHolding<"time" | "length">, Amount | undefined>>;

/** A job's values, as it has them. */
export type Values = Partial<Record<Role, unknown>>;

/** A job as it and the options give it, exactly. */
export interface GivenJob extends GivenTimes {
  readonly weight: number;
  readonly values: Values;
}

export const ROLES: Record<Role, RoleRule> = TABLE;
const ROLE_NAMES = Object.keys(TABLE) as Role[];

/** A role for which some settings name a field. */
export interface RoleField {
  readonly role: Role;
  readonly field: FieldOrFunction;
  readonly isNeeded: boolean;
}

export function fieldsOf(settings: InputSettings): RoleField[] {
  const fields = [];
  for (const role of ROLE_NAMES) {
    const { fieldOf, isNeeded, holds, fallback } = ROLES[role];
    const field = fieldOf(settings);
    if (field !== undefined) {
      fields.push({
        role,
        field,
        isNeeded: isNeeded?.(settings) ?? (fallback ? !settings[fallback] : holds !== "label"),
      });
    }
  }
  return fields;
}

export function labellersOf(settings: InputSettings, stats: InputStats): [Role, Labeller][] {
  const labellers = ROLE_NAMES.map((role) => [role, ROLES[role].labeller?.(settings, stats)]);
  return labellers.filter(([, labeller]) => labeller) as [Role, Labeller][];
}

export function nounOf(role: Role): string {
  return ROLES[role].noun ?? role;
}

/** The fields that every job must have, where they are named and no functions. A log's own are not among them. */
export function neededFields(settings: InputSettings): (RoleField & { field: string })[] {
  return fieldsOf(settings).filter((each): each is RoleField & { field: string } =>
    typeof each.field === "string" && ROLES[each.role].hint !== undefined &&
    (each.isNeeded || (ROLES[each.role].fallback !== undefined && each.field !== each.role))
  );
}

export function neededNames(settings: InputSettings): string[] {
  return neededFields(settings).map(({ field }) => field);
}
