// Real pipes, signals, paths and streams. The package's test runs these on Node too.
import assert from "node:assert/strict";
import { ndjson } from "../support/feeds.js";
import { IS_LONG } from "../support/random.js";
import { inFolder, moduleOf, NODE_DIST, ROOT, RUNTIME } from "../support/shell.js";

const A = { id: "a", deadline: 1, weight: 3 };
const B = { id: "b", deadline: 1, weight: 7 };
const FILES = {
  f: ndjson([A, B]),
  many: ndjson(Array.from(
    { length: 8000 },
    (_, id) => ({ id, deadline: id + 1, weight: 1, text: id % 1000 ? "" : "x".repeat(9000) }),
  )),
  old: "old",
};
const test = (name, check, ignore = false) =>
  Deno.test(name, { ignore: ignore || Deno.build.os !== "linux" }, () => inFolder(FILES, check));
/** Without `-A`, Deno handles paths and standard output in other ways. */
const COMMANDS = ["punctual", ...NODE_DIST ? [] : ['deno run --no-prompt -RW "$ROOT/cli.ts"']];
/** Runs what follows as a user who is not root. Root may write anywhere. */
const AS_USER = Deno.uid() === 0 ? "setpriv --bounding-set=-all --inh-caps=-all" : "";

test("a non-blocking pipe gets each byte once", async (sh) => {
  for (const command of COMMANDS) {
    // `dd` leaves the flag set on the pipe, which the next writer shares. The reader is far slower.
    await sh.ok(`punctual many >whole
      { dd oflag=nonblock count=0 status=none; timeout 20 ${command} many; } |
        dd bs=13 status=none | cmp - whole`);
  }
});

test("a path through a link and .. names the file that the system means", async (sh) => {
  await sh.ok("mkdir -p x/y; ln -s x/y l; ln -s l/../f out");
  for (const command of COMMANDS) {
    for (const name of ["out", "l/../f"]) {
      const script = `rm -f x/f; ${command} f --late ${name} >/dev/null; cat f x/f`;
      assert.equal(await sh.ok(script), ndjson([A, B, A]));
    }
    assert.equal(await sh.ok(`${command} l/../f --emit accepted`), ndjson([A]));
    assert.match((await sh(`${command} l/../f --late x/f`)).err, /also an input/);
  }
});

test("a signal ends a run at once, by that signal, and leaves nothing behind", async (sh, cwd) => {
  const before = await sh.ok("mkfifo pipe gate; ls -A; cat old");
  for (const signal of ["SIGINT", "SIGTERM", "SIGKILL"]) {
    // Once `gate` is open the draft exists, and the command goes on to wait for `pipe`.
    const line = `${RUNTIME} ${moduleOf("cli")} pipe --late old --summary gate`.split(" ");
    const child = new Deno.Command(NODE_DIST ? "node" : Deno.execPath(), {
      args: line.slice(1),
      cwd,
    })
      .spawn();
    await sh.ok(": <gate");
    child.kill(signal);
    assert.equal((await child.status).signal, signal);
  }
  assert.equal(await sh.ok("ls -A; cat old"), before);
});

test("a run with a side file outlives its terminal under nohup", async (sh) => {
  const script = `mkfifo pipe; nohup punctual pipe --summary old >/dev/null 2>&1 &
    exec 3>pipe; cat many >&3; kill -HUP $!; exec 3>&-; wait $!; cat old`;
  assert.match(await sh.ok(script), /"jobs":8000/);
}, NODE_DIST !== undefined);

test("no side file is replaced if another cannot be", async (sh) => {
  const { code, err } = await sh(`mkfifo pipe; punctual pipe --late old --summary s >/dev/null &
    exec 3>pipe; mkdir s; cat f >&3; exec 3>&-; wait $!`);
  assert.deepEqual([code, await sh.ok("cat old; ls -A | grep -c tmp || true")], [1, "old0\n"]);
  assert.match(err, /cannot write s: it is a folder/);
});

test("a side file that cannot be written is refused with its cause, before any work", async (sh) => {
  await sh.ok("ln -s loop loop; mkdir shut; touch shut/s locked; chmod a-w shut locked");
  for (
    const [name, cause] of [
      ["new/", /it is a folder/],
      ["loop", /run in a circle/],
      ["old/s", /no folder/],
      ["shut/s", /its folder is read-only/],
      ["locked", /permission denied/],
    ]
  ) {
    const { code, out, err } = await sh(`${AS_USER} punctual f --summary ${name}`);
    assert.deepEqual([code, out], [1, ""], name);
    assert.match(err, cause);
  }
  await sh.ok("chmod u+w shut; test ! -e new");
});

