// Checks the options of a `DeadlineQueue`, and reads its jobs' figures as plain numbers.

import { decimalOf, numberOf, placesOf, shift } from "../../base/decimal.ts";
import { checkTypes, countOf, oneOf } from "../../base/errors/bad_option.ts";
import { Fault } from "../../base/errors/fault.ts";
import { fieldOf, isObject } from "../../base/field_names.ts";
import type { Field } from "../../base/fields.ts";
import { isNoWeight, readLength, readTime, readWeight } from "../../base/job_values.ts";
import { kindFieldOf, Kinds } from "../../base/kinds.ts";
import { show } from "../../base/text/escape.ts";
import type { Amount } from "../../base/time/amount.ts";
import { type LengthRule, lengthRuleOf } from "../../base/time/length.ts";
import { type Policy, POLICY_NAMES } from "../policies.ts";

/**
 * The options of a {@linkcode DeadlineQueue}. Times are numbers in any one unit. A `Date` or a timestamp
 * counts as Unix milliseconds, like `Date.now()`.
 *
 * @example
 * ```ts
 * import type { DeadlineQueueOptions } from "@punctual/schedule";
 *
 * const options: DeadlineQueueOptions<{ cost: number }> = {
 *   machines: 4,
 *   deadline: "expires",
 *   length: (task) => task.cost,
 * };
 * ```
 */
export interface DeadlineQueueOptions<Job = unknown> {
  /** How the queue chooses. @default {"shed"} */
  policy?: Policy | undefined;
  /** How many workers call `pop`. @default {1} */
  machines?: number | undefined;
  /** When a job must be done. @default {"deadline"} */
  deadline?: Field<Job> | undefined;
  /** What a job is worth. One without a weight weighs 1. @default {"weight"} */
  weight?: Field<Job> | undefined;
  /**
   * How long a job takes: a field, a function, or one length for all. A duration, as in `"50ms"` or
   * `"took:s"`, counts in milliseconds. For `adaptive` it is an estimate, and may be left out. @default {1}
   */
  length?: number | string | ((job: Job) => number | bigint) | undefined;
  /** Jobs with the same value here are of one kind, whose lengths `adaptive` learns. `"url:route"` makes kinds of URLs. */
  kind?: string | ((job: Job) => unknown) | undefined;
  /** Is handed each job that the queue gives up. */
  onLate?: ((job: Job) => void) | undefined;
}

const TYPES: Record<keyof DeadlineQueueOptions, string> = {
  policy: "string",
  machines: "number",
  deadline: "string or function",
  weight: "string or function",
  length: "number or string or function",
  kind: "string or function",
  onLate: "function",
};

export class QueueJobs<Job> {
  readonly policy: Policy;
  readonly machines: number;
  readonly #options: DeadlineQueueOptions<Job>;
  readonly #kinds = new Kinds();
  readonly #by: { field: string | ((job: Job) => unknown); isUrl: boolean } | undefined;
  readonly #lengthRule: LengthRule<Job>;
  /** The length of every job, or NaN. */
  readonly #oneLength: number;
  /**
   * With one length such as 0.1, times are counted in its last decimal place, so that its multiples
   * add up exactly.
   */
  readonly #scale: number = 1;

  /** Throws `BadOption`. */
  constructor(options: DeadlineQueueOptions<Job>) {
    checkTypes(options, TYPES);
    this.#options = { ...options };
    const { length = 1 } = this.#options;
    this.policy = oneOf("policy", options.policy ?? "shed", POLICY_NAMES);
    this.machines = countOf("machines", options.machines ?? 1);
    this.#lengthRule = lengthRuleOf("length", length)!;
    this.#by = kindFieldOf(options.kind);
    const { field, amount } = this.#lengthRule;
    this.#oneLength = field === undefined ? milliseconds(amount!) : NaN;
    const places = field === undefined ? placesOf(decimalOf(this.#oneLength)) : 0;
    if (places > 0 && places <= 9) this.#scale = Number(`1e${places}`);
  }

  /** Throws `Fault`. */
  figuresOf(job: Job): { deadline: number; length: number; weight: number; kind: number } {
    const { deadline = "deadline", weight = "weight" } = this.#options;
    const worth = valueOf(job, weight);
    const isUnknown = this.policy === "adaptive" && this.#options.length === undefined;
    const took = isUnknown ? NaN : this.#oneLength || this.#lengthOf(job);

    const due = numberIn("deadline", valueOf(job, deadline));
    return {
      deadline: this.timeOf(due),
      length: this.timeOf(took),
      weight: isNoWeight(worth) ? 1 : readWeight(worth, () => {}),
      kind: this.#kindOf(job),
    };
  }

  #kindOf(job: Job): number {
    const by = this.#by;
    return by === undefined
      ? 0
      : this.#kinds.numberFor(valueOf(job, by.field as Field<Job>), by.isUrl);
  }

  #lengthOf(job: Job): number {
    const rule = this.#lengthRule;
    // A key that is spelt just so, colon and all, comes first.
    const literal = valueOf(job, this.#options.length as Field<Job>);
    if (Number.isFinite(literal) && (literal as number) >= 0) return literal as number;
    const value = rule.amount ? valueOf(job, rule.field as string) : literal;
    if (value === undefined || value === null) throw new Fault("the job has no length", "");
    const length = milliseconds(readLength("length", rule, value));
    if (Number.isFinite(length)) return length;
    throw new Fault(`the length must be a finite number, not ${show(value)}`, "");
  }

  /** A time in the queue's own unit. */
  timeOf(time: number): number {
    if (this.#scale === 1) return time;
    const scaled = time * this.#scale;
    const whole = Math.round(scaled);
    return Math.abs(scaled - whole) <= 2 ** -50 * Math.abs(whole) ? whole : scaled;
  }
}

/** A duration in milliseconds, and a bare number as it is. */
function milliseconds({ value, inSeconds }: Amount): number {
  return numberOf(shift(value, inSeconds ? 3 : 0));
}

function valueOf<Job>(job: Job, field: Field<Job>): unknown {
  if (typeof field === "function") return field(job);
  return isObject(job) ? fieldOf(job, field, containerIn) : undefined;
}

function containerIn(value: unknown): object | undefined {
  try {
    const parsed = typeof value === "string" && /^\s*[{[]/.test(value) ? JSON.parse(value) : value;
    return isObject(parsed) ? parsed : undefined;
  } catch {
    return undefined;
  }
}

function numberIn(role: string, value: unknown): number {
  if (Number.isFinite(value)) return value as number;
  if (value === undefined || value === null) throw new Fault(`the job has no ${role}`, "");
  const { value: exact, inSeconds } = readTime(role, value)!;
  const number = numberOf(shift(exact, inSeconds ? 3 : 0));
  if (Number.isFinite(number)) return number;
  throw new Fault(`the ${role} must be a finite number, not ${show(value)}`, "");
}
