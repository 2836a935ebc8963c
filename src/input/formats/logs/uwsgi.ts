// uWSGI stamps a request when a worker takes it, in local time, and counts only that worker's time.

import { OPEN_ARRAY } from "../../../base/text/ascii.ts";
import { findEither } from "../../text/cells.ts";
import type { LogFormat } from "./log_format.ts";
import { ANYTHING, fixedLog } from "./templates/access_log.ts";
import { fromApache } from "./templates/apache_directives.ts";

/** In Apache's notation, up to the duration. After that it may say how the answer was sent: `via sendfile()`. */
const BEGINNING =
  "[pid: %P|app: %{app}x|req: %{req}x] %h (%u) {%{_}x} [%{%c}t] %m %U => generated %b bytes in ";
const REQUEST = /\[pid: \d+\|app: /;
const UNITS = { msecs: "ms", micros: "us" };

export const uwsgi: LogFormat = {
  name: "uwsgi",
  recognise: fixedLog("uwsgi", REQUEST, () =>
    Object.entries(UNITS).map(([word, unit]) => ({
      ...fromApache(`${BEGINNING}%{${unit}}T ${word}%{_}x (%H %s)`),
      // The virtual host and a report on memory may come first.
      begin: (source, start, end) => findEither(source, start, end, OPEN_ARRAY, OPEN_ARRAY),
      rest: ANYTHING,
      tookName: word,
      facts: { isBehindQueue: true },
    }))),
};
