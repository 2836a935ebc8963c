// The exact optimum of a shop with a few jobs, by dynamic programming over their subsets. A set of jobs is a
// number with a bit for each.

import { decimalOf, unitsAt } from "../../base/decimal.ts";
import type { Booking } from "../../machines/free_time.ts";
import type { Job, Lane } from "./lane.ts";
import type { Bookings } from "./order.ts";
import type { Shop } from "./shop.ts";

/** One machine's jobs, the last one first. */
interface Sequence {
  readonly job?: Job;
  readonly booking?: Booking;
  readonly end: number;
  readonly before?: Sequence;
}

/** A way to run a set of jobs, and how many of them keep their old runs. */
interface Way {
  readonly kept: number;
  readonly sequences: Sequence[];
}

export function stepsForFewOrders({ jobs, byMachine }: Shop): number {
  return byMachine.size * (20 * jobs.length * (1 << jobs.length) + Math.round(3 ** jobs.length));
}

/** The best timetable for weight less the cost of changes, and the jobs of the heaviest. `weights` are by a job's index. */
export function solveFewOrders(
  shop: Shop,
  weights: number[],
  changeCost: number,
): { bookings: Bookings; heaviest: Job[] } {
  const { jobs } = shop;
  let ways: (Way | undefined)[] = [{ kept: 0, sequences: [] }];
  for (const lanes of shop.byMachine.values()) ways = withMachine(ways, sequencesOn(lanes, jobs));

  const decimals = [changeCost, ...weights].map(decimalOf);
  const scale = Math.max(...decimals.map(({ scale }) => scale));
  const [cost, ...values] = decimals.map((each) => unitsAt(each, scale));
  const jobsIn = (set: number) => jobs.filter(({ index }) => set >> index & 1);
  // Of sets that are worth the same the later wins, so a job of weight 0 runs where it can.
  let best = { way: ways[0]!, worth: 0n };
  let heaviest = { set: 0, weight: 0n };
  ways.forEach((way, set) => {
    if (way === undefined) return;
    const weight = jobsIn(set).reduce((sum, { index }) => sum + values[index], 0n);
    const worth = weight + cost * BigInt(way.kept);
    if (worth >= best.worth) best = { way, worth };
    if (weight > heaviest.weight) heaviest = { set, weight };
  });
  const bookings: Bookings = new Map();
  for (let sequence of best.way.sequences) {
    for (; sequence.before; sequence = sequence.before) {
      bookings.set(sequence.job!.order, sequence.booking!);
    }
  }
  return { bookings, heaviest: jobsIn(heaviest.set) };
}

/** For each set, and each number of its jobs that keep their runs: the sequence that ends soonest. */
function sequencesOn(lanes: Lane[], jobs: Job[]): Sequence[][] {
  const sequences = Array.from({ length: 1 << jobs.length }, (): Sequence[] => []);
  const known = jobs.map(() => new Map<number, Booking | undefined>());
  sequences[0][0] = { end: -Infinity };
  sequences.forEach((own, set) =>
    own.forEach((before, kept) => {
      for (const job of jobs.filter(({ index }) => !(set >> index & 1))) {
        const next = sequences[set | 1 << job.index];
        const append = (booking: Booking | undefined, kept: number) => {
          if (booking && !(next[kept]?.end <= booking.to)) {
            next[kept] = { job, booking, end: booking.to, before };
          }
        };
        const { was } = job.order;
        if (!known[job.index].has(before.end)) {
          known[job.index].set(before.end, earliestRun(lanes, job, before.end));
        }
        append(known[job.index].get(before.end), kept);
        if (was?.machine === lanes[0].machine && was.from >= before.end) {
          append(was, kept + 1);
        }
      }
    })
  );
  return sequences;
}

function earliestRun(lanes: Lane[], job: Job, free: number): Booking | undefined {
  const { release, deadline, length } = job.order;
  const startIn = (lane: Lane) => lane.timeAt(Math.max(release, free));
  const lane = lanes.find((lane) =>
    lane.serves(job) && startIn(lane) + length <= lane.timeAt(deadline)
  );
  return lane?.bookingAt(startIn(lane), length);
}

/** The best way for each set with one more machine. */
function withMachine(ways: (Way | undefined)[], sequences: Sequence[][]): (Way | undefined)[] {
  return sequences.map((_, set) => {
    let best = ways[set];
    for (let own = set; own > 0; own = own - 1 & set) {
      const others = ways[set ^ own];
      const kept = sequences[own].length - 1;
      if (others === undefined || kept < 0 || (best && best.kept >= others.kept + kept)) continue;
      best = { kept: others.kept + kept, sequences: [...others.sequences, sequences[own][kept]] };
    }
    return best;
  });
}
