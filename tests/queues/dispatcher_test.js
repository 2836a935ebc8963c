import assert from "node:assert/strict";
import { Dispatcher } from "../../src/queues/dispatcher.ts";
import { POLICY_NAMES } from "../../src/queues/policies.ts";
import { forSeeds } from "../support/random.js";

Deno.test("each job has one outcome, with its own times, whatever happens to it", () =>
  forSeeds(200, (random) => {
    const outcomes = [];
    const rules = { policy: random.pick(POLICY_NAMES), machines: 2 };
    const dispatcher = new Dispatcher(rules, (outcome) => {
      assert.equal(outcome.item.outcome, undefined);
      outcome.item.outcome = { ...outcome };
      outcomes.push(outcome.item);
    });
    const jobs = [];
    const running = [];
    const finish = (now) => {
      const job = running.splice(random.below(running.length), 1)[0];
      job.end = now;
      dispatcher.finish(job.id, now);
    };
    for (let now = 0; now < 80; now += random.below(2)) {
      const waiting = jobs.filter((job) => !job.outcome && !running.includes(job));
      assert.deepEqual([dispatcher.waiting, dispatcher.running], [waiting.length, running.length]);
      const action = random.below(8);
      if (action < 3) {
        const job = { release: now, deadline: now + random.below(12), weight: random.below(4) };
        job.id = dispatcher.arrive({
          ...job,
          item: job,
          order: jobs.length,
          length: random.below(4),
        });
        jobs.push(job);
      } else if (action < 5 && running.length < 2) {
        const job = dispatcher.items[dispatcher.start(now)];
        if (job && random() < 0.2) dispatcher.giveBack(job.id, now);
        else if (job) running.push(Object.assign(job, { start: now }));
      } else if (action === 5 && waiting.length > 0) {
        dispatcher.withdraw(random.pick(waiting).id, "aborted");
      } else if (action === 6) dispatcher.revise(() => {});
      else if (running.length > 0) finish(now);
    }
    dispatcher.close();
    while (running.length > 0) finish(80);
    assert.equal(outcomes.length, jobs.length);
    for (const { release, deadline, start = NaN, end = NaN, outcome } of jobs) {
      assert.deepEqual([outcome.release, outcome.deadline, outcome.start, outcome.end], [
        release,
        deadline,
        start,
        end,
      ]);
      assert.equal(outcome.result === "on-time", end <= deadline);
    }
  }));