test("a replaced file keeps its owner, whether or not we may give files away", async (sh) => {
  for (const user of ["", AS_USER]) {
    const script = `echo >old; chown 1234:5678 old; chmod 666 old
      ${user} punctual f --late old >/dev/null; stat -c %u:%g:%a old; cat old; ls -A`;
    assert.equal(await sh.ok(script), `1234:5678:666\n${ndjson([A])}f\nmany\nold\n`);
  }
}, Deno.uid() !== 0);

test("a side file that an endless feed would never finish gets a warning", async (sh) => {
  assert.match((await sh("cat f | punctual --horizon 5 --late l")).err, /Ctrl-C.*\n.*--emit late/);
  for (const sound of ["punctual --late l <f", "cat f | punctual --late >(cat >l)"]) {
    assert.equal((await sh(`${sound} --horizon 5`)).err, "");
  }
});

test("the helper thread starts when the command is run from a URL", async (sh) => {
  const server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, ({ url }) => {
    const { pathname } = new URL(url);
    const headers = { "content-type": "application/typescript" };
    const isHelper = pathname.endsWith("helper_thread.ts");
    const mark = isHelper ? 'if (import.meta.main) Deno.writeTextFileSync("started", "");' : "";
    return new Response(Deno.readTextFileSync(ROOT + pathname) + mark, { headers });
  });
  try {
    const out = await sh.ok(`cp f large; truncate -s 1G large
      DENO_DIR=cache deno run -qA http://127.0.0.1:${server.addr.port}/cli.ts large --emit late
      ls started; rm started
      DENO_DIR=cache deno run -qA http://127.0.0.1:${server.addr.port}/cli.ts large --threads 1 >/dev/null
      test ! -e started`);
    assert.equal(out, ndjson([A]) + "started\n");
  } finally {
    await server.shutdown();
  }
}, !IS_LONG || NODE_DIST !== undefined || navigator.hardwareConcurrency < 2);

test("a long pipe and a long file give the same bytes with and without threads", async (sh) => {
  const sums = await sh.ok(`
    awk 'BEGIN { for (i = 0; i < 1100000; i++) printf "{\\"id\\":\\"%060d\\",\\"deadline\\":%d,\\"weight\\":%d}\\n", i, i / 50, i * 7919 % 1009 }' >long
    punctual long --threads 1 | cksum
    punctual long | cksum
    cat long | punctual | cksum
    punctual <long | cksum`);
  assert.equal(new Set(sums.trim().split("\n")).size, 1);
});

test("under a limit on address space, a large file is read without threads", async (sh) => {
  const script =
    "cp f large; truncate -s 300M large; ulimit -v 1500000; punctual large --emit late";
  assert.equal(await sh.ok(script), ndjson([A]));
}, NODE_DIST === undefined);

test("/dev/null is a side file under any permissions, and help is a word", async (sh) => {
  for (const command of COMMANDS) {
    assert.equal(await sh.ok(`${command} f --late /dev/null --emit accepted`), ndjson([B]));
    assert.match(await sh.ok(`${command} help`), /Usage/);
  }
  assert.equal(await sh.ok("cp f help; punctual help --emit accepted"), ndjson([B]));
});

test("running out of memory is said in plain words", async (sh) => {
  const { code, err } = await sh(`ulimit -v 1500000
    { printf '{"text":"'; head -c 480M /dev/zero | tr '\\0' x; } | punctual --max-record 500MiB`);
  assert.deepEqual([code, /^punctual: out of memory/.test(err)], [1, true], err);
}, NODE_DIST === undefined);

const PRELUDE = `import * as punctual from "${moduleOf("mod")}";
  import assert from "node:assert/strict";
  import { once } from "node:events";
  import { createReadStream } from "node:fs";
  import { createInterface } from "node:readline";
  import { PassThrough } from "node:stream";
  const line = (n) => new TextEncoder().encode('{"deadline":' + n + ',"weight":1}\\n');
    const all = async (items, list = []) => { for await (const item of items) list.push(item); return list; };`;

