// What compiles. The test runner checks this file's types before it runs it.
import assert from "node:assert/strict";
import {
  LivePlan,
  type Schedule,
  schedule,
  scheduleFeed,
  type ScheduleOptions,
  Scheduler,
  type Slot,
} from "../../mod.ts";

const numbers = [{ deadline: 2, weight: 1, due: new Date(5000), at: "1970-01-01 00:00" }];
type Job = typeof numbers[number];

Deno.test("a slot's times have the type of the job's deadline", async () => {
  assert.equal(schedule(numbers).slots[0].start + 1, 1);
  assert.equal(schedule<Job>(numbers, { weight: (job) => job.weight }).slots[0].end + 1, 2);
  const dated = schedule(numbers, { deadline: "due", start: 0, slot: "1s" });
  assert.equal(dated.slots[0].end.slice(-4), ":01Z");
  for await (const { end } of scheduleFeed(numbers, { machines: 2 })) {
    assert.equal(end.toFixed(), "1");
  }
});

Deno.test("where that is not known they keep every type, and programs written for that compile", () => {
  const options: ScheduleOptions<Job> = {};
  const generic = <Any>(jobs: Any[]): Schedule<Any> => schedule(jobs);
  const wide: Slot<Job>[] = schedule(numbers).slots;
  const limited = schedule(numbers, { release: "at", within: "5s", slot: "1s" }).slots[0];
  const parsed = schedule(
    JSON.parse('[{"deadline":1,"weight":1}]') as ReturnType<typeof JSON.parse>[],
  );
  assert.equal(typeof parsed.slots[0].start === "string" && parsed.slots[0].start.length, false);
  assert.deepEqual([schedule(numbers, options).slots, generic(numbers).slots], [wide, wide]);
  // @ts-expect-error: under a time limit the release decides, and that is text here.
  assert.equal(limited.start + 1, "1970-01-01T00:00:00Z1");
});

Deno.test("options that would be refused do not compile", () => {
  // @ts-expect-error: there is no such option.
  assert.throws(() => schedule(numbers, { machine: 2 }), TypeError);
  // @ts-expect-error: that is `DeadlineQueue`.
  assert.throws(() => new Scheduler({ policy: "fifo" }), RangeError);
});

Deno.test("a live plan must be told how to read a job that has no deadline or weight", () => {
  type Order = { due: Date; weight: number };
  const plan = new LivePlan<Order>({ deadline: (order) => order.due, start: 0 });
  plan.add({ due: new Date(5), weight: 1 });
  assert.equal(plan.take()!.end + new LivePlan<Job>().acceptedWeight, 1);
  // @ts-expect-error: an order has no `deadline`.
  assert.throws(() => new LivePlan<Order>().add({ due: new Date(5), weight: 1 }), TypeError);
  // @ts-expect-error: nor with other options.
  assert.equal(new LivePlan<Order>({ machines: 2 }).size, 0);
});

Deno.test("a slot's machine is a name where machines have names, and else a number", () => {
  const jobs = [{ deadline: 1, weight: 1, who: "Cy" }];
  const listed: string = schedule(jobs, { machines: ["Ana", { name: "Bo" }] }).slots[0].machine;
  const fromFeed: string = schedule(jobs, { on: "who", length: 1 }).slots[0].machine;
  const counted: number = schedule(jobs, { machines: 2 }).slots[0].machine;
  assert.deepEqual([listed, fromFeed, counted], ["Ana", "Cy", 1]);
});
