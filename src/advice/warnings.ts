// Warns when a log is too short, too uniform or too unlike the model to advise on.

import { numberOf } from "../base/decimal.ts";
import { type Message, message } from "../base/errors/message.ts";
import { counted } from "../base/text/numbers.ts";
import type { Findings } from "./findings.ts";
import type { Service } from "./service.ts";

const FEWEST_REQUESTS = 100;
/** A median duration outside this range of seconds suggests the wrong unit. */
const PLAUSIBLE = [0.002, 10];

export function* adviceWarnings(
  { log, settings, demand, steadyWork }: Service,
  findings: Findings,
): Generator<Message> {
  const { table, trace } = log;
  const { verdict, fleet, model, observed, possible } = findings;
  if (table.size < FEWEST_REQUESTS) {
    yield `the log has only ${
      counted(table.size, "request")
    }, too few to size a fleet by: use a longer log`;
  } else if (demand.first === demand.last) {
    yield message`all requests came at the same moment, so this is one batch: check {release}`;
  }
  const { took } = trace.settings.log ?? {};
  const median = observed.responses.percentiles[50];
  if (
    took?.otherwise && took.length === trace.settings.options.length &&
    (median < PLAUSIBLE[0] || median > PLAUSIBLE[1])
  ) {
    yield message`half of the requests seem to take ${
      median > 1 ? "over" : "under"
    } ${median} s, so the unit may be wrong. ${took.otherwise}`;
  }
  if (verdict === "unknown") return;
  if (possible.count < table.size / 2) {
    yield message`most requests take longer than their limit with no waiting at all, which no queue can mend: check {within} and {length}`;
  }
  if (model.unexplained > (1 - numberOf(settings.goal)) * table.size) {
    yield `${
      counted(model.unexplained, "request")
    } failed while the service had room. The replays have those succeed, but no queue or fleet may bring that about`;
  }
  if (verdict === "keep" && fleet.capacity < steadyWork) {
    yield `the work comes faster than this fleet can do it, so on a longer log its backlog would pass any limit`;
  }
}
