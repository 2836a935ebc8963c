// Calendars and their optima from first principles, moment by moment.

/** A few rows over the times from 0 to about `span`, and the machines at each whole time. */
export function randomCalendar(random, span, machines, counts = [0, 0, 1, 2, 3, null]) {
  const calendar = random.list(1 + random.below(5), () => {
    const from = random.below(span);
    return { from, to: from + 1 + random.below(span / 4), machines: random.pick(counts) };
  });
  const machinesAt = (time) =>
    calendar.findLast(({ from, to }) => from <= time && time < to)?.machines ?? machines;
  return { calendar, machinesAt };
}

/** The optimum on the grid by augmenting paths, required jobs first. `slotsOf` lists a job's slots. */
export function bestMatching(jobs, slotsOf, machinesIn) {
  const holders = new Map();
  const placesOf = (job) =>
    slotsOf(job).flatMap((slot) =>
      Array.from({ length: machinesIn(slot) }, (_, at) => `${slot} ${at}`)
    );
  const place = (job, seen) =>
    placesOf(job).some((spot) => {
      if (seen.has(spot)) return false;
      seen.add(spot);
      return (!holders.has(spot) || place(holders.get(spot), seen)) && holders.set(spot, job);
    });
  const ranked = jobs.toSorted((a, b) =>
    (b.must ?? 0) - (a.must ?? 0) || (a.must ? 0 : b.weight - a.weight)
  );
  return new Set(ranked.filter((job) => place(job, new Set())));
}

export const range = (from, to) =>
  Array.from({ length: Math.max(0, to - from) }, (_, at) => from + at);

/** When a job ends that begins at `start` on a machine. Infinity if it cannot run so. */
export function endFrom(start, length, machine, machinesAt, pauses) {
  let time = start;
  for (let left = length; left > 0; time++) {
    if (machinesAt(time) >= machine) left--;
    else if (!pauses || time === start) return Infinity;
  }
  return time;
}

/** The most weight of a few jobs with whole lengths, by every subset on every machine. -Infinity if the required ones do not fit. */
export function bestAround(jobs, machinesAt, most, pauses) {
  const sets = range(0, 1 << jobs.length);
  let possible = new Set([0]);
  for (let machine = 1; machine <= most; machine++) {
    const done = sets.map((set) => set === 0 ? 0 : Infinity);
    for (const set of sets.filter(Boolean)) {
      jobs.forEach(({ release, deadline, length }, at) => {
        if (!(set >> at & 1)) return;
        for (let start = Math.max(release, done[set ^ 1 << at]); start < deadline; start++) {
          const end = endFrom(start, length, machine, machinesAt, pauses);
          if (end <= deadline) done[set] = Math.min(done[set], end);
        }
      });
    }
    const own = sets.filter((set) => done[set] < Infinity);
    possible = new Set([...possible].flatMap((set) => own.map((more) => set | more)));
  }
  const weightOf = (set) =>
    jobs.reduce((sum, job, at) => sum + (set >> at & 1 ? job.weight : job.must ? -Infinity : 0), 0);
  return Math.max(...[...possible].map(weightOf));
}
