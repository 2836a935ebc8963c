// Slow and obvious judges for jobs with lengths. They share no code and no method with the product.
import assert from "node:assert/strict";
import { weightOf } from "./oracle.js";

/** Jobs with whole times that crowd each other. */
export function sizedJobs(random, count, { machines = 1, releases = true, zeros = true } = {}) {
  const longest = random.pick([1, 4, 20]);
  const slack = random.pick([1, 5, 40]) * (releases ? 1 : count / 4);
  const span = Math.ceil(count * longest / machines / random.pick([1.5, 3, 6]));
  const weigh = random.pick([
    () => 1,
    () => random.below(4),
    () => random.below(1000),
    (length) => length + 3,
  ]);
  return random.list(count, (id) => {
    const release = releases ? random.below(span) : 0;
    const length = zeros && random() < 0.05 ? 0 : 1 + random.below(longest);
    return {
      id,
      release,
      deadline: release + length - 1 + random.below(slack + 2),
      length,
      weight: weigh(length),
    };
  });
}

/**
 * The best value of any timetable, by trying every order with each job on the machine that is free
 * first.
 */
export function bestWithLengths(jobs, machines, valueOf = (job) => job.weight, zero = 0) {
  const timed = jobs.filter((job) => job.length > 0);
  const known = new Map();
  function best(used, free) {
    const key = `${used}:${free}`;
    if (known.has(key)) return known.get(key);
    let most = zero;
    timed.forEach((job, index) => {
      const end = Math.max(free[0], job.release) + job.length;
      if (used >> index & 1 || end > job.deadline) return;
      const value = valueOf(job) +
        best(used | 1 << index, [end, ...free.slice(1)].sort((a, b) => a - b));
      if (value > most) most = value;
    });
    known.set(key, most);
    return most;
  }
  return jobs.filter((job) => job.length === 0 && job.release <= job.deadline)
    .reduce(
      (sum, job) => sum + valueOf(job),
      best(0, new Array(Math.min(machines, jobs.length)).fill(0)),
    );
}

/** The same on one machine without releases, from a table over every moment. */
export function bestByTable(jobs, valueOf = (job) => job.weight, zero = 0) {
  const byEnd = [zero];
  for (const job of jobs.toSorted((a, b) => a.deadline - b.deadline)) {
    for (let end = job.deadline; end >= job.length; end--) {
      if (byEnd[end - job.length] === undefined) continue;
      const value = byEnd[end - job.length] + valueOf(job);
      if (!(byEnd[end] >= value)) byEnd[end] = value;
    }
  }
  return byEnd.reduce((most, value) => value > most ? value : most);
}

/**
 * Checks a result from first principles: the timetable is possible, tight and in order, and the
 * totals are true.
 */
export function assertSound({ slots, late, summary }, jobs, machines) {
  const free = new Map();
  slots.forEach(({ start, end, machine, job }, index) => {
    assert.equal(
      start,
      job.length > 0 ? Math.max(job.release, free.get(machine) ?? 0) : job.release,
    );
    assert.ok(end === start + job.length && end <= job.deadline && machine >= 1);
    assert.ok(machine <= (job.length > 0 ? machines : 1));
    if (job.length > 0) free.set(machine, end);
    const before = slots[index - 1];
    assert.ok(
      !before || before.start < start || (before.start === start && before.machine <= machine),
    );
  });
  const accepted = new Set(slots.map(({ job }) => job));
  assert.deepEqual([accepted.size, late], [slots.length, jobs.filter((job) => !accepted.has(job))]);
  if (!Number.isSafeInteger(weightOf(jobs)) || jobs.some((job) => !Number.isInteger(job.weight))) {
    return;
  }
  assert.equal(summary.acceptedWeight, weightOf([...accepted]));
  assert.equal(summary.optimal, summary.bound === summary.acceptedWeight);
  assert.ok(
    summary.bound <= weightOf(jobs.filter((job) => job.release + job.length <= job.deadline)),
  );
}

/**
 * What a queue does, moment by moment. `choose` picks from the waiting jobs, which are in input
 * order.
 */
export function simulate(jobs, machines, choose, dropsExpired = true) {
  const free = new Array(machines).fill(0);
  const slots = [];
  let left = [...jobs];
  for (let now = 0; left.length > 0; now++) {
    while (free.some((time) => time <= now)) {
      const machine = free.findIndex((time) => time <= now);
      left = left.filter((job) =>
        !dropsExpired || job.release > now || now + job.length <= job.deadline
      );
      const waiting = left.filter((job) => job.release <= now);
      if (waiting.length === 0) break;
      const { job, dropped = [] } = choose(waiting, now, free.filter((time) => time <= now).length);
      left = left.filter((other) => other !== job && !dropped.includes(other));
      const end = now + job.length;
      free[machine] = end;
      if (end <= job.deadline) slots.push({ start: now, end, machine: machine + 1, job });
    }
  }
  return slots;
}

/** Jobs whose release, slack and weight are below these limits. `lengthOf` draws a length. */
export function spreadJobs(random, count, { span, lengthOf, slack, weights }) {
  return random.list(count, (id) => {
    const release = random.below(span);
    const length = lengthOf();
    const deadline = release + length + random.below(slack);
    return { id, release, length, deadline, weight: 1 + random.below(weights) };
  });
}
