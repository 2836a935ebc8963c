// A calendar around a solver on the grid: it turns slots into the solver's steps, and its places back.

import { PlaceMap } from "../jobs/calendar/place_map.ts";
import type { Figures } from "../jobs/figures.ts";
import { countable } from "../jobs/grid.ts";
import type { Place } from "../solve/solver.ts";

export class WorkingSlots extends PlaceMap {
  /** The latest deadline so far, as a slot. */
  latest = 0;
  readonly #place = { start: 0, machine: 0 };

  /** Changes a job's window in place. Throws `Fault`. */
  enter({ release, deadline, firstSlot }: Figures, job: number): void {
    if (firstSlot.length > 0) firstSlot[job] = release[job];
    if (deadline[job] > this.latest) this.latest = deadline[job];
    if (release[job] > 0) release[job] = countable(this.stepsBefore(release[job]));
    deadline[job] = this.stepsBefore(deadline[job]);
  }

  /** Valid until the next call. */
  truePlace({ start, machine }: Place): Place {
    this.#place.start = this.slotOf(start);
    this.#place.machine = this.machineOf(start, machine);
    return this.#place;
  }
}
