// The questions that a plan asks of its tree. Each takes O(log n).
//
// The jobs on time run in the tree's order, from the place `first` on. A job, on time or late, is *tight*
// if the jobs on time up to and with it need all the places before its deadline.

import { type Entry, higher, lower, type Tree } from "./entry.ts";

/** The first tight job that is due at `due` or later. */
export function firstTight<Job>(tree: Tree<Job>, first: number, due: number): Tree<Job> {
  if (tree === undefined || tree.leastSlack > first) return undefined;
  const next = first + tree.acceptedUpToHere;
  if (tree.due < due) return firstTight(tree.right, next, due);
  return firstTight(tree.left, first, due) ??
    (tree.due <= next ? tree : firstTight(tree.right, next, due));
}

export function lastTight<Job>(tree: Tree<Job>, first: number): Tree<Job> {
  if (tree === undefined || tree.leastSlack > first) return undefined;
  const next = first + tree.acceptedUpToHere;
  return lastTight(tree.right, next) ??
    (tree.due <= next ? tree : lastTight(tree.left, first));
}

/** The lowest job on time, of `last` and those before it. */
export function lowestUpTo<Job>(tree: Tree<Job>, last: Entry<Job>): Tree<Job> {
  if (tree === undefined) return undefined;
  if (last.precedes(tree)) return lowestUpTo(tree.left, last);
  const lowest = lower(tree.left?.lowestAccepted, tree.isOnTime ? tree : undefined);
  return tree === last ? lowest : lower(lowest, lowestUpTo(tree.right, last));
}

/** The highest late job that is due after `due`. */
export function highestAfter<Job>(tree: Tree<Job>, due: number): Tree<Job> {
  if (tree?.highestLate === undefined) return undefined;
  if (tree.due <= due) return highestAfter(tree.right, due);
  const highest = higher(tree.right?.highestLate, tree.isOnTime ? undefined : tree);
  return higher(highest, highestAfter(tree.left, due));
}

/** The job on time that has so many others before it. */
export function acceptedAt<Job>(tree: Tree<Job>, index: number): Tree<Job> {
  if (tree === undefined) return undefined;
  if (index >= tree.acceptedUpToHere) return acceptedAt(tree.right, index - tree.acceptedUpToHere);
  return index < (tree.left?.accepted ?? 0) ? acceptedAt(tree.left, index) : tree;
}
