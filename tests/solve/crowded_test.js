// Feeds in which many jobs share each slot, which are judged by bucket and placed by counting.
import assert from "node:assert/strict";
import { schedule } from "../../mod.ts";
import { RowSorter, sortRows } from "../../src/base/collections/sort_rows.ts";
import { FeedTable } from "../../src/jobs/feed_table.ts";
import { BucketRule } from "../../src/solve/slots/bucket_rule.ts";
import { byId, ndjson, parseLines, printed } from "../support/feeds.js";
import { acceptedByMatching, timetableOf } from "../support/oracle.js";
import { forSeeds } from "../support/random.js";

const WIDEST = 4;

/** In deadline order. */
function crowdedJobs(random, machines, slots) {
  const load = machines * random.pick([0.9, 1.3, 3]);
  const weights = random.pick([1, 4, 1000]);
  return random.list(Math.ceil(load * slots), (id) => {
    const deadline = Math.floor(id / load) + WIDEST;
    return {
      id,
      release: deadline - 1 - random.below(WIDEST),
      deadline,
      weight: random.below(weights),
    };
  });
}

Deno.test("buckets drop the jobs that a matching leaves out, also when deadlines are cut", () =>
  forSeeds(25, (random) => {
    const machines = 30;
    const jobs = random.shuffle(crowdedJobs(random, machines, 6));
    const table = new FeedTable();
    for (const { release, deadline, weight } of jobs) table.add(release, deadline, weight);
    const rule = new BucketRule(table, machines, new RowSorter());
    const dropped = new Set();
    const onLate = (row) => dropped.add(jobs[row]);
    assert.ok(rule.solve(sortRows(table.rows(), table.deadline), onLate));
    const accepted = acceptedByMatching(jobs, { machines });
    assert.deepEqual(byId(jobs.filter((job) => !dropped.has(job))), byId(accepted));

    const cut = 2 + random.below(6);
    rule.cutTo(cut, onLate);
    const cutJobs = jobs.map((job) => ({ ...job, deadline: Math.min(cut, job.deadline) }));
    assert.deepEqual(
      byId(cutJobs.filter(({ release }, row) => release < cut && !dropped.has(jobs[row]))),
      byId(acceptedByMatching(cutJobs, { machines })),
    );
    assert.deepEqual(
      schedule(jobs, { machines }).slots,
      timetableOf(jobs.filter((job) => accepted.includes(job)), { machines }),
    );
  }));

Deno.test("a long crowded feed has the same schedule by batch, under a horizon, and job by job", () =>
  forSeeds(10, async (random) => {
    const machines = random.pick([20, 150]);
    const jobs = crowdedJobs(random, machines, 9000 / machines);
    const feed = random.cut(ndjson(jobs), 30_000);
    // A caller who wants the late jobs has each judged as it comes.
    const { slots } = schedule(jobs, { machines });
    assert.deepEqual(parseLines(await printed(feed, { machines })), slots);
    assert.deepEqual(parseLines(await printed(feed, { machines, horizon: WIDEST })), slots);
  }));
