// Says what to do, and writes the code for it.

import { asFlag, renderMessage } from "../../base/errors/message.ts";
import type { RouteRule } from "../../base/routes.ts";
import { escapeControls } from "../../base/text/escape.ts";
import { percent } from "../../base/text/numbers.ts";
import { shareOf, shareOnTime } from "../../output/words.ts";
import { MOST_HEADROOM } from "../fleets.ts";
import { secondsOf } from "../tally.ts";
import { asSentence, type Wording } from "./wording.ts";

/** The warnings, without the reason for an unknown verdict, which has its own place. */
export function warningsText(words: Wording): string[] {
  const [reason] = words.findings.model.doubt ? doubtText(words) : [];
  return words.trace.reporter.warnings.map(asSentence).filter((warning) => warning !== reason);
}

/** Why there is no advice, and the one step that would get some. */
export function doubtText({ findings }: Wording): [reason: string, step: string] {
  const { reason, step } = findings.model.doubt!;
  return [asSentence(renderMessage(reason, asFlag)), renderMessage(step, asFlag)];
}

/** The first sentence can stand alone. */
export function adviceText(words: Wording): string[] {
  return [
    ...words.findings.verdict === "keep" ? keepText(words) : changeText(words),
    warningsText(words).length > 0 && "The log may not support this: see the warnings.",
  ].filter((sentence) => sentence !== false);
}

function keepText(words: Wording): (string | false)[] {
  const { use, headroom, model } = words.findings;
  const { factor, sizeForTwice } = headroom!;
  const isGuess = model.fleet === undefined && words.settings.machines === undefined;
  return [
    `Keep the service as it is: on ${words.fleet()}, fifo gets ${words.share(use.tally)} on time.`,
    goalMet(words, ""),
    isGuess &&
    "The log does not show the workers, and no fewer would do; give your own number with -m.",
    factor === 1
      ? "There is no headroom: a tenth more traffic would miss that goal."
      : `It would bear ${factor === MOST_HEADROOM ? "at least " : ""}${factor} times the traffic.`,
    sizeForTwice !== undefined && `Twice the traffic needs ${words.size(sizeForTwice)}.`,
  ];
}

function changeText(words: Wording): (string | false)[] {
  const { use, queues: [fifo], cancelling, haproxy } = words.findings;
  const { before, after } = words;
  const gets = `${words.share(after.tally)} on time`;
  const against = `where ${before.name === "fifo" ? "fifo gets" : "the log has"} ${
    words.share(before.tally)
  }`;
  if (haproxy) {
    return [
      `Let HAProxy do the queueing: on ${words.fleet()} these lines get ${gets}, ${against}.`,
      fifo.size !== undefined &&
      `For ${words.aim} with a plain queue, run ${words.size(fifo.size)}.`,
      `In a JavaScript service, a Limiter gets ${words.share(use.tally)}: see --for js.`,
    ];
  }
  const gain = cancelling && shareOnTime(cancelling) - shareOnTime(use.totals);
  return [
    use === fifo
      ? `No queue does much better than fifo, which gets ${gets} on ${words.fleet()}.`
      : `Use ${use.policy}: on ${words.fleet()} it gets ${gets}, ${against}.`,
    fleetText(words),
    gain !== undefined &&
    `Stopping each ${words.noun} at its deadline (--cancel) would ${
      gain >= 0.001 ? `make that share ${percent(shareOnTime(cancelling!))}` : "add nothing"
    }.`,
    words.hasClock && "For a service in another language, see --for haproxy.",
  ];
}

function fleetText(words: Wording): string {
  const { use, fleet, unit, queues: [fifo] } = words.findings;
  const size = Math.min(use.size ?? Infinity, fifo.size ?? Infinity);
  if (size === Infinity) return `No fleet reaches ${words.aim}.`;
  const plain = fifo.size === undefined ? "" : `; fifo needs ${words.size(fifo.size)}`;
  if ((use.size ?? Infinity) * unit <= fleet.capacity) return goalMet(words, plain);
  const run = `For ${words.aim}, run ${words.size(size)}`;
  return size === fifo.size
    ? `${run}, on which even fifo gets there.`
    : `${run} with ${use.policy}${plain}.`;
}

