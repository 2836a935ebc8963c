// Finds the least size that is enough, such as that of a fleet, where each test is long work.

import { asPart, type Task } from "./task.ts";

export type SizeTest = (size: number) => Task<boolean> | boolean;

/** A size, up to `most`, that is enough where one less is not. It steps away from `guess` in ever longer strides, and then halves. */
export function* leastSize(
  isEnough: SizeTest,
  guess: number,
  most: number,
): Task<number | undefined> {
  let tooFew = 0;
  let enough = Infinity;
  let size = Math.min(guess, most);
  for (let tries = 0; enough - tooFew > 1 && tooFew < most; tries++) {
    // A guess is seldom far off, and a fleet that is far too small takes longest to replay.
    const stride = 2 ** Math.max(0, tries - 2);
    const answer = isEnough(size);
    if (typeof answer === "boolean" ? answer : yield* asPart(answer, 0, 0)) enough = size;
    else tooFew = size;
    if (enough === Infinity) size = Math.min(most, tooFew + stride);
    else if (tooFew === 0) size = Math.max(Math.ceil(enough / 2), enough - stride);
    else size = Math.floor((tooFew + enough) / 2);
  }
  return enough < Infinity ? enough : undefined;
}
