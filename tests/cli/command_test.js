import assert from "node:assert/strict";
import { anyTokens, plainTokens } from "../../src/cli/arguments.ts";
import { writeAll } from "../../src/cli/files/io.ts";
import { COMMANDS, FLAGS, flagsOf } from "../../src/cli/flags.ts";
import { POLICY_NAMES } from "../../src/queues/policies.ts";
import { linesOf, ndjson } from "../support/feeds.js";
import { IS_LONG } from "../support/random.js";
import { forSeeds } from "../support/random.js";
import { commandsOf, inFolder, ROOT } from "../support/shell.js";

const A = { id: "a", deadline: 1, weight: 3 };
const B = { id: "b", deadline: 1, weight: 7 };
const SCHEDULE = ndjson([{ start: 0, end: 1, machine: 1, job: B }]);
const FILES = {
  f: ndjson([A, B]),
  bad: `${ndjson([A])}{"id":"\\u001b[31m","bytes\\u001b":1,"deadline":1}\n`,
  many: ndjson(
    Array.from({ length: 20_000 }, (_, id) => ({ id, deadline: (id >> 1) + 1, weight: id % 7 })),
  ),
  old: "old",
};
const test = (name, check, options) => Deno.test(name, options ?? {}, () => inFolder(FILES, check));
const ON_LINUX = { ignore: Deno.build.os !== "linux" };

for (
  const page of [
    "README.md",
    "docs/models.md",
    "docs/planning.md",
    "docs/command.md",
    "docs/input.md",
    "docs/queues.md",
    "docs/logs.md",
    "docs/proofs.md",
    "docs/advice.md",
  ]
) {
  test(`the commands in ${page} print what it says`, async (sh) => {
    const commands = await commandsOf(page);
    assert.ok(commands.length > 0);
    for (const { script, output } of commands) {
      assert.equal((await sh(`cd "$ROOT"; exec 2>&1\n${script}`)).out, output);
    }
  }, { ignore: !IS_LONG && page !== "README.md" });
}

test("files and standard input are one feed, in order", async (sh) => {
  const twin = JSON.stringify({ ...B, id: "twin" });
  assert.equal(await sh.ok(`printf '${twin}' | gzip | punctual f - f`), SCHEDULE);
  assert.match(await sh.ok(`printf '${twin}' | punctual - f`), /twin/);
});

test("each file has its own format", async (sh) => {
  const script =
    "printf 'weight;id;deadline\\n1;c;2\\n2;d;3\\n' >t; punctual t f t --emit accepted";
  const D = { weight: 2, id: "d", deadline: 3 };
  assert.equal(await sh.ok(script), ndjson([D, B, D]));
});

test("where making code is forbidden, the output is the same", async (sh) => {
  const strict = 'deno run -R --v8-flags=--disallow-code-generation-from-strings "$ROOT/cli.ts"';
  assert.equal(await sh.ok(`${strict} many`), await sh.ok("punctual many"));
});

test("piped data needs no permission, and a missing one is named", async (sh) => {
  const bare = 'deno run --no-prompt "$ROOT/cli.ts"';
  assert.equal(await sh.ok(`gzip <f | ${bare} -m 1`), SCHEDULE);
  assert.match((await sh(`${bare} f`)).err, /cannot read f: .*\n.*--allow-read/);
  assert.match((await sh(`${bare} --late l <f`)).err, /cannot write l: .*\n.*--allow-write/);
  assert.equal(
    await sh.ok('deno run --no-prompt -RW "$ROOT/cli.ts" f --late old; cat old'),
    SCHEDULE + ndjson([A]),
  );
});

test("bad input is status 1, with the place, the cause and the way out, and no output", async (sh) => {
  assert.deepEqual(await sh("punctual f bad"), {
    code: 1,
    out: "",
    err: 'punctual: bad:2: no "weight" field (found: id, bytes\\u001b, deadline)\n' +
      "  Name the field with --weight, or pass --default-weight or --unweighted.\n",
  });
  assert.match(
    (await sh("punctual f nowhere")).err,
    /^punctual: cannot read nowhere: no such file/,
  );
  assert.match((await sh("punctual .")).err, /^punctual: cannot read \.: it is a folder/);
});

