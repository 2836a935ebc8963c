// Puts the advice into sentences and tables, which the terminal's page and the report both show.

import { formatDecimal, numberOf, shift } from "../../base/decimal.ts";
import { excerpt, show } from "../../base/text/escape.ts";
import { counted, grouped, percent } from "../../base/text/numbers.ts";
import { convert } from "../../base/time/amount.ts";
import type { InputSettings } from "../../input/settings.ts";
import { type Totals, totalsOf } from "../../jobs/totals.ts";
import { assumption, boundPercent, shareOf, shareOnTime, skipped } from "../../output/words.ts";
import type { Findings, QueueResult, Result, Study, Trace } from "../findings.ts";
import { MOST_HEADROOM } from "../search.ts";
import type { AdviceSettings } from "../settings.ts";
import { secondsOf, type Tally } from "../tally.ts";
import { type Advice, kindsOf } from "./summary.ts";

/** So many of the largest kinds are listed, and so many of those that lose most. */
const LARGEST_KINDS = 8;
const PAYERS = 3;

export class AdviceText {
  readonly findings: Findings;
  /** What the queue to use is held against: the log, or `fifo` where the log had another fleet or load. */
  readonly before: { name: string; tally: Tally };
  /** What a job is called. */
  readonly noun: string;
  readonly #trace: Trace;
  readonly #input: InputSettings;
  readonly #settings: AdviceSettings;
  readonly #fleet: string;
  readonly #goal: string;

  constructor({ trace, settings }: Study, findings: Findings) {
    const { machines, servedBy, observed, queues: [fifo] } = findings;
    const isAsLogged = machines === servedBy && settings.load === 1;
    this.findings = findings;
    this.before = isAsLogged
      ? { name: "observed", tally: observed }
      : { name: "fifo", tally: fifo.tally };
    this.noun = trace.settings.log?.stamp ? "request" : "job";
    this.#trace = trace;
    this.#input = trace.settings;
    this.#settings = settings;
    this.#fleet = counted(machines, "worker");
    this.#goal = `${formatDecimal(shift(settings.goal, 2))}%`;
  }

  /** Whether the lengths that were read are times from arrival to end. */
  get hasObserved(): boolean {
    const { log, options } = this.#input;
    return this.findings.servedBy !== undefined ||
      (log?.took !== undefined && options.length === log.took.length);
  }

  /** The time limit in seconds or the feed's unit, if all jobs have the same. */
  get limit(): number | undefined {
    const { within, unitPlaces } = this.#input;
    return within?.amount && within.field === undefined
      ? numberOf(convert(within.amount, true, unitPlaces))
      : undefined;
  }