function goalMet({ findings: { use, possible }, goal, aim }: Wording, ending: string): string {
  if (possible.count === use.totals.jobs) return `That meets the goal of ${aim}${ending}.`;
  const share = percent(shareOf(use.totals.acceptedWeight, possible.weight));
  return `Of those that could be on time at all, that is ${share}, which meets the goal of ${goal}${ending}.`;
}

/** What to paste, if anything is to change, or the options for a second step. */
export function codeText(words: Wording): string | undefined {
  const { verdict, haproxy, use } = words.findings;
  const parts = words.findings.model.doubt?.parts ?? [];
  if (parts.length > 0) {
    return parts.map((test) => `--where '${escapeControls(test).replaceAll("'", "'\\''")}'`).join(
      "\n",
    );
  }
  if (verdict !== "change") return undefined;
  if (haproxy === undefined) return use.policy === "fifo" ? undefined : limiterCode(words);
  return [
    isOfPart(words)
      ? "# In a backend that gets only the requests that pass --where:"
      : "# In the backend:",
    ...haproxy.lines,
    `default-server maxconn ${haproxy.maxconn}`,
  ].join(
    "\n",
  );
}

function limiterCode(words: Wording): string {
  const { fleet, use, log: { routing, table } } = words.findings;
  const { by, weight } = words.trace.settings;
  const limits = new Set(
    Array.from(
      table.rows().subarray(0, 1000),
      (row) => secondsOf(table.deadline[row] - table.release[row], words.trace).toPrecision(4),
    ),
  );
  const hasOneLimit = words.limit !== undefined || limits.size === 1;
  const limit = words.limit ?? Math.max(...Array.from(limits, Number));
  const within = words.hasClock && Number((1000 * limit).toPrecision(12));
  const options = [
    `concurrency: ${Math.ceil(fleet.limit / fleet.instances)}`,
    within && `within: ${within}`,
    `policy: "${use.policy}"`,
    words.settings.cancel && "cancel: true",
  ];
  const perTask = [by && "kind", weight && "weight", !(within && hasOneLimit) && "within"].filter(
    Boolean,
  );
  const hasRoutes = routing.kinds.some((kind) => kind.startsWith("/"));
  const isWrapped = hasRoutes && perTask.join() === "kind" && !isOfPart(words);
  const routes = routing.rules.map((rule) => `    ${literalOf(textOf(rule))},`);
  const hasRules = isWrapped && routes.length > 0;
  return [
    'import { Limiter } from "@punctual/schedule/queue";',
    "",
    ...fleet.instances > 1 ? [`// In each of the ${fleet.instances} instances:`] : [],
    `const limiter = new Limiter({ ${options.filter(Boolean).join(", ")} });`,
    ...isOfPart(words)
      ? ["// Wrap only the work of the requests that pass --where, and leave the rest."]
      : [],
    ...hasRules ? ["const options = {", "  routes: [", ...routes, "  ],", "};"] : [],
    hasRules
      ? "Deno.serve(limiter.wrap(handler, options)); // or app.use(limiter.middleware(options))"
      : isWrapped
      ? "Deno.serve(limiter.wrap(handler)); // or app.use(limiter.middleware())"
      : `await limiter.run(task${perTask.length > 0 ? `, { ${perTask.join(", ")} }` : ""});`,
  ].join("\n");
}

function isOfPart({ trace }: Wording): boolean {
  return trace.stats.leftOut > 0;
}

function textOf({ pattern, within, weight }: RouteRule): string {
  return pattern + (within === undefined ? "" : ` within=${within}ms`) +
    (weight === undefined ? "" : ` weight=${weight}`);
}

/** A route may come from the log, so all but printable ASCII is escaped. */
function literalOf(text: string): string {
  return JSON.stringify(text).replace(
    /[^ -~]|</g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}