test("the command line offered for timestamps works", async (sh) => {
  const { code, err } = await sh(
    `echo '{"due at":"2026-03-01 11:00"}' >t; punctual t --deadline 'due at' --slot 60 --unweighted`,
  );
  assert.equal(code, 1);
  assert.match(await sh.ok(/punctual t .*/.exec(err)[0]), /"end":"2026-03-01T00:01:00Z"/);
});

test("skipped records are counted even when quiet, and only the first few are named", async (sh) => {
  const { code, out, err } = await sh("(seq 9; cat f) | punctual --skip-invalid");
  assert.deepEqual([code, out, linesOf(err).length], [0, SCHEDULE, 6]);
  assert.equal(
    (await sh("punctual -q --skip-invalid bad")).err,
    "punctual: skipped 1 invalid record\n",
  );
});

test("wrong usage is status 2, with the reason", async (sh) => {
  for (
    const [args, reason] of [
      ["--machins 2", /did you mean --machines/],
      ["-m two", /--machines must be a number/],
      ["--late --quiet", /--late needs a value/],
      ["--quiet=no", /takes no value/],
      ["--emit all", /schedule, accepted/],
      ["--continuous -m 2", /one machine/],
      ["--no-release --release r", /cannot go with/],
      ["--up-to 3", /capacity/],
      ["capacity", /needs --up-to/],
      ["capacity --up-to 2 --horizon 5", /cannot go with --horizon/],
      ["f --late ./f", /also an input/],
      ["--late f <f", /also an input/],
      ["f --late x --summary ./x", /also the file of --late/],
    ]
  ) {
    const { code, out, err } = await sh(`punctual ${args}`);
    assert.deepEqual([code, out], [2, ""], args);
    assert.match(err, reason);
  }
});

Deno.test("a plain command line is split just as parseArgs splits it", () =>
  forSeeds(500, async (random) => {
    const odd = ["-2", "--", "-m2", "--slot=1"];
    const words = [...odd, "-m", "-q", "--start", "--quiet", "--late", "2", "-", "", "f"];
    const args = random.list(random.below(5), () => random.pick(words));
    const essence = (tokens) => tokens.map(({ kind, name, value }) => [kind, name, value]);
    const plain = plainTokens(args);
    if (plain === undefined) assert.ok(args.some((word) => odd.includes(word)));
    else assert.deepEqual(essence(plain), essence(await anyTokens(args)));
  }));

test("each command's help has its own flags and no other's, and the short help fits a screen", async (sh) => {
  for (const command of Object.keys(COMMANDS)) {
    const word = command === "schedule" ? "" : command;
    const [long, short] = (await sh.ok(`punctual ${word} --help; echo ===; punctual ${word} -h`))
      .split("===\n");
    const listed = Array.from(long.matchAll(/^ {2}(?:-\w, )?--([\w-]+)/gm), ([, name]) => name);
    assert.deepEqual(listed, flagsOf(command).map(({ name }) => name));
    assert.ok(linesOf(short).length < 24, short);
    assert.doesNotMatch(long, /^ {2}--[\w-]+ [A-Z]+[a-z]/m);
    assert.deepEqual(linesOf(long + short).filter((line) => line.length > 80), []);
  }
  assert.match((await sh("punctual advise --slot 1")).err, /advise cannot go with --slot/);
});

test("the reference has every flag, and the versions agree", async (sh) => {
  const reference = await Deno.readTextFile(`${ROOT}docs/command.md`);
  for (const { name } of FLAGS) assert.ok(reference.includes(`--${name}`), name);
  assert.deepEqual(FLAGS.find(({ name }) => name === "policy").choices, POLICY_NAMES);
  for (const file of ["deno.json", "package.json"]) {
    assert.equal(
      await sh.ok("punctual -V"),
      `punctual ${JSON.parse(await Deno.readTextFile(ROOT + file)).version}\n`,
    );
  }
});

test("a closed pipe is no error, and side files are still whole", async (sh) => {
  assert.deepEqual(await sh("punctual many | head -n 1 >/dev/null"), { code: 0, out: "", err: "" });
  assert.match(await sh.ok("punctual many --late l | true; wc -l <l"), /^ *10000\n/);
});

