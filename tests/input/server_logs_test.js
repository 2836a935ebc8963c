import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import { schedule } from "../../mod.ts";
import { encode, linesOf, parseLines, printed, readAll } from "../support/feeds.js";
import { DIALECTS, EPOCH, logOf, ROUGH_DIALECTS, servedRequests } from "../support/logs.js";
import { forSeeds, longTest, seeded } from "../support/random.js";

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
        "[10.0.0.9] [01/Mar/2026:12:00:03 +0000] TCP 200 120 80 0.004",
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

longTest("megabytes of other lines, and hostile ones, are got through", async () => {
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

const AT_NOON = "[01/Mar/2026:12:00:02 +0000]";
const COMMON = `10.0.0.9 - - ${AT_NOON} "GET /a HTTP/1.1" 200 512 "-" "x"`;
const NOON = Date.parse("2026-03-01T12:00:00Z");
/** Each request's arrival after noon and its duration, in milliseconds. */
async function timesOf(format, log) {
  const text = await printed([encode(log)], { ...ROOMY, format, spread: 0 });
  return runsOf(text, format).map(([start, took]) => [start - NOON, took]);
}

Deno.test("a text log's lines may end in a return, however it is cut", () =>
  forSeeds(20, async (random) => {
    const dialect = random.pick(Object.values(DIALECTS));
    const log = logOf(dialect, REQUESTS);
    const ends = random.pick([["\r"], ["\r", "\n", "\r\n"]]);
    const chunks = random.cut(encode(log.replaceAll("\n", () => random.pick(ends))), 400);
    const options = { ...ROOMY, format: dialect[0] };
    assert.equal(await printed(chunks, options), await printed([encode(log)], options));
  }));

Deno.test("a unit that is written on the line counts", async () => {
  for (
    const [format, line, wanted] of [
      ["auto", `${COMMON} 12.000 ms`, [1988, 12]],
      ["auto", `${COMMON} 7 1530ms`, [2000, 1530]],
      ["auto", `${COMMON} (77 ms)`, [2000, 77]],
      ["auto", `${COMMON} rt=12.000 msec`, [1988, 12]],
      ["auto", `${COMMON} ttl=30s upstream_time=0.4s took=0.5s`, [1500, 500]],
      ["auto", `${COMMON} 0.250 30s`, [1750, 250]],
      ["nginx", `${COMMON} 5000µs`, [1995, 5]],
      ["%t %Dms", `${AT_NOON} 1530ms`, [2000, 1530]],
      ["%t (%D milliseconds)", `${AT_NOON} (77 milliseconds)`, [2000, 77]],
      ["%t %D s=%s", `${AT_NOON} 77000 s=200`, [2000, 77]],
    ]
  ) assert.deepEqual([line, await timesOf(format, line)], [line, [wanted]]);
  const varying = `${COMMON} 1.5 s\n${COMMON} 20.5 sec\n${COMMON} - ms\n${COMMON} 8 ms\n`;
  assert.deepEqual((await timesOf("auto", varying)).map(([, took]) => took), [20500, 1500, 8]);
});

Deno.test("an empty value moves no other, and padding is no empty value", async () => {
  for (
    const tails of [
      ["0.001 0.100 7", " 0.200 7", "0.001 0.300 "],
      [" 0.100 7", "0.001 0.200 7", " 0.300 7"],
      ["   0.100 7", "  0.200   7", "0.300 7"],
      ["a  b 0.100", "a c  0.200", "a c b 0.300"],
    ]
  ) {
    const log = tails.map((tail) => `${COMMON} ${tail}\n`).join("");
    assert.deepEqual((await timesOf("auto", log)).map(([, took]) => took), [300, 200, 100], log);
  }
});

Deno.test("Apache's time may be in any layout, and in several places", async () => {
  for (
    const [format, line, start] of [
      ["%{%Y-%m-%d}t\t%{%H:%M:%S}t", "2026-03-01\t12:00:02", 2000],
      ["%{%T}t %U %{%d.%m.%y}t %{%z}t", "13:00:02 /a 01.03.26 +0100", 2000],
      ["%{%A %B %e %Y %r}t", "Sunday March  1 2026 12:00:02 PM", 2000],
      ["%{%FT%T+02:00}t", "2026-03-01T14:00:02+02:00", 2000],
      ["%{begin}t %{end}t", `${AT_NOON} [01/Mar/2026:12:00:03 +0000]`, 2000],
      ["%{end:}t", AT_NOON, 1500],
      ["%t %U %{msec_frac}t", `${AT_NOON} /a 250`, 2250],
      ["%t %{end:msec_frac}t", `${AT_NOON} 750`, 2000],
      ["%{sec}t %{usec_frac}t", "1772366402 250000", 2250],
      ["%{sec}t%{msec_frac}t", "1772366402250", 2250],
      ["%t %r %^FB", `${AT_NOON} GET /a HTTP/1.1 300`, 2000],
    ]
  ) {
    assert.deepEqual([format, await timesOf(`${format} %D`, `${line} 500000`)], [format, [[
      start,
      500,
    ]]]);
  }
  await assert.rejects(timesOf("%{%F}t %D", "2026-03-01 5"), /date and the time of day/);
});

Deno.test("a W3C log may have tabs, quotes and seconds", async () => {
  const fields = "#Fields: date time cs(User-Agent) time-taken\n";
  for (const row of ["2026-03-01\t12:00:02\ta b\t250", '2026-03-01 12:00:02 "a "" b" 0.250']) {
    assert.deepEqual(await timesOf("auto", fields + row), [[1750, 250]]);
  }
  const mixed = fields + "2026-03-01 12:00:02 a 250\n".repeat(30) + "2026-03-01 12:00:02 a 0.250\n";
  await assert.rejects(timesOf("auto", mixed), /line 32: .*whole milliseconds/);
});

Deno.test("Caddy's duration_format is told from the durations", async () => {
  const line = (duration) => `{"ts":${NOON / 1000 + 2}.0,"request":{},"duration":${duration}}\n`;
  for (const durations of [[1, 0.25, 0.5], [1000, 250, 500], [1e9, 25e7, 5e8]]) {
    const times = await timesOf("auto", durations.map(line).join(""));
    assert.deepEqual(times.map(([, took]) => took), [1000, 500, 250]);
  }
  const options = { ...ROOMY, format: "caddy", length: "duration:ms" };
  assert.equal(JSON.parse(await printed([line(250)], options)).start, NOON / 1000 + 1.75);
});
