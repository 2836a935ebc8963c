// The exact search for a group with a few long windows, where the other search is slow.

import type { NumberedJob } from "./equal_length_search.ts";

const MAX_OPEN = 30;
/** The budget of states to go through. Each release refills it a little, up to the maximum. */
const MAX_STEPS = 2_000_000;
const STEPS_PER_RELEASE = 500;

/** A timetable, as a list from its last job back. */
interface State {
  /** A bit for each job with an open window that it has run. */
  done: number;
  readonly value: bigint;
  readonly job?: NumberedJob;
  readonly start?: number;
  readonly before?: State;
}

/**
 * The optimum of jobs of equal length where few windows are open at once, however long they are.
 * Undefined if too many are.
 *
 * It sweeps through time. Timetables that have finished by now and have run the same jobs among
 * those still open have the same future, so only the best of them is kept.
 */
export function timeSweep(
  jobs: NumberedJob[],
  length: number,
): [NumberedJob, number][] | undefined {
  const coming = jobs.toSorted((a, b) => b.release - a.release);
  const open = new Map<number, NumberedJob>();
  // The timetables still running, by when they finish. Those times only rise, so the first is next.
  const finishing = new Map<number, State[]>();
  let idle = new Map<number, State>([[0, { done: 0, value: 0n }]]);
  let startable = 0;
  let steps = MAX_STEPS;

  while (coming.length > 0 || finishing.size > 0) {
    const now = Math.min(
      coming.at(-1)?.release ?? Infinity,
      finishing.keys().next().value ?? Infinity,
    );

    // A bit stays taken until its deadline, since a timetable that is still running may have it
    // set.
    const before = startable;
    for (const [bit, job] of open) {
      if (job.deadline - length < now) startable &= ~bit;
      if (job.deadline < now) open.delete(bit);
    }
    if (startable !== before) {
      const merged = new Map<number, State>();
      keepBest(merged, idle.values(), startable);
      idle = merged;
    }

    const fresh = keepBest(idle, finishing.get(now) ?? [], startable);
    finishing.delete(now);

    let released = 0;
    for (let bit = 1; coming.at(-1)?.release === now; bit <<= 1) {
      if (open.size === MAX_OPEN) return undefined;
      if (open.has(bit)) continue;
      open.set(bit, coming.pop()!);
      released |= bit;
    }
    startable |= released;

    // A job starts either as it is released or as another finishes.
    const started: State[] = [];
    for (const state of released === 0 ? fresh : idle.values()) {
      const choices = (fresh.has(state) ? startable : released) & ~state.done;
      for (let rest = choices; rest !== 0; rest &= rest - 1) {
        const bit = rest & -rest;
        const job = open.get(bit)!;
        started.push({
          done: state.done | bit,
          value: state.value + job.value,
          job,
          start: now,
          before: state,
        });
      }
    }
    if (started.length > 0) finishing.set(now + length, started);
    steps = Math.min(MAX_STEPS, steps + (released && STEPS_PER_RELEASE)) - started.length -
      idle.size;
    if (steps < 0) return undefined;
  }

  const plan: [NumberedJob, number][] = [];
  let state = [...idle.values()].reduce((best, other) => other.value > best.value ? other : best);
  for (; state.job !== undefined; state = state.before!) plan.push([state.job, state.start!]);
  return plan;
}

/** Adds to `best` the states that beat their equals there, and returns those. */
function keepBest(
  best: Map<number, State>,
  states: Iterable<State>,
  startable: number,
): Set<State> {
  const kept = new Set<State>();
  for (const state of states) {
    state.done &= startable;
    const rival = best.get(state.done);
    if (rival !== undefined && rival.value >= state.value) continue;
    kept.delete(rival!);
    kept.add(state);
    best.set(state.done, state);
  }
  return kept;
}
