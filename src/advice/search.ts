// Binary searches for the fewest workers that meet the goal, and for the most traffic.

import { asPart, type Task } from "../base/task.ts";

/** Past this, more headroom makes no difference to anyone. */
export const MOST_HEADROOM = 100;

/**
 * A number of workers, up to `most`, that is enough where one fewer is not. It steps away from
 * `guess` in ever longer strides, and then halves.
 */
export function* fewestWorkers(
  isEnough: (workers: number) => Task<boolean> | boolean,
  guess: number,
  most: number,
): Task<number | undefined> {
  let tooFew = 0;
  let enough = Infinity;
  let workers = Math.min(guess, most);
  for (let stride = 1; enough - tooFew > 1 && tooFew < most; stride *= 2) {
    const answer = isEnough(workers);
    if (typeof answer === "boolean" ? answer : yield* asPart(answer, 0, 0)) enough = workers;
    else tooFew = workers;
    if (enough === Infinity) workers = Math.min(most, tooFew + stride);
    else if (tooFew === 0) workers = Math.max(Math.ceil(enough / 2), enough - stride);
    else workers = Math.floor((tooFew + enough) / 2);
  }
  return enough < Infinity ? enough : undefined;
}

/** A factor of two digits, from 1 up, that is borne where the next is not. */
export function mostTraffic(isBorne: (factor: number) => boolean): number {
  const factorAt = (place: number) => place < 90 ? (10 + place) / 10 : place - 80;
  let borne = 0;
  let tooMuch = MOST_HEADROOM + 81;
  while (tooMuch - borne > 1) {
    const middle = (borne + tooMuch) >> 1;
    if (isBorne(factorAt(middle))) borne = middle;
    else tooMuch = middle;
  }
  return factorAt(borne);
}
