// HAProxy's `option httplog` stamps a request when it arrives, in local time. Of its five timers in
// milliseconds, `Ta` is the whole, and `Tw` the part spent in HAProxy's own queue.

import { DIGIT_0, MINUS, viewOf } from "../../../base/text/ascii.ts";
import { Column, type ValueWriter } from "../../text/cells.ts";
import { durationIn } from "../../text/value_writers.ts";
import type { LogFormat } from "./log_format.ts";
import { ANYTHING, fixedLog, wordsBeforeStamp } from "./templates/access_log.ts";

/** Between the queues and the request stand any headers that were captured. */
const TEMPLATE =
  "$client [$time] $frontend $backend/$server $TR/$Tw/$Tc/$Tr/$Ta $status $bytes $request_cookie $response_cookie " +
  '$termination_state $connections $queues ${_}"$request"';
/** The lines of a TCP proxy and of a failed handshake have a stamp too, but go on without five timers. */
const REQUEST = /\[\d\d\/\w{3}\/\d{4}[:\d.]{13}\](?: \S+ \S+ (?:-?\d+\/){4}|(?: \S*){0,3}$)/;
/** HAProxy cuts a line at 1,024 bytes, syslog's prefix included. */
const CUT_AT = 900;

const writeMilliseconds = durationIn("ms");

/** A request that never reached the queue has -1, and so waited for no time. */
const writeWait: ValueWriter = (source, start, end, form, target, at) => {
  if (source.getUint8(start) !== MINUS) {
    return writeMilliseconds(source, start, end, form, target, at);
  }
  return writeMilliseconds(ZERO_DIGIT, 0, 1, form, target, at);
};
const ZERO_DIGIT = viewOf(Uint8Array.of(DIGIT_0));

export const haproxy: LogFormat = {
  name: "haproxy",
  recognise: fixedLog("haproxy", REQUEST, () => [{
    template: TEMPLATE,
    begin: (source, start, end) => wordsBeforeStamp(source, start, end, 1),
    rest: ANYTHING,
    cutAt: CUT_AT,
    marks: "start",
    time: "time",
    took: "Ta",
    tookName: "Ta",
    unit: "ms",
    also: { Tw: new Column("waited", writeWait) },
    facts: { waited: "waited", instance: "server" },
  }]),
  unreadable: {
    line: /" \S+ \S+ "" "" \d+ \d{3} "/,
    problem: "this is HAProxy's `option httplog clf`, whose timers are not read",
    hint: "Take `clf` off that line of its configuration.",
  },
};
