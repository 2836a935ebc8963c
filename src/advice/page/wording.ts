// The words and units that all parts of the advice share.

import { formatDecimal, numberOf, shift } from "../../base/decimal.ts";
import { counted, grouped, percent } from "../../base/text/numbers.ts";
import { convert } from "../../base/time/amount.ts";
import { totalsOf } from "../../jobs/totals.ts";
import { shareOnTime } from "../../output/words.ts";
import type { Findings, Study } from "../findings.ts";
import type { Trace } from "../log/request_log.ts";
import type { Fleet } from "../model/fleet.ts";
import type { AdviceSettings } from "../settings.ts";
import type { Tally } from "../tally.ts";

export class Wording {
  readonly findings: Findings;
  readonly settings: AdviceSettings;
  readonly trace: Trace;
  /** What a job is called. */
  readonly noun: string;
  readonly goal: string;
  /** The goal, and what it is a share of. */
  readonly aim: string;
  /** What the advice is held against: the log, or `fifo` where the log had another fleet or load. */
  readonly before: { name: string; tally: Tally };
  /** What is advised. */
  readonly after: { name: string; tally: Tally };

  constructor({ trace, settings }: Study, findings: Findings) {
    const { fleet, model, observed, use, haproxy, queues: [fifo] } = findings;
    const isAsLogged = fleet.capacity === model.fleet?.capacity && settings.load === 1;
    this.findings = findings;
    this.settings = settings;
    this.trace = trace;
    this.noun = trace.settings.log?.stamp ? "request" : "job";
    this.goal = `${formatDecimal(shift(settings.goal, 2))}%`;
    const all = this.trace.settings.weight ? "the weight" : `the ${this.noun}s`;
    this.aim = `${this.goal} of ${all}${
      findings.possible.count < use.totals.jobs ? " that could be on time at all" : " on time"
    }`;
    this.before = isAsLogged
      ? { name: "observed", tally: observed }
      : { name: "fifo", tally: fifo.tally };
    this.after = haproxy
      ? { name: "HAProxy", tally: haproxy.tally }
      : { name: use.policy, tally: use.tally };
  }

  /** Whether the lengths that were read are times from arrival to end. */
  get hasObserved(): boolean {
    const { log, options } = this.trace.settings;
    return this.findings.model.fleet !== undefined ||
      (log?.took !== undefined && options.length === log.took.length);
  }

  /** The time limit in seconds or the feed's unit, if the option gives one for all. */
  get limit(): number | undefined {
    const { within, unitPlaces } = this.trace.settings;
    return within?.amount && within.field === undefined
      ? numberOf(convert(within.amount, true, unitPlaces))
      : undefined;
  }

  get hasClock(): boolean {
    return this.trace.timeline.timestamps || this.trace.settings.unitPlaces !== undefined;
  }

  /** A time in seconds or the feed's unit, to three digits. */
  time(value: number | undefined): string {
    if (value === undefined) return "-";
    const [, size, unit] = this.hasClock ? UNITS.find(([below]) => value < below)! : [0, 1, ""];
    return grouped(Number((value / size).toPrecision(3))) + unit;
  }

  /** The share on time. */
  share({ onTime, late }: Tally): string {
    const isWeighed = this.trace.settings.weight ||
      this.settings.routes.some(({ weight }) => weight !== undefined);
    return percent(shareOnTime(totalsOf(onTime, late, 0))) + (isWeighed ? " of the weight" : "");
  }

  /** Such as "4 workers", or "3 instances with a capacity of 5.2 in all". */
  fleet({ shape, capacity, instances }: Fleet = this.findings.fleet): string {
    const size = shape === "workers"
      ? counted(capacity, "worker")
      : `a capacity of ${grouped(Number(capacity.toPrecision(3)))}`;
    return instances === 1 ? size : `${counted(instances, "instance")} with ${size} in all`;
  }

  /** The same for a fleet of some size. */
  size(size: number): string {
    const { fleet, model, unit } = this.findings;
    const instances = (model.fleet?.instances ?? 1) > 1 ? size : fleet.instances;
    return this.fleet({ ...fleet, capacity: size * unit, instances });
  }
}

/** The seconds below which each unit is used, and those that it has. */
const UNITS: [number, number, string][] = [
  [1, 0.001, " ms"],
  [600, 1, " s"],
  [36_000, 60, " min"],
  [Infinity, 3600, " h"],
];

export function asSentence(text: string): string {
  return text[0].toUpperCase() + text.slice(1) + (text.endsWith(".") ? "" : ".");
}
