// Counts the time that some machines have worked, so that closed time takes none.

import { countWhile } from "../base/collections/columns.ts";
import type { Stretch } from "./working_ticks.ts";

export class WorkedTime {
  /** Each begins where the number of machines at work changes. None works in the last. */
  readonly #steps: { tick: number; worked: number; machines: number }[] = [];

  /** There must be a stretch. Those of several machines may overlap. */
  constructor(stretches: readonly Stretch[]) {
    const changes = new Map<number, number>();
    for (const { from, to } of stretches) {
      changes.set(from, (changes.get(from) ?? 0) + 1);
      changes.set(to, (changes.get(to) ?? 0) - 1);
    }
    for (const [tick, change] of [...changes].sort(([a], [b]) => a - b)) {
      const machines = (this.#steps.at(-1)?.machines ?? 0) + change;
      this.#steps.push({ tick, worked: this.by(tick), machines });
    }
  }

  by(tick: number): number {
    const step = this.#steps[countWhile(this.#steps, (step) => step.tick <= tick) - 1];
    return step === undefined ? 0 : step.worked + (tick - step.tick) * step.machines;
  }

  /** When work goes on after so much has been done. */
  startAfter(worked: number): number {
    return this.#tickIn(countWhile(this.#steps, (step) => step.worked <= worked) - 1, worked);
  }

  /** When so much has been done. */
  endOf(worked: number): number {
    return this.#tickIn(countWhile(this.#steps, (step) => step.worked < worked) - 1, worked);
  }

  #tickIn(index: number, worked: number): number {
    const step = this.#steps[Math.max(0, index)];
    return step.tick + Math.floor((worked - step.worked) / Math.max(1, step.machines));
  }
}