// A program that hangs runs out of things to wait for, and never prints its last line.
for (
  const [name, body] of Object.entries({
    "a Node stream that fails before it is read is an error, and no crash": `
      const pause = () => new Promise((resolve) => setTimeout(resolve, 30));
      const slow = async function* () { await pause(); };
      for (const use of [
        (source) => punctual.verify(source, { schedule: slow() }),
        (source) => punctual.verify([], { schedule: slow(), prices: source }),
        (source) => all(punctual.scheduleNdjson(source, { emit: "table" })),
        (source) => ((run) => pause().then(() => all(run)))(punctual.scheduleFeed(source)),
      ]) await assert.rejects(use(createReadStream("none")), { code: "ENOENT" });`,
    "bad data on one branch of a tee ends the run": `
      const branch = () => new ReadableStream({ pull: (stream) => stream.enqueue(line('"x"')) }).tee()[0];
      for (const source of [branch(), branch().values()]) {
        await assert.rejects(punctual.scheduleFeed(source).summary, { name: "FeedError" });
      }`,
    "verify cancels all its sources, on abort and on error": `
      const cancelled = [], stopper = new AbortController();
      const silent = (name, pull) => new ReadableStream({ pull, cancel: () => void cancelled.push(name) }, { highWaterMark: 0 });
      const schedule = silent("schedule", () => stopper.abort());
      await assert.rejects(punctual.verify(silent("feed"), { schedule, prices: silent("prices"), signal: stopper.signal }), { name: "AbortError" });
      await assert.rejects(punctual.verify(silent("other feed"), { schedule: createReadStream("none") }), { code: "ENOENT" });
      assert.deepEqual(cancelled.sort(), ["feed", "other feed", "prices", "schedule"]);`,
    "a buffer may be used again once its write has resolved": `
      const stream = new punctual.ScheduleStream(), writer = stream.writable.getWriter();
      const slots = all(stream.readable), buffer = line(0);
      for (const n of [1, 2, 3, 4]) buffer.set(line(n)), await writer.write(buffer);
      await writer.close();
      assert.deepEqual((await slots).map(({ job }) => job.deadline), [1, 2, 3, 4]);`,
    "readline loses no line while we wait": `
      const lines = () => createInterface({ input: createReadStream("many") });
      const sources = [lines(), lines()];
      const run = punctual.scheduleFeed(sources[0]);
      const table = punctual.scheduleNdjson(sources[1], { emit: "table" });
      await Promise.all(sources.map((source) => once(source, "line")));
      assert.equal((await run.summary).jobs, 8000);
      assert.match(await new Blob(await all(table)).text(), /8,000 of 8,000/);`,
    "readline that has already closed is refused": `
      const lines = createInterface({ input: createReadStream("f") });
      await once(lines, "close");
      assert.throws(() => punctual.scheduleFeed(lines), /before any await/);`,
    "an abort closes readline, iterated or not": `
      for (const start of [punctual.scheduleFeed, punctual.scheduleNdjson]) {
        const lines = createInterface({ input: new PassThrough() }), stopper = new AbortController();
        const closed = once(lines, "close"), results = start(lines, { signal: stopper.signal });
        stopper.abort();
        await closed;
        await assert.rejects(all(results), { name: "AbortError" });
      }`,
    "a byte stream may end with a plain close, at any moment": `
      for (const steps of [["c"], ["e", "c"], ["ec"], ["eee", "c"], ["e", "ec"], ["e", "cr"]]) {
        const count = steps.join("").split("e").length - 1;
        const source = new ReadableStream({ type: "bytes", pull(stream) {
          for (const step of steps.shift()) {
            if (step === "e") stream.enqueue(line(9));
            else if (step === "c") stream.close();
            else stream.byobRequest.respond(0);
          }
        } });
        assert.deepEqual([(await punctual.scheduleFeed(source).summary).jobs, source.locked], [count, false]);
      }`,
    "return cancels a source that is idle or unread, and then all is done": `
      for (const start of [punctual.scheduleFeed, punctual.scheduleNdjson]) {
        for (const reads of [true, false]) {
          let cancelled = false;
          let pull;
          const pulled = new Promise((resolve) => pull = resolve);
          const source = new ReadableStream({ pull, cancel: () => void (cancelled = true) }, { highWaterMark: 0 });
          const results = start(source)[Symbol.asyncIterator](), waiting = reads && results.next();
          if (reads) await pulled;
          await results.return();
          assert.ok(cancelled && (await results.next()).done && (!reads || (await waiting).done));
        }
      }`,
    "a stream's summary comes under a horizon though nobody reads, and no slot is lost": `
      const stream = new punctual.ScheduleStream({ horizon: 2 }), writer = stream.writable.getWriter();
      const summary = stream.summary;
      for (let n = 0; n < 3000; n++) await writer.write({ release: n, deadline: n + 1, weight: 1 });
      await writer.close();
      assert.deepEqual([(await summary).jobs, (await all(stream.readable)).length], [3000, 3000]);`,
  })
) {
  test(name, async (sh, folder) => {
    await Deno.writeTextFile(`${folder}/program.mjs`, `${PRELUDE}${body}\nconsole.log("done");`);
    assert.equal(await sh.ok(`timeout 30 ${RUNTIME} program.mjs`), "done\n");
  });
}
