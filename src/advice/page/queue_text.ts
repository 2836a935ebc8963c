// Says what each queue would have done, and which kinds gain and pay by the advice.

import { excerpt } from "../../base/text/escape.ts";
import { counted, grouped, percent } from "../../base/text/numbers.ts";
import { assumption, boundPercent, shareOnTime } from "../../output/words.ts";
import { capacityOf, type Result } from "../findings.ts";
import { type Advice, kindsOf } from "./summary.ts";
import type { Wording } from "./wording.ts";

/** So many of the largest kinds are listed, and so many of those that lose most. */
const LARGEST_KINDS = 8;
const PAYERS = 3;

type Kind = Advice["kinds"][number];

export function possibleHeading(words: Wording): string {
  const { load } = words.settings;
  return `What was possible on ${words.fleet()}${
    load === 1 ? "" : `, at ${load} times the traffic`
  }`;
}

export function queueRows(words: Wording, showsNeeds: boolean): string[][] {
  const { best, queues, fleet } = words.findings;
  const row = ({ totals, size }: Result, times: readonly number[]) => [
    totals.policy!,
    percent(shareOnTime(totals)),
    words.time(times[50]),
    words.time(times[99]),
    size === undefined ? "-" : grouped(capacityOf(words.findings, size)!),
  ];
  return [
    [
      "policy",
      "on time",
      "p50",
      "p99",
      `${fleet.shape === "workers" ? "workers" : "capacity"} for ${words.goal}`,
    ],
    row(best, []),
    ...queues.map((result) => row(result, result.tally.responses.percentiles)),
  ].map((cells) => showsNeeds ? cells : cells.slice(0, -1));
}

export function queueNote(words: Wording): string {
  const { best: { totals }, model, fleet } = words.findings;
  const proof = model.isEstimated
    ? "like the others rests on estimated lengths"
    : totals.optimal
    ? "is proved optimal"
    : `no timetable can pass ${boundPercent(totals)}`;
  const limits = fleet.shape === "shared"
    ? ` "fifo" is the service as it is, and the others let ${grouped(fleet.limit)} run at once.`
    : "";
  return `"best" has hindsight, and ${proof}.${limits}${
    assumption(words.trace.settings, words.settings)
  } Times are of the ${words.noun}s that ran to their end.`;
}

/** The largest kinds, and those that lose most. */
export function listedKinds(words: Wording): Kind[] {
  const all = allKinds(words);
  const payers = payersAmong(all);
  return all.filter((kind, place) => place < LARGEST_KINDS || payers.includes(kind));
}

export function kindNote(words: Wording): string {
  const all = allKinds(words);
  const payers = payersAmong(all).map(({ kind, jobs, observed, accepted }) =>
    `${kindName(kind)} falls from ${percent(observed / jobs)} to ${percent(accepted / jobs)}`
  );
  const hidden = all.length - listedKinds(words).length;
  const more = hidden > 0 ? ` Not listed: ${counted(hidden, "smaller kind")}.` : "";
  if (payers.length > 0) {
    return `${words.after.name} has a price: ${
      payers.join("; ")
    }. Give a kind more weight to protect it.${more}`;
  }
  const missed = (kind: Kind) => kind.jobs - kind.accepted;
  const most = all.reduce((worst, kind) => missed(kind) > missed(worst) ? kind : worst);
  const burden = missed(most) > 0 && all.length > 1
    ? ` Of the ${grouped(words.after.tally.late.count)} that are still late, ${
      kindName(most.kind)
    } has ${grouped(missed(most))}.`
    : "";
  return `No kind is worse off.${burden}${more}`;
}

export function kindName(kind: string): string {
  return kind === "" ? "(none)" : excerpt(kind);
}

function allKinds({ findings, before, after }: Wording): Kind[] {
  return kindsOf(findings, after.tally, before.tally);
}

/** By the requests lost, each counted for the share of its kind that is lost. */
function payersAmong(kinds: Kind[]): Kind[] {
  const harm = ({ jobs, observed, accepted }: Kind) => (observed - accepted) ** 2 / jobs;
  return kinds.filter(({ observed, accepted }) => accepted < observed).sort((a, b) =>
    harm(b) - harm(a)
  ).slice(0, PAYERS);
}