  get #hasClock(): boolean {
    return this.#trace.timeline.timestamps || this.#input.unitPlaces !== undefined;
  }

  /** A time in seconds or the feed's unit, to three digits. */
  time(value: number | undefined): string {
    if (value === undefined) return "-";
    const [size, unit] = !this.#hasClock
      ? [1, ""]
      : value < 1
      ? [0.001, " ms"]
      : value < 600
      ? [1, " s"]
      : value < 36_000
      ? [60, " min"]
      : [3600, " h"];
    return grouped(Number((value / size).toPrecision(3))) + unit;
  }

  reading(): string[] {
    const { table, stats, reporter: { notes } } = this.#trace;
    const { by, weight, log } = this.#input;
    const { demand, use } = this.findings;
    const span = this.time(
      secondsOf(demand.last - demand.first, this.#trace) * this.#settings.load,
    );
    const limit = this.limit === undefined
      ? "its own time limit"
      : `a limit of ${this.time(this.limit)}`;
    const hasKinds = typeof by?.field === "string" && stats.kinds.join() !== "";
    return [
      `${counted(table.size, this.noun)} in ${span}, each with ${limit}` +
      (typeof weight === "string" ? ` and weighed by ${show(weight)}` : ""),
      !log?.stamp && this.#fieldsRead(),
      ...notes,
      hasKinds && `Kinds are the ${by.isUrl ? "routes in" : "values of"} ${show(by.field)}`,
      stats.leftOut > 0 && `Left out ${counted(stats.leftOut, "record")} by --where`,
      skipped(use.totals).trim(),
    ].filter((line) => typeof line === "string" && line !== "").map((line) =>
      asSentence(line as string)
    );
  }

  warnings(): string[] {
    return this.#trace.reporter.warnings.map(asSentence);
  }

  happened(): string {
    const { observed: { onTime, late, responses: { percentiles } }, possible } = this.findings;
    const jobs = onTime.count + late.count;
    const hopeless = jobs - possible.count;
    const tooLong = hopeless === 0
      ? ""
      : ` ${grouped(hopeless)} would be late with no waiting at all, so the goal leaves them out.`;
    const times = `Half took at most ${this.time(percentiles[50])}, and 99% at most ${
      this.time(percentiles[99])
    }.`;
    if (!this.hasObserved) {
      return `The lengths are taken as work alone, so they do not show who was on time. ${times}${tooLong}`;
    }
    return `${grouped(onTime.count)} of ${counted(jobs, this.noun)} were on time: ${
      this.#share(totalsOf(onTime, late, 0))
    }. ${times}${tooLong}`;
  }

  get possibleHeading(): string {
    const { load } = this.#settings;
    return `What was possible on ${this.#fleet}${
      load === 1 ? "" : `, at ${load} times the traffic`
    }`;
  }

  queueRows(): string[][] {
    const { best, queues } = this.findings;
    const row = ({ totals, needs }: Result, times: readonly number[]) => [
      totals.policy!,
      percent(shareOnTime(totals)),
      this.time(times[50]),
      this.time(times[99]),
      needs === undefined ? "-" : grouped(needs),
    ];
    return [
      ["policy", "on time", "p50", "p99", `workers for ${this.#goal}`],
      row(best, []),
      ...queues.map((result) => row(result, result.tally.responses.percentiles)),
    ];
  }

  queueNote(): string {
    const { best: { totals } } = this.findings;
    const proof = totals.optimal
      ? "is proved optimal"
      : `no timetable can pass ${boundPercent(totals)}`;
    return `"best" has hindsight, and ${proof}.${
      assumption(this.#input, this.#settings)
    } Times are of the ${this.noun}s that ran to their end.`;
  }

  /** The largest kinds, and those that lose most. */
  kinds(): Advice["kinds"] {
    const payers = this.#payers();
    return this.#allKinds().filter((kind, place) =>
      place < LARGEST_KINDS || payers.some((payer) => payer.kind === kind.kind)
    );
  }

  kindNote(): string {
    const { use } = this.findings;
    const payers = this.#payers().map(({ kind, jobs, observed, accepted }) =>
      `${kindName(kind)} falls from ${percent(observed / jobs)} to ${percent(accepted / jobs)}`
    );
    const all = this.#allKinds();
    const hidden = all.length - this.kinds().length;
    const more = hidden > 0 ? ` Not listed: ${counted(hidden, "smaller kind")}.` : "";
    if (payers.length > 0) {
      return `${use.policy} has a price: ${
        payers.join("; ")
      }. Give a kind more weight to protect it.${more}`;
    }
    const missed = (kind: Advice["kinds"][number]) => kind.jobs - kind.accepted;
    const most = all.reduce((worst, kind) => missed(kind) > missed(worst) ? kind : worst);
    const burden = missed(most) > 0 && all.length > 1
      ? ` ${kindName(most.kind)} bears ${grouped(missed(most))} of the ${
        counted(use.totals.late, "failure")
      } that remain.`
      : "";
    return `No kind is worse off.${burden}${more}`;
  }

  /** The first sentence can stand alone. */
  advice(): string[] {
    const { use, queues: [fifo], headroom, servedBy, cancelling } = this.findings;
    const caveat = this.warnings().length > 0
      ? ["The log may not support this: see the warnings."]
      : [];
    const gets = `${this.#share(use.totals)} on time`;
    if (headroom !== undefined) {
      const { factor, needsForTwice } = headroom;
      const isGuess = servedBy === undefined && this.#settings.machines === undefined;
      return [
        `Keep a plain queue: on ${this.#fleet}, fifo gets ${gets}.`,
        this.#goalMet(""),
        ...isGuess ? ["No fewer workers would do; give your own number with -m."] : [],
        factor === 1
          ? "There is no headroom: a tenth more traffic would miss the goal."
          : `It would bear ${
            factor === MOST_HEADROOM ? "at least " : ""
          }${factor} times the traffic.`,
        ...needsForTwice ? [`Twice the traffic needs ${counted(needsForTwice, "worker")}.`] : [],
        ...caveat,
      ];
    }
    const gain = cancelling && shareOnTime(cancelling) - shareOnTime(use.totals);
    return [
      use === fifo
        ? `No queue does much better than fifo, which gets ${gets} on ${this.#fleet}.`
        : `Use ${use.policy}: on ${this.#fleet} it gets ${gets}, where fifo gets ${
          percent(shareOnTime(fifo.totals))
        }.`,
      this.#fleetSentence(),
      ...gain === undefined ? [] : [
        gain >= 0.001
          ? `Stopping each ${this.noun} at its deadline (--cancel) would make that share ${
            percent(shareOnTime(cancelling!))
          }.`
          : `Stopping each ${this.noun} at its deadline (--cancel) would add nothing.`,
      ],
      ...caveat,
    ];
  }

  /** No text of the log is in it. */
  code(): string {
    const { machines, use } = this.findings;
    const { by, weight } = this.#input;
    const within = this.#hasClock && this.limit !== undefined
      ? Number((1000 * this.limit).toPrecision(12))
      : undefined;
    const options = [
      `concurrency: ${machines}`,
      within && `within: ${within}`,
      `policy: "${use.policy}"`,
      this.#settings.cancel && "cancel: true",
    ];
    const perTask = [by && "kind", weight && "weight", !within && "within"].filter(Boolean);
    return [
      'import { Limiter } from "@punctual/schedule/queue";',
      "",
      `const limiter = new Limiter({ ${options.filter(Boolean).join(", ")} });`,
      by?.isUrl && perTask.length === 1
        ? "Deno.serve(limiter.wrap(handler)); // or limiter.run(task, { kind })"
        : `await limiter.run(task${perTask.length > 0 ? `, { ${perTask.join(", ")} }` : ""});`,
    ].join("\n");
  }

  #fleetSentence(): string {
    const { use, machines, queues } = this.findings;
    const needsOf = ({ needs }: QueueResult) => needs ?? Infinity;
    const fewest = queues.reduce(
      (least, result) => needsOf(result) < needsOf(least) ? result : least,
      use,
    );
    if (fewest.needs === undefined) return `No number of workers reaches ${this.#goal}.`;
    const fifoNeeds = queues[0].needs;
    const plain = fifoNeeds === undefined ? "" : `; fifo needs ${counted(fifoNeeds, "worker")}`;
    if (needsOf(use) <= machines) return this.#goalMet(plain);
    const run = `For ${this.#goal}, run ${counted(fewest.needs, "worker")}`;
    return fewest.needs === fifoNeeds
      ? `${run}, on which even fifo gets there.`
      : `${run} with ${fewest.policy}${plain}.`;
  }

  #goalMet(ending: string): string {
    const { use, possible } = this.findings;
    if (possible.count === use.totals.jobs) return `That meets the goal of ${this.#goal}${ending}.`;
    const share = percent(shareOf(use.totals.acceptedWeight, possible.weight));
    return `That is ${share} of what could be, and meets the goal of ${this.#goal}${ending}.`;
  }

  #fieldsRead(): string {
    const { release, end, length } = this.#input.options;
    const time = end ?? release ?? "release";
    const came = typeof time === "string"
      ? `${show(time)} marks the ${end ? "end" : "arrival"}`
      : "all came at once";
    return `No server's log: ${came}, and the length is ${show(length)}`;
  }

  #share(totals: Totals): string {
    return percent(shareOnTime(totals)) + (this.#input.weight ? " of the weight" : "");
  }

  #allKinds(): Advice["kinds"] {
    return kindsOf(this.findings, this.#trace.stats.kinds, this.before.tally);
  }

  /** By the jobs lost, each counted for the share of its kind that is lost. */
  #payers(): Advice["kinds"] {
    const harm = ({ jobs, observed, accepted }: Advice["kinds"][number]) =>
      (observed - accepted) ** 2 / jobs;
    return this.#allKinds().filter(({ observed, accepted }) => accepted < observed)
      .sort((a, b) => harm(b) - harm(a))
      .slice(0, PAYERS);
  }
}

export function kindName(kind: string): string {
  return kind === "" ? "(none)" : excerpt(kind);
}

function asSentence(text: string): string {
  return text[0].toUpperCase() + text.slice(1) + (text.endsWith(".") ? "" : ".");
}
