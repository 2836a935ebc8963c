// Planning again from an earlier plan, and finishing the late jobs.
import assert from "node:assert/strict";
import { schedule, verify } from "../../mod.ts";
import { parseLines, printed } from "../support/feeds.js";
import { forSeeds } from "../support/random.js";
import { inFolder } from "../support/shell.js";
import { bestWorth, endOn, randomShop } from "../support/shops.js";

const slotOf = (slots, id) => slots.find(({ job }) => job.id === id);

Deno.test("a few jobs get the most weight less the cost of changes, and the bound is of weight alone", () =>
  forSeeds(500, (random) => {
    const shop = randomShop(random, 2 + random.below(7), 20);
    const pause = shop.options.calendar.length > 0 && random() < 0.4;
    const options = { ...shop.options, required: undefined, length: "length", pause, start: 0 };
    const from = schedule(shop.jobs.slice(1), options).slots;
    const jobs = shop.jobs.map((job) => ({
      ...job,
      must: 0,
      weight: random.below(20),
      length: job.length + Number(random() < 0.2),
    }));
    const changeCost = random.pick([0, 1, 5, 100]);
    const { summary } = schedule(jobs, { ...options, from, changeCost });
    const isKept = (job, machine, start) =>
      slotOf(from, job.id)?.start === start && slotOf(from, job.id).machine === machine;
    const best = bestWorth(
      { ...shop, jobs },
      pause,
      (...run) => run[0].weight + changeCost * isKept(...run),
    );
    assert.equal(summary.acceptedWeight + changeCost * (from.length - summary.changed), best);
    assert.equal(summary.bound, bestWorth({ ...shop, jobs }, pause));
  }));

Deno.test("late jobs get runs, and no other job moves", () =>
  forSeeds(200, async (random) => {
    const { jobs, options: given } = randomShop(random, 12, 20);
    const model = random.pick([{}, { length: "length" }, {
      on: undefined,
      calendar: [{ from: 2, to: 9, machines: 1 }],
    }]);
    const options = { ...given, required: undefined, ...model };
    const plain = schedule(jobs, options);
    const { slots, summary } = schedule(jobs, { ...options, finishLate: true });
    assert.deepEqual([slots.filter(({ late }) => !late), summary, slots.length], [
      plain.slots,
      plain.summary,
      jobs.length,
    ]);
    assert.equal(
      (await verify(jobs, { ...options, finishLate: true, schedule: slots })).accepted,
      summary.accepted,
    );
    if (summary.late > 0) {
      await assert.rejects(verify(jobs, { ...options, schedule: slots }), /deadline|late/);
    }
  }));

Deno.test("over a month of rush orders, overruns and breakdowns, every plan holds and no order is lost", () =>
  forSeeds(5, async (random, seed) => {
    const machines = ["Ana", "Bo", "Cy"];
    const calendar = random.list(60, (day) => ({ from: 24 * day + 16, to: 24 * day + 24 }));
    const works = (name, time) =>
      !calendar.some(({ from, to, machine = name }) =>
        machine === name && from <= time && time < to
      );
    const pause = seed % 2 === 1;
    let jobs = [];
    let from = [];
    for (let start = 5; start < 30 * 24; start += 24) {
      jobs = jobs.filter((job) => !(slotOf(from, job.id)?.end <= start))
        .map((job) => ({ ...job, length: job.length + Number(random() < 0.05) }));
      for (let count = random.below(20); count > 0; count--) {
        const on = random.shuffle(machines).slice(0, random.below(3));
        jobs.push({
          id: `${start}.${count}x`,
          deadline: start + 8 + random.below(60),
          length: 1 + random.below(8),
          weight: 1 + random.below(99),
          on,
        });
      }
      if (random() < 0.2) {
        calendar.push({ from: start, to: start + 30, machine: random.pick(machines) });
      }
      const options = {
        machines,
        calendar,
        on: "on",
        length: "length",
        pause,
        start,
        from,
        finishLate: true,
      };
      const { slots } = schedule(jobs, options);
      assert.equal(slots.length, jobs.length);
      await verify(jobs, { ...options, schedule: slots });
      for (const job of jobs.filter(({ id }) => slotOf(from, id)?.start < start)) {
        const [old, now] = [slotOf(from, job.id), slotOf(slots, job.id)];
        const goesOn = endOn({ works }, old.machine, old.start, job.length, pause) < Infinity;
        assert.equal(now.start === old.start && now.machine === old.machine, goesOn);
      }
      from = slots;
    }
  }));

const JOBS = "Order,deadline,length,weight\n007,9,4,1\n=b,9,2,1\nrush,6,2,9\n";
const AGAIN = "punctual jobs -m Ana, --length length --start 2 --from";

Deno.test("the changes are listed, from a plan in any form", () =>
  inFolder(
    { jobs: JOBS, old: "done;Machine;Start;End;Order\nx;ana;4;6;'=b\n;ANA;0;4;7\n" },
    async (sh) => {
      assert.equal(
        await sh.ok(`${AGAIN} old --emit changes --csv`),
        "change,start,end,machine,was.start,was.end,was.machine,Order,deadline,length,weight\n" +
          "added,4,6,Ana,,,,rush,6,2,9\nmoved,6,8,Ana,4,6,Ana,'=b,9,2,1\n",
      );
      await sh.ok(`${AGAIN} old >new; ${AGAIN} old --csv >new.csv`);
      for (const plan of ["new", "new.csv"]) {
        assert.equal(await sh.ok(`${AGAIN} ${plan} --emit changes`), "");
        assert.equal(
          JSON.parse(await sh.ok(`${AGAIN.replace("jobs", "verify jobs")} old --schedule ${plan}`))
            .accepted,
          3,
        );
      }
    },
  ));

Deno.test("a plan that cannot be right is refused with its line, and one whose machine is gone is planned again", () =>
  inFolder({
    jobs: JOBS,
    clash: "start,end,machine,Order\n0,4,Ana,007\n1,3,Ana,=b\n",
    twice: "start,end,machine,Order\n0,4,Ana,007\n5,9,Ana,7\n",
    gone: "start,end,machine,Order\n0,4,Bo,007\n",
  }, async (sh) => {
    assert.match((await sh(`${AGAIN} clash`)).err, /clash:3: .*together with that of line 2/);
    assert.match((await sh(`${AGAIN} twice`)).err, /twice:3: line 2 has the same id/);
    assert.match((await sh(`${AGAIN} gone --report gone`)).err, /also an input/);
    assert.match((await sh(`${AGAIN} gone`)).err, /warning: planning 1 job again/);
  }));

Deno.test("the library takes the earlier plan from any source", async () => {
  const options = { length: "length", start: 0 };
  const from = await printed([JOBS], { ...options, csv: true });
  const again = parseLines(
    await printed([JOBS], { ...options, start: 1, from: new Blob([from]).stream() }),
  );
  assert.equal(again[0].start, 0);
  assert.throws(() => schedule([], { ...options, from }), /array of slots/);
});
