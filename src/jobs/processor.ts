// A processor that works on all its jobs at once, each at the same speed.

export interface Processor {
  /** How many jobs it can work on at full speed. */
  readonly capacity: number;
  /** With n times that many, it gets n to this power less done. It is 0 unless it thrashes. */
  readonly thrashing: number;
}

/** The speed of each job while so many run, as a share of full speed. */
export function speedOf({ capacity, thrashing }: Processor, running: number): number {
  if (running <= capacity) return 1;
  return thrashing === 0 ? capacity / running : (capacity / running) ** (1 + thrashing);
}
