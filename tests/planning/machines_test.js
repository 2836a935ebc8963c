// Machines that have names, hours of their own, and things that only some of them do.
import assert from "node:assert/strict";
import { schedule, Scheduler, verify } from "../../mod.ts";
import { range } from "../support/calendars.js";
import { ndjson, parseLines, printed } from "../support/feeds.js";
import { forSeeds, longTest, seeded } from "../support/random.js";
import { inFolder } from "../support/shell.js";
import { bestWorth, endOn, randomShop } from "../support/shops.js";

/** The greedy rule on the grid, with plain augmenting paths. */
function greedySet({ jobs, machines, works, canUse }) {
  const holders = new Map();
  const placesOf = (job) =>
    range(job.release, job.deadline).flatMap((slot) =>
      machines.filter((name) => canUse(job, name) && works(name, slot)).map((name) => name + slot)
    );
  const place = (job, seen) =>
    placesOf(job).some((spot) => {
      if (seen.has(spot)) return false;
      seen.add(spot);
      return (!holders.has(spot) || place(holders.get(spot), seen)) && holders.set(spot, job);
    });
  const ranked = jobs.toSorted((a, b) => b.must - a.must || b.weight - a.weight);
  return ranked.filter((job) => place(job, new Set()));
}

const idsOf = (jobs) => jobs.map(({ id }) => id).sort();

Deno.test("on the grid the set is the greedy rule's, and its prices prove it", () =>
  forSeeds(500, async (random) => {
    const shop = randomShop(random, 1 + random.below(120), random.pick([12, 24, 400]));
    const { jobs, options } = shop;
    const unit = random.pick([1, 1, 64]);
    for (const job of jobs) job.weight /= unit;
    const best = greedySet(shop);
    if (jobs.some((job) => job.must && !best.includes(job))) {
      return assert.throws(() => schedule(jobs, options), /required/);
    }
    const { slots } = schedule(jobs, options);
    assert.deepEqual(idsOf(slots.map(({ job }) => job)), idsOf(best));
    assert.ok(
      slots.every(({ start, machine, job }) =>
        shop.works(machine, start) && shop.canUse(job, machine)
      ),
    );
    const prices = await printed(jobs, { ...options, emit: "prices" });
    assert.ok((await verify(jobs, { ...options, schedule: slots, prices })).optimal);
  }));

Deno.test("a late job gets in with just over what it needs, and a Scheduler agrees", () =>
  forSeeds(100, async (random) => {
    const shop = randomShop(random, 30, 12);
    const jobs = shop.jobs.map((job) => ({ ...job, must: 0 }));
    for (
      const { needs, job } of parseLines(await printed(jobs, { ...shop.options, emit: "why" }))
    ) {
      const getsIn = (weight) =>
        greedySet({ ...shop, jobs: jobs.with(job.id, { ...job, weight }) }).some(({ id }) =>
          id === job.id
        );
      assert.deepEqual([getsIn((needs ?? 99) - 0.5), getsIn((needs ?? 99) + 0.5)], [
        false,
        needs !== null,
      ]);
    }
    const scheduler = new Scheduler(shop.options);
    for (const job of jobs) scheduler.add(job);
    assert.deepEqual(
      idsOf(scheduler.slots().map(({ job }) => job)),
      idsOf(greedySet({ ...shop, jobs })),
    );
  }));

longTest("a feed of several batches is proved, in deadline order and out of it", async () => {
  const random = seeded(1);
  const jobs = random.list(150_000, (id) => {
    const deadline = 9 + Math.floor(id / 4);
    return {
      id,
      release: deadline - 1 - random.below(9),
      deadline,
      weight: random.below(999),
      on: [1 + random.below(3), 1 + random.below(3)],
    };
  });
  for (const feed of [jobs, random.shuffle(jobs)]) {
    const options = { machines: 3, on: "on" };
    const [lines, prices] = [
      await printed(feed, options),
      await printed(feed, { ...options, emit: "prices" }),
    ];
    assert.ok((await verify(feed, { ...options, schedule: lines, prices })).optimal);
  }
});