test("a full disk is status 1", async (sh) => {
  const { code, err } = await sh("punctual f --late old >/dev/full");
  assert.deepEqual([code, await sh.ok("cat old")], [1, "old"]);
  assert.match(err, /no space left/);
}, ON_LINUX);

Deno.test("a writer that takes a few bytes at a time, or none yet, gets them all", () => {
  const written = [];
  let calls = 0;
  const writeSync = (bytes) => {
    calls++;
    if (calls % 2 === 0) throw Object.assign(new Error(), { code: "EAGAIN" });
    written.push(...bytes.subarray(0, 2));
    return Math.min(2, bytes.length);
  };
  writeAll({ writeSync }, "test", Uint8Array.of(1, 2, 3, 4, 5));
  assert.deepEqual(written, [1, 2, 3, 4, 5]);
});

test("a failed or interrupted run keeps the old side file and leaves nothing else", async (sh) => {
  const before = await sh.ok("mkfifo pipe; ls -A; cat old");
  assert.equal((await sh("punctual many bad --late old --report new")).code, 1);
  for (const [signal, code] of [["INT", 130], ["TERM", 143]]) {
    // More than a pipe holds has been written, so the command is past its start.
    const script =
      `set -m; punctual pipe --late old & exec 3>pipe; cat many >&3; kill -${signal} $!; wait $!`;
    assert.equal((await sh(script)).code, code);
  }
  assert.equal(await sh.ok("ls -A; cat old"), before);
});

test("side files may be pipes, devices and links", async (sh) => {
  assert.equal(
    await sh.ok("punctual f --late >(gzip >l.gz) >/dev/null; wait $!; gzip -dc l.gz"),
    ndjson([A]),
  );
  assert.equal((await sh("punctual f --late /dev/stderr --summary /dev/null")).err, ndjson([A]));
  const listing = await sh.ok(
    "chmod 600 old; ln -s old link; punctual f --late link >/dev/null; cat old; ls -l link old",
  );
  assert.match(listing, /"id":"a".*\nl.*link -> old\n-rw-------/);
});

test("late jobs leave while the pipe is open, in any order", async (sh) => {
  const feed = ndjson([{ deadline: 9999, weight: 1 }]);
  const script = `mkfifo seen; (printf '${feed}'; cat many; cat seen) | punctual --emit late |
    (head -n 10000 | wc -l; echo >seen; cat >/dev/null)`;
  assert.match(await sh.ok(script), /^ *10000\n/);
});

test(
  "at a terminal: help instead of waiting, progress, a closing line and a fitted table",
  async (sh) => {
    const terminal = (script) => sh.ok(`script -qec "stty cols 50; ${script}" /dev/null`);
    assert.match(await terminal("punctual"), /Usage/);
    assert.match(
      await terminal("cat many many | deno run -A $ROOT/tests/support/hurried_cli.js >/dev/null"),
      /\r[\d,]+ jobs, [\d,]+ a second.*punctual: 10,000 of 40,000 jobs can be on time/s,
    );
    await sh.ok(`echo '{"id":"\u009b31m${"語".repeat(40)}","deadline":1,"weight":1}' >wide`);
    const table = await terminal("punctual wide --emit table");
    for (const line of table.split("\r\n")) {
      assert.ok(
        line.replaceAll("語", "..").length <= 50,
        line,
      );
    }
    assert.match(table, /^start.*\r\n.*\\u009b31m語+…/);
    assert.ok((await terminal("NO_COLOR= punctual f --emit table")).startsWith("\x1b[1m"));
  },
  ON_LINUX,
);

test("a report is the same whatever is printed beside it, and keeps text as text", async (sh) => {
  await sh.ok(`echo '{"id":"</title><b>","deadline":1,"weight":9}' >>many
    punctual many --report a >/dev/null; punctual many --report b --emit summary; cmp a b`);
  const page = await sh.ok("cat a");
  assert.match(page, /<h1>10,000 of 20,001 jobs/);
  assert.ok(page.includes("&#60;/title&#62;&#60;b&#62;") && !page.includes("<b>"));
});
