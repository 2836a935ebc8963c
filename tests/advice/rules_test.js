// Each rule of the adviser that no replay would show to be missing.
import assert from "node:assert/strict";
import { advise, schedule } from "../../mod.ts";
import { ndjson, printed, readAll } from "../support/feeds.js";
import { logOf, ROUGH_DIALECTS, servedRequests } from "../support/logs.js";
import { seeded } from "../support/random.js";
import { inFolder } from "../support/shell.js";

const OPTIONS = { within: 1000, length: "length", unweighted: true, servedBy: "none" };
const list = (count, jobAt) => Array.from({ length: count }, (_, at) => jobAt(at));
const calm = (count) => list(count, (at) => ({ release: 500 * at, length: 10 + at % 7 }));

Deno.test("each reason to distrust a log gets its own warning, and a sound log none", async () => {
  for (
    const [jobs, options, warning] of [
      [calm(200), {}, /^$/],
      [calm(99), {}, /only 99 requests/],
      [list(120, () => ({ release: 5, length: 1 })), {}, /one batch/],
      [
        calm(200).map((job, at) => at % 3 ? { ...job, length: 1001 + at } : job),
        {},
        /no queue can mend/,
      ],
      // No single worker could have served the short ones, which overtake the long.
      [
        list(200, (at) => ({ release: 100 * at, length: at % 20 ? 10 : 1900 })),
        { servedBy: 1 },
        /replayed as it was/,
      ],
    ]
  ) assert.match((await advise(jobs, { ...OPTIONS, ...options })).warnings.join(), warning);
});

/** A calm log, with one long request ahead of so many short ones, which fifo then loses. */
const withJam = (count, jammed) =>
  [
    ...calm(count),
    { release: -10_000, length: 990 },
    ...list(jammed, () => ({ release: -10_000, length: 11 })),
  ].map((job) => ({ ...job, release: job.release + 10_000 }));

Deno.test("fifo is kept if it meets the goal, or if no queue is half a point better", async () => {
  const useFor = async (jobs, goal) => (await advise(jobs, { ...OPTIONS, machines: 1, goal })).use;
  assert.notEqual(await useFor(withJam(200, 10), "99%"), "fifo");
  assert.equal(await useFor(withJam(200, 10), "90%"), "fifo");
  assert.equal(await useFor(withJam(1000, 3), "100%"), "fifo");
  const table = await printed(withJam(1000, 3), { ...OPTIONS, compare: true, emit: "table" });
  assert.match(table, /No queue does much better than fifo/);
});

Deno.test("a kind that loses by the advice is named", () => {
  const burst = (at) =>
    list(
      11,
      (place) => ({ release: 5000 * at, length: place ? 20 : 990, kind: place ? "quick" : "slow" }),
    );
  return inFolder({ log: ndjson(list(30, burst).flat()) }, async (sh) => {
    const page = await sh.ok(
      "punctual advise log --within 1000 --length length --unweighted --by kind -m 1 --served-by none",
    );
    assert.match(page, /has a price: slow falls from 100\.0% to/);
  });
});

Deno.test("whole seconds are too coarse to show the workers", async () => {
  const log = logOf(Object.values(ROUGH_DIALECTS)[0], servedRequests(seeded(1), 600, 4));
  const { warnings } = await readAll([log], {
    format: "auto",
    within: "1s",
    servedBy: "auto",
    policy: "fifo",
  });
  assert.match(warnings.join(), /too coarse to show the workers/);
});

Deno.test("a task that a limiter refused is given a length of its own kind", () => {
  const outcome = (at, kind, length) => {
    const release = 1772359200000 + 1000 * at;
    const [start, end] = length ? [release, release + length] : [null, release];
    return {
      kind,
      release,
      deadline: release + 900,
      weight: 1,
      start,
      end,
      result: length ? "on-time" : "shed",
    };
  };
  const log = list(
    60,
    (at) => outcome(at, at % 2 ? "slow" : "quick", at < 20 && (at % 2 ? 500 : 5)),
  );
  const { slots } = schedule(log, { format: "limiter", policy: "fifo" });
  assert.deepEqual(
    slots.map(({ start, end }) => end - start),
    log.map(({ kind }) => kind === "slow" ? 500 : 5),
  );
});

Deno.test("a field for kinds that no job has gets a warning", async () => {
  const { warnings } = await advise(calm(200), { ...OPTIONS, by: "tenant" });
  assert.match(warnings.join(), /no job has a "tenant" field/);
});
