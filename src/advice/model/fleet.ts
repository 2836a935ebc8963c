// The model of a service: some equal instances, each with its own queue.

import type { Processor } from "../../jobs/processor.ts";

export interface Fleet extends Processor {
  /** Workers each do one request at a time. A shared service slows all its requests once it is full. */
  readonly shape: "workers" | "shared";
  readonly instances: number;
  /** How many requests a limiter should let run at once. Like `capacity`, it is for all instances together. */
  readonly limit: number;
  /** With no limiter, it serves requests more nearly in turn than all at once. */
  readonly servesInTurn: boolean;
}

/** A shared service is kept busy only by somewhat more requests than its capacity. */
const SPARE = 1.1;

export function workerFleet(workers: number, instances = 1): Fleet {
  return {
    shape: "workers",
    instances: Math.min(instances, workers),
    capacity: workers,
    thrashing: 0,
    limit: workers,
    servesInTurn: true,
  };
}

/** The same kind of service with another size. */
export function resizedFleet(fleet: Fleet, capacity: number, instances: number): Fleet {
  if (fleet.shape === "workers") return workerFleet(capacity, instances);
  return {
    ...fleet,
    capacity,
    instances,
    limit: instances * Math.ceil(SPARE * capacity / instances),
  };
}

/** One instance of a fleet. Where workers cannot be shared out evenly, the last instances have one more. */
export function instanceOf(fleet: Fleet, index: number): Fleet {
  const limit = Math.floor((fleet.limit + index) / fleet.instances);
  const capacity = fleet.shape === "workers" ? limit : fleet.capacity / fleet.instances;
  return { ...fleet, instances: 1, capacity, limit };
}
