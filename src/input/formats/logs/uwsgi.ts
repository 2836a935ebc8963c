// uWSGI stamps a request when a worker takes it, in local time, and counts only that worker's time.

import type { LogFormat } from "./log_format.ts";
import { ANYTHING, fixedLog } from "./templates/access_log.ts";
import { fromApache } from "./templates/apache_directives.ts";

/** In Apache's notation, up to the duration. After the bytes, it may say how they were sent. */
const BEGINNING =
  "[pid: %P|app: %{app}x|req: %{req}x] %h (%u) {%{_}x} [%{%c}t] %m %U => generated %b bytes%{_}x in ";
const REQUEST = /\[pid: \d+\|app: /;
const UNITS = { msecs: "ms", micros: "us" };

export const uwsgi: LogFormat = {
  name: "uwsgi",
  recognise: fixedLog("uwsgi", REQUEST, () =>
    Object.entries(UNITS).map(([word, unit]) => ({
      ...fromApache(`${BEGINNING}%{${unit}}T ${word} (%H %s)`),
      rest: ANYTHING,
      tookName: word,
      facts: { isBehindQueue: true },
    }))),
};
