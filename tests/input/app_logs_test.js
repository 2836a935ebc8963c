// Lines that the application servers wrote, in the versions that are named. Those of Cloud Run and of
// Envoy's JSON follow their references.
import assert from "node:assert/strict";
import { encode, parseLines, printed } from "../support/feeds.js";

const COMBINED =
  '127.0.0.1 - - [25/Dec/2026:00:07:39 +0000] "GET /items/7?a=b HTTP/1.1" 200 2 "-" "curl/7.88.1"';
const UWSGI =
  "[pid: 11391|app: 0|req: 2/2] 127.0.0.1 () {24 vars in 267 bytes} [Fri Dec 25 00:07:42 2026] GET /items/7?a=b => generated 2 bytes in 250 msecs (HTTP/1.1 200) 1 headers in 38 bytes (1 switches on core 0)";
const TOMCAT = '127.0.0.1 - - [25/Dec/2026:00:08:10 +0000] "GET /a.jsp?x=1 HTTP/1.1" 200 3';

const CLOUD_RUN = [
  { protoPayload: { authorizationInfo: [{ granted: true }] }, timestamp: "2026-12-25T00:07:00Z" },
  { httpRequest: { latency: "0.25s", status: 200 }, timestamp: "2026-12-25T00:08:01.5Z" },
  { textPayload: "started", timestamp: "2026-12-25T00:06:00Z" },
];

/** For each: the format to ask for, the line, and the minutes and seconds of its start and its end. */
const SAMPLES = {
  "gunicorn 20.1, %(L)s": ["auto", `${COMBINED} 0.250590`, "07:38.74941", "07:39"],
  "gunicorn 20.1, %(D)s": ["gunicorn", `${COMBINED} 250508`, "07:38.749492", "07:39"],
  "morgan 1.12": ["auto", `${COMBINED} 251.061 ms`, "07:38.748939", "07:39"],
  "morgan 1.12, both times": ["auto", `${COMBINED} 1.061 ms 251.061 ms`, "07:38.748939", "07:39"],
  "uWSGI 2.0, a file": [
    "auto",
    UWSGI.replace("msecs", "msecs via sendfile()"),
    "07:42",
    "07:42.25",
  ],
  "uWSGI 2.0, memory-report": [
    "auto",
    `{address space usage: 79679488 bytes/75MB} {rss usage: 17752064 bytes/16MB} ${UWSGI}`,
    "07:42",
    "07:42.25",
  ],
  "Sidekiq 7, on Heroku": [
    "auto",
    "2026-12-25T00:07:53.078000+00:00 app[worker.1]: pid=2 tid=83y class=SendJob jid=a5 elapsed=0.25 INFO: done",
    "07:52.828",
    "07:53.078",
  ],
  ...Object.fromEntries([
    ["%{ns}T", "1251000000"],
    ["%{fracsec}T", "1.251"],
    ["%D %{ms}T %I", "1251890 1251 exec-1"],
    ["%I %q %{ms}T", "exec-1  1251"],
    ["%I %D %T", "exec-1 1251000 1"],
    ["%I %D %T", "exec-1 1251 1.251"],
  ].map(([pattern, values]) => [
    `Tomcat, ${pattern} as ${values}`,
    [`%h %l %u %t "%r" %s %b ${pattern}`, `${TOMCAT} ${values}`, "08:08.749", "08:10"],
  ])),
  ...Object.fromEntries([0, 2].map((indent) => [
    `Cloud Run, in an array with an indent of ${indent}`,
    ["auto", JSON.stringify(CLOUD_RUN, null, indent), "08:01.5", "08:01.75"],
  ])),
  "uWSGI 2.0": ["auto", UWSGI, "07:42", "07:42.25"],
  "uWSGI 2.0, log-micros": [
    "auto",
    UWSGI.replace("250 msecs", "250430 micros"),
    "07:42",
    "07:42.25043",
  ],
  "Sidekiq 6.4": [
    "auto",
    "2026-12-25T00:07:53.078Z pid=11474 tid=83y class=Mail::SendJob jid=a554445b9888ebd0523eada0 tags=a elapsed=0.25 INFO: done",
    "07:52.828",
    "07:53.078",
  ],
  "Sidekiq 6.4, JSON": [
    "auto",
    '{"ts":"2026-12-25T00:07:58.346Z","pid":11494,"tid":"846","lvl":"INFO","msg":"done","ctx":{"class":"Mail::SendJob","jid":"5d4b32e6b63b766ba6794fee","tags":["a"],"elapsed":0.25}}',
    "07:58.096",
    "07:58.346",
  ],
  "Tomcat 10.1, %{ms}T": ["tomcat", `${TOMCAT} 1251`, "08:08.749", "08:10"],
  "Tomcat 10.1, %{us}T": [
    'pattern="%h %l %u %t &quot;%r&quot; %s %b %{us}T"',
    `${TOMCAT} 1251890`,
    "08:08.74811",
    "08:10",
  ],
  "Tomcat 10.1, a pattern with Java's time": [
    'pattern="%{yyyy-MM-dd HH:mm:ss.SSS}t %a %I %S &quot;%r&quot; %s %b %{ms}T %F %T"',
    '2026-12-25 00:08:10.265 127.0.0.1 http-nio-127.0.0.1-18405-exec-7 CF280307A74B6B30B1EFB7ECBB45B224 "GET /a.jsp?x=1 HTTP/1.1" 200 3 1251 1251 1',
    "08:09.014",
    "08:10.265",
  ],
  "Cloud Run": [
    "auto",
    '{"httpRequest":{"latency":"0.250100s","requestUrl":"https://shop/a","status":200},"timestamp":"2026-12-25T00:08:01.500000Z"}',
    "08:01.5",
    "08:01.7501",
  ],
  "Envoy's JSON": [
    "auto",
    '{"start_time":"2026-12-25T00:08:01.500Z","method":"GET","path":"/a","response_code":200,"duration":250}',
    "08:01.5",
    "08:01.75",
  ],
};

const read = (line, format) =>
  printed([encode(`${line}\n`)], { format, within: "1h", spread: 0, emit: "schedule" });

for (const [name, [format, line, start, end]] of Object.entries(SAMPLES)) {
  Deno.test(`a line of ${name} has its arrival and its end`, async () => {
    const [slot] = parseLines(await read(line, format));
    const brief = (time) => time.replace(/^2026-12-25T00:|(\.0+|(?<=\.\d+?)0*)?Z$/g, "");
    assert.deepEqual([brief(slot.start), brief(slot.end)], [start, end]);
  });
}

Deno.test("a log that cannot be read is refused with its cause", async () => {
  for (
    const [line, cause] of [
      ["GET /items/7?a=b 200 - - 251.061 ms", /morgan's short formats/],
      [
        '127.0.0.1 - - [25/Dec/2026:00:08:12 +0000] "GET /bad HTTP/1.1" 200 49 "" "" 59704 613 "in" "in" "<NOSRV>" 0 -1 -1 -1 0 LR-- 1 1 0 0 0 0 0 "" "" ',
        /HAProxy/,
      ],
      [
        '2026/12/25 00:08:14.668\tINFO\thttp.log.access.log0\thandled request\t{"request": {"uri": "/a"}, "duration": 0.000020681, "status": 200}',
        /Caddy/,
      ],
    ]
  ) await assert.rejects(read(line, "auto"), cause);
});
