// Shares replays out to helper threads. Whoever claims a queue first replays it, so the plans are
// the same whether the helpers are quick, slow or never start.

import type { Column } from "../base/collections/columns.ts";
import { MOST_HELPERS, type Threads } from "../base/threads.ts";
import type { Plan } from "../jobs/plan.ts";
import type { QueueRules } from "../queues/dispatcher.ts";
import { type JobColumns, keyOf, Replay } from "./replay.ts";

// The states of a queue. One that is WITHDRAWN is left to the main thread.
const OPEN = 0;
const BEGUN = 1;
const WITHDRAWN = 2;
const CROWDED = 3;
const SATURATED = 4;

/** All that a helper is sent. Its arrays lie in shared memory. */
export interface ReplayBoard {
  readonly jobs: JobColumns;
  readonly byRelease: Int32Array;
  readonly queues: { rules: QueueRules; start: Float64Array; machine: Int32Array }[];
  readonly states: Int32Array;
}

/** Starts helpers on the queues, from the last one back. Undefined if there can be none. */
export function postReplays(
  threads: Threads,
  jobs: JobColumns,
  byRelease: Int32Array,
  queues: QueueRules[],
): ReplayBoard | undefined {
  const helpers = Math.min(threads.cores() - 1, queues.length - 1, MOST_HELPERS);
  if (helpers <= 0) return undefined;
  const count = byRelease.length;
  const copy = (column: Column) => sharedCopy(column.subarray(0, count));
  const board = {
    jobs: {
      release: copy(jobs.release),
      deadline: copy(jobs.deadline),
      weight: copy(jobs.weight),
      length: jobs.length && copy(jobs.length),
      kind: jobs.kind && copy(jobs.kind),
    },
    byRelease: sharedCopy(byRelease),
    queues: queues.map((rules) => ({
      rules,
      start: new Float64Array(new SharedArrayBuffer(8 * count)),
      machine: new Int32Array(new SharedArrayBuffer(4 * count)),
    })),
    states: new Int32Array(new SharedArrayBuffer(4 * queues.length)),
  };
  for (let helper = 0; helper < helpers; helper++) threads.startHelper(board);
  return board;
}

/** The plan of a queue that a helper has claimed, once it is made. Any other is withdrawn. */
export function takeReplay(
  { queues, states }: ReplayBoard,
  wanted: QueueRules,
): Pick<Plan, "start" | "machine" | "isSaturated"> | undefined {
  const index = queues.findIndex(({ rules }) =>
    keyOf(rules) === keyOf(wanted) && rules.machines === wanted.machines
  );
  if (index < 0) return undefined;
  Atomics.compareExchange(states, index, OPEN, WITHDRAWN);
  while (Atomics.wait(states, index, BEGUN) === "ok");
  const state = Atomics.load(states, index);
  return state === WITHDRAWN ? undefined : { ...queues[index], isSaturated: state === SATURATED };
}

/** A helper's whole life. Whatever fails here, the main thread then meets for itself. */
export function helpWithReplays({ jobs, byRelease, queues, states }: ReplayBoard): void {
  for (let index = queues.length - 1; index >= 0; index--) {
    if (Atomics.compareExchange(states, index, OPEN, BEGUN) !== OPEN) continue;
    const { rules, start, machine } = queues[index];
    let state = WITHDRAWN;
    try {
      start.fill(NaN);
      const replay = new Replay(rules, {
        onTime(row, time, number) {
          start[row] = time;
          machine[row] = number;
        },
        late() {},
      });
      replay.releaseRows(jobs, byRelease);
      replay.runUntil(Infinity);
      state = replay.wasCrowded ? CROWDED : SATURATED;
    } finally {
      Atomics.store(states, index, state);
      Atomics.notify(states, index);
    }
  }
}

function sharedCopy<Kind extends Column>(column: Kind): Kind {
  const Type = column.constructor as new (buffer: SharedArrayBuffer) => Kind;
  const copy = new Type(new SharedArrayBuffer(column.byteLength));
  copy.set(column);
  return copy;
}
