// Slow and obvious solutions, which share no code and no method with the product.

/**
 * The accepted set by definition: each job in rank order, if a matching of jobs to places still
 * exists.
 */
export function acceptedByMatching(jobs, { machines = 1, stages = 1 } = {}) {
  const holders = new Map();
  function seat(job, tried) {
    for (let slot = Math.max(0, job.release ?? 0); slot + stages <= job.deadline; slot++) {
      for (let place = slot * machines; place < (slot + 1) * machines; place++) {
        if (tried.has(place)) continue;
        tried.add(place);
        if (holders.has(place) && !seat(holders.get(place), tried)) continue;
        holders.set(place, job);
        return true;
      }
    }
    return false;
  }
  const accepted = new Set(
    jobs.toSorted((a, b) => b.weight - a.weight).filter((job) => seat(job, new Set())),
  );
  return jobs.filter((job) => accepted.has(job));
}

/** The timetable by definition, slot by slot. Throws if a job would miss its deadline. */
export function timetableOf(accepted, { machines = 1, stages = 1 } = {}) {
  const waiting = accepted.toSorted((a, b) => a.deadline - b.deadline);
  const slots = [];
  for (let start = 0; waiting.length > 0; start++) {
    for (let machine = 1; machine <= machines; machine++) {
      const index = waiting.findIndex((job) => (job.release ?? 0) <= start);
      if (index < 0) break;
      const [job] = waiting.splice(index, 1);
      if (start + stages > job.deadline) throw new Error("the accepted jobs do not fit");
      slots.push({ start, end: start + stages, machine, job });
    }
  }
  return slots;
}

/** The greatest weight of any subset that can be on time, by trying them all. */
export function bestByBruteForce(jobs, options) {
  let best = 0;
  for (let subset = 0; subset < 1 << jobs.length; subset++) {
    const chosen = jobs.filter((_, index) => subset >> index & 1);
    if (weightOf(chosen) > best && fits(chosen, options)) best = weightOf(chosen);
  }
  return best;
}

/** Hall's condition: no stretch of time holds more jobs than places. */
function fits(jobs, { machines = 1, stages = 1 } = {}) {
  const windows = jobs.map((job) => [Math.max(0, job.release ?? 0), job.deadline - stages + 1]);
  return windows.every(([from]) =>
    windows.every(([, to]) =>
      windows.filter(([release, due]) => release >= from && due <= to).length <=
        Math.max(0, machines * (to - from))
    )
  );
}

/** The same off the grid, from the earliest time by which each subset can be done. */
export function bestOffGrid(jobs, length, stages = 1) {
  const done = new Array(1 << jobs.length).fill(Infinity);
  done[0] = 0;
  let best = 0;
  for (let subset = 0; subset < done.length; subset++) {
    if (done[subset] === Infinity) continue;
    best = Math.max(best, weightOf(jobs.filter((_, index) => subset >> index & 1)));
    jobs.forEach((job, index) => {
      const start = Math.max(done[subset], job.release);
      const next = subset | 1 << index;
      if (start + stages * length <= job.deadline) {
        done[next] = Math.min(done[next], start + length);
      }
    });
  }
  return best;
}

export function weightOf(jobs) {
  return jobs.reduce((sum, job) => sum + job.weight, 0);
}