async function checkShop(random, count) {
  const shop = randomShop(random, count, 20);
  const { jobs } = shop;
  const pause = shop.options.calendar.length > 0 && random() < 0.4;
  const options = { ...shop.options, length: "length", pause };
  const best = bestWorth(shop, pause);
  if (best === -Infinity) return assert.throws(() => schedule(jobs, options), /required/);
  const { slots, summary } = schedule(jobs, options);
  const free = {};
  for (const { start, end, machine, job } of slots) {
    assert.ok(
      start >= Math.max(job.release, free[machine] ?? 0) && end <= job.deadline &&
        shop.canUse(job, machine),
    );
    assert.equal(end, endOn(shop, machine, start, job.length, pause));
    free[machine] = end;
  }
  assert.ok(summary.acceptedWeight <= best && best <= summary.bound);
  assert.ok(summary.optimal || count > 12);
  const prices = await printed(jobs, { ...options, emit: "prices" });
  assert.ok((await verify(jobs, { ...options, schedule: slots, prices })).bound >= best);
}

Deno.test("with lengths, any few jobs get the optimum", () =>
  forSeeds(2000, (random) => checkShop(random, 1 + random.below(8))));

Deno.test("the bound of a search holds against brute force", () =>
  forSeeds(100, (random) => checkShop(random, 14)));

Deno.test("a machine keeps its own hours, and the feed may name the machines", () => {
  const machines = ["Ana", {
    name: "Bo",
    does: "turning; threading",
    hours: ["08:00-10:00", "11:00-13:00"],
  }];
  const job = { deadline: "2027-01-05", weight: 1, on: " Threading" };
  const { slots } = schedule([job], {
    machines,
    on: "on",
    start: "2027-01-04",
    length: "3h",
    pause: true,
  });
  assert.deepEqual(slots, [{
    start: "2027-01-04T08:00:00Z",
    end: "2027-01-04T12:00:00Z",
    machine: "Bo",
    job,
  }]);
  const named = ["cy", "CY|Di", null].map((on) => ({ deadline: 2, weight: 1, on }));
  const used = schedule(named, { on: "on", length: 1 }).slots.map(({ machine }) => machine);
  assert.deepEqual(new Set(used), new Set(["cy", "Di"]));
});

Deno.test("what is wrong with machines is said with its place, and the nearest name", () =>
  inFolder({
    jobs: "id,deadline,weight,on\na,1,1,Ana\nb,1,1,ana\n",
    typo: "id,deadline,weight,on\na,1,1,turnign\n",
    crew: "machine,does\nAna,turning\nBo,\n",
    twice: "machine\nAna\nana\n",
    hours: "machine,hours\nAna,Mon-Fry 08:00-12:00\n",
    closed: "from,to,machine\n0,1,Anna\n",
  }, async (sh) => {
    for (
      const [args, message] of [
        ["typo -m crew --on on", /typo:2: .*"turnign"[^]*"turning"\?/],
        ["jobs -m twice", /twice:3: two machines/],
        ["jobs -m hours", /hours:2: .*"Fry"/],
        ["jobs -m crew --calendar closed", /closed:2: .*"Anna"[^]*"Ana"\?/],
        ["jobs -m crew --on on --required weight=1", /on Ana, 2 of them need 1 place: a, b/],
        ["jobs -m crew --on on --required weight=1 --length 1", /proved impossible.* on Ana/],
        ["jobs -m crew --on of", /no job names a machine/],
      ]
    ) assert.match((await sh(`punctual ${args}`)).err, message);
  }));

Deno.test("lists of machines are read from a long text as they are from objects", () =>
  forSeeds(5, async (random) => {
    const lists = [[1, 2], ["Bo", "cy"], [3], [], "Ana", 2, null];
    const jobs = random.list(
      2000,
      (id) => ({ id, deadline: id >> 2, on: random.pick(lists), weight: random.below(99) }),
    );
    const options = { machines: ["Ana", "Bo", "Cy"], on: "on" };
    assert.equal(await printed([ndjson(jobs)], options), await printed(jobs, options));
  }));
