import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import { schedule } from "../../mod.ts";
import { encode, linesOf, parseLines, printed, readAll } from "../support/feeds.js";
import { DIALECTS, EPOCH, logOf, ROUGH_DIALECTS, servedRequests } from "../support/logs.js";
import { forSeeds, seeded } from "../support/random.js";

const ALL = { ...DIALECTS, ...ROUGH_DIALECTS };
/** With a machine for each, every request runs from its arrival for its duration. */
const ROOMY = { within: "1h", machines: 1000, emit: "schedule" };
const REQUESTS = servedRequests(seeded(1), 120, 3);
const NGINX = '10.0.0.9 - - [01/Mar/2026:12:00:02 +0100] "GET /a HTTP/1.1" 200 512 "-" "curl"';

function runsOf(text, format) {
  const unit = ["pino", "jmeter"].includes(format) ? 1 : 1000;
  const ms = (time) => typeof time === "string" ? Date.parse(time) : Math.round(time * unit);
  return parseLines(text).map(({ start, end }) => [ms(start), ms(end) - ms(start)]).sort();
}

const recordOf = async (line, options) =>
  JSON.parse(await printed([encode(`${line}\n`)], { within: "1h", emit: "accepted", ...options }));

for (const [name, dialect] of Object.entries(ALL)) {
  Deno.test(`${name}: each request has its arrival and its duration, in any wrapping`, async () => {
    const [format] = dialect;
    const isRough = name in ROUGH_DIALECTS;
    const marksEnd = /nginx|iis/.test(format);
    const cut = ({ arrival, took }) =>
      arrival - (isRough ? (arrival + (marksEnd ? took : 0)) % 1000 : 0);
    const wanted = REQUESTS.map((request) => [cut(request), request.took]).sort();
    const log = "starting up\n".repeat(50) + logOf(dialect, REQUESTS);
    const wrapped = (wrap) => [encode(linesOf(log).map((line) => `${wrap(line)}\n`).join(""))];
    const sources = [
      seeded(2).cut(encode(log), 300),
      [gzipSync(log)],
      linesOf(log),
      wrapped((line) => `web-1  | ${line}`),
      wrapped((line) => `2026-03-01T11:00:00.000000000Z stdout F ${line}`),
      ...format === "jmeter"
        ? []
        : [wrapped((line) => JSON.stringify({ log: `${line}\n`, stream: "stdout", time: "" }))],
    ];
    for (const [index, source] of sources.entries()) {
      const { text, lines, warnings } = await readAll(source, {
        ...ROOMY,
        format: index % 2 ? "auto" : format,
        spread: 0,
      });
      assert.deepEqual([index, runsOf(text, format), lines], [index, wanted, []]);
      assert.match(warnings.join(), new RegExp(`read as ${format}: .*passed over 50 lines`));
    }
  });
}

Deno.test("fuzz: on damaged logs the tuned path does what the plain one does", () =>
  forSeeds(120, async (random) => {
    const dialect = random.pick(Object.values(ALL));
    const damage = (line) => {
      const at = random.below(line.length);
      return line.slice(0, at) + random.pick(["", " ", '"', "\\", "-", "9", "é", "\t", ", "]) +
        line.slice(random.pick([at, at + 1, line.length]));
    };
    const lines = linesOf(logOf(dialect, REQUESTS)).map((line, at) =>
      at > 30 && random() < 0.3 ? damage(line) : line
    );
    const bytes = encode(lines.join("\n"));
    const where = random.pick([[], ["status!=404"], ["url!~7$", "bytes!=0"]]);
    const options = {
      format: dialect[0],
      within: "1s",
      machines: 2,
      policy: "edf",
      emit: "schedule",
      servedBy: random.pick(["none", 3]),
    };
    const outcome = (source, where) =>
      readAll(source, { ...options, where }).then(
        ({ text, lines, warnings }) => ({ text, lines, warnings }),
        (error) => error.stack && error.line ? error.message : Promise.reject(error),
      );
    assert.deepEqual(
      await outcome(random.cut(bytes, 2000), where),
      await outcome([bytes], [...where, () => true]),
    );
  }));

Deno.test("a line's values follow the rules for cells, with its server's escapes undone", async () => {
  const line = String
    .raw`::1 - jo ann [01/Mar/2026:12:00:02 +0100] "GET /caf\xC3\xA9 x HTTP/1.1" 200 - "\"\\" "\xE9\q" rt=0.057 id=007 n=1.10 status=x e=`;
  assert.equal(
    await printed([encode(line)], { format: "nginx", within: "1s", emit: "accepted" }),
    String
      .raw`{"remote_addr":"::1","ident":"-","remote_user":"jo ann","time":"2026-03-01T11:00:02Z","method":"GET","url":"/café x","protocol":"HTTP/1.1","status":200,"bytes":"-","http_referer":"\"\\","http_user_agent":"é\\q","rt":0.057,"took":"0.057s","id":"007","n":1.10,"status_2":"x","e":null}` +
      "\n",
  );
});

Deno.test("a format string is read as it stands in a configuration, and stays data", async () => {
  const nginx =
    `log_format main '$host|$time_iso8601|$uri$is_args$args|' \n '$upstream_response_time|\${status}");throw 1//';`;
  const { took, url, host, time_iso8601 } = await recordOf(
    'a|2026-03-01T10:00:00+00:00|/x?y|3.000, 0.100 : -|200");throw 1//',
    { format: nginx },
  );
  assert.deepEqual([took, url, host, time_iso8601], [
    "3.100s",
    "/x?y",
    "a",
    "2026-03-01T10:00:00+00:00",
  ]);
  const apache = String
    .raw`LogFormat "%h [%{%d/%b/%Y %T}t.%{msec_frac}t %{%z}t] \"%r\" %>s %{ms}T %400{User-Agent}i" timed`;
  const record = await recordOf(
    '::1 [01/Mar/2026 12:00:02.250 +0100] "GET /a HTTP/1.1" 200 57 a b',
    { format: apache },
  );
  assert.deepEqual([record.time, record.took, record.http_user_agent], [
    "2026-03-01T11:00:02.250Z",
    "57ms",
    "a b",
  ]);
  const atEnd = await printed([encode(`${EPOCH}000 250000\n`)], {
    format: "%{end:usec}t %D",
    within: "1s",
  });
  assert.equal(JSON.parse(atEnd).start, "2026-03-01T09:59:59.750Z");
});

