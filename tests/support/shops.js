// Small random shops, and their optima from first principles, moment by moment.
import { range } from "./calendars.js";

/** Machines with names, jobs that can use some of them, and rows that close or open some. */
export function randomShop(random, count, span) {
  const machines = ["Ana", "Bo", "Cy"].slice(0, 1 + random.below(3));
  const some = () => random.shuffle(machines).slice(0, random.below(3));
  const calendar = random.list(random.below(5), () => {
    const from = random.below(span);
    return { from, to: from + 1 + random.below(span / 4), machine: some(), open: random() < 0.2 };
  });
  const hasReleases = random() < 0.6;
  const mustShare = random.pick([0, 0, 0.2]);
  const jobs = random.list(count, (id) => {
    const release = hasReleases ? random.below(span) : 0;
    const deadline = release + 1 + random.below(hasReleases ? span / 2 : span);
    const must = Number(random() < mustShare);
    return {
      id,
      release,
      deadline,
      length: 1 + random.below(5),
      weight: random.below(20),
      on: some(),
      must,
    };
  });
  const isAbout = (names, machine) => names.length === 0 || names.includes(machine);
  const works = (machine, time) =>
    calendar.findLast((row) => row.from <= time && time < row.to && isAbout(row.machine, machine))
      ?.open ?? true;
  return {
    jobs,
    machines,
    works,
    canUse: (job, machine) => isAbout(job.on, machine),
    options: { machines, calendar, on: "on", required: "must=1" },
  };
}

/** When a job ends that begins at `start`. Infinity if it cannot run so. */
export function endOn({ works }, machine, start, length, pauses) {
  let time = start;
  for (let left = length; left > 0; time++) {
    if (works(machine, time)) left--;
    else if (!pauses || time === start) return Infinity;
  }
  return time;
}

/**
 * The most that `worthOf(job, machine, start)` adds up to, over every timetable. It is -Infinity if the required
 * jobs do not fit. On each machine, it goes through every moment with every set of jobs done.
 */
export function bestWorth(shop, pauses, worthOf = (job) => job.weight) {
  const { jobs, machines } = shop;
  const last = Math.max(...jobs.map(({ deadline }) => deadline));
  let best = new Map([[0, 0]]);
  for (const machine of machines) {
    const at = range(0, last + 2).map((time) => time === 0 ? best : new Map());
    const offer = (time, set, worth) => at[time].get(set) >= worth || at[time].set(set, worth);
    for (const time of range(0, last + 1)) {
      for (const [set, worth] of at[time]) offer(time + 1, set, worth);
      jobs.forEach((job, index) => {
        const end = time >= job.release && shop.canUse(job, machine)
          ? endOn(shop, machine, time, job.length, pauses)
          : Infinity;
        for (const [set, worth] of end <= job.deadline ? at[time] : []) {
          if (!(set >> index & 1)) {
            offer(end, set | 1 << index, worth + worthOf(job, machine, time));
          }
        }
      });
    }
    best = at.at(-1);
  }
  const hasMusts = (set) => jobs.every(({ must }, index) => !must || set >> index & 1);
  return Math.max(...Array.from(best, ([set, worth]) => hasMusts(set) ? worth : -Infinity));
}