Deno.test("lines that are no requests are passed over, and damaged requests are invalid", async () => {
  const request = [{ url: "/", arrival: EPOCH, took: 5 }];
  for (
    const [name, others] of Object.entries({
      "nginx with pairs": [
        '2026/03/01 10:00:00 [error] 7#7: *1 timed out, client: 10.0.0.9, request: "GET / HTTP/1.1"',
        `${NGINX} rt=- msec=1772359200.000`,
      ],
      haproxy: [
        "10.0.0.9:41 [01/Mar/2026:10:00:00.000] web/1: SSL handshake failure",
        "10.0.0.9:41 [01/Mar/2026:10:00:00.000] db db/one 0/0/5 212 -- 0/0/0/0/3 0/0",
      ],
      envoy: [
        "[2026-03-01 10:00:00.000][1][info][main] starting",
        `[2026-03-01T10:00:00.000Z] "- - -" 0 - 1 1 99999 - "-" "-" "-" "-" "db:5432"`,
      ],
      alb: [
        'http 2026-03-01T10:00:00.000000Z app/shop/01 10.0.0.9:41 - -1 -1 -1 503 - 90 512 "GET / HTTP/1.1" "load" - -',
      ],
      heroku: [
        "2026-03-01T10:00:00Z app[web.1]: at=info service=5ms",
        "2026-03-01T10:00:00Z heroku[router]: at=error code=H10 service= status=503",
      ],
      caddy: [
        '{"ts":1772359200.5,"logger":"http.log.error","request":{},"duration":3}',
        '{"ts":1772359200.5,"msg":"serving"}',
      ],
      pino: ['{"time":1772359200000,"msg":"incoming request"}', "[nodemon] restarting"],
    })
  ) {
    const good = logOf(DIALECTS[name], request);
    const log = good.repeat(30) + others.join("\n") + "\n" + good.slice(0, 0.55 * good.length) +
      "\n" + good;
    const { text, lines, warnings } = await readAll([encode(log)], {
      format: "auto",
      within: "1h",
    });
    assert.deepEqual([name, linesOf(text).length, lines], [name, 31, [31 + others.length]]);
    assert.match(warnings.join(), new RegExp(`passed over ${others.length} line`));
  }
});

Deno.test("the fields of a W3C log may change midway", async () => {
  const log =
    "#Fields: date time time-taken\n2026-03-01 10:00:00 5\n#Fields: time-taken time date x\n7 10:00:01 2026-03-01 y\n";
  const jobs = parseLines(
    await printed([encode(log)], { format: "iis", within: "1s", emit: "accepted" }),
  );
  assert.deepEqual(jobs.map((job) => [job["time-taken"], job.x]), [[5, undefined], [7, "y"]]);
});

Deno.test("options overrule the format's, and a request still arrives its logged duration before its end", async () => {
  const startOf = async (options) =>
    JSON.parse(
      await printed([encode(`${NGINX} 1.500\n`)], {
        format: "nginx",
        within: "5s",
        spread: 0,
        ...options,
      }),
    ).start;
  assert.equal(await startOf({ length: "50ms" }), "2026-03-01T11:00:00.500Z");
  assert.equal(await startOf({ slot: "250ms" }), "2026-03-01T11:00:00.500Z");
  assert.equal(await startOf({ release: "time", weight: "bytes" }), "2026-03-01T11:00:02Z");
});

Deno.test("job objects have formats too, and `auto` leaves a plain feed alone", async () => {
  const records = [{ msg: "listening" }, { time: EPOCH, responseTime: 40 }];
  assert.equal(schedule(records, { format: "auto", within: "1s" }).slots[0].start, EPOCH - 40);
  assert.throws(
    () => schedule(records, { format: "caddy", within: "1s" }),
    /no record is a request/,
  );
  for (
    const feed of [
      "deadline,weight\n1,5\n",
      '{\n "deadline": 1,\n "weight": 5\n}',
      "deadline=1 weight=5",
      "deadline:1\tweight:5",
    ]
  ) {
    for (const format of ["auto", undefined]) {
      assert.match(
        await printed([encode(feed)], { format, emit: "summary" }),
        /"acceptedWeight":5/,
      );
    }
  }
});

Deno.test("megabytes of other lines, and hostile ones, are got through", async () => {
  const hostile = ['"', " [", "\\", "a=", '" ', ", ", "[01/Mar/2026:10:00:00.000] ", "\t"].map((
    unit,
  ) => `${NGINX} ${unit.repeat(100_000)}\n`).join("");
  const noise = `${"waiting for the database ".repeat(40)}\n`.repeat(5000);
  for (const dialect of [DIALECTS["nginx with pairs"], DIALECTS.haproxy, DIALECTS.heroku]) {
    const log = noise + logOf(dialect, REQUESTS) + hostile;
    const { text, lines } = await readAll([encode(log)], { format: dialect[0], ...ROOMY });
    assert.equal(linesOf(text).length, REQUESTS.length);
    assert.ok(lines.every((line) => line > 5000 + REQUESTS.length));
  }
});
