// Keeps the entries in an AVL tree: a search tree in which two siblings differ in height by at most 1,
// so that it is O(log n) deep. Each function takes a tree's root, and returns the new one.

import type { Entry, Tree } from "./entry.ts";

/** Puts an entry in. If it is there already, this passes a change of its verdict up to the root. */
export function withEntry<Job>(tree: Tree<Job>, entry: Entry<Job>): Entry<Job> {
  if (tree === undefined || tree === entry) return entry.summarise();
  if (entry.precedes(tree)) tree.left = withEntry(tree.left, entry);
  else tree.right = withEntry(tree.right, entry);
  return balanced(tree);
}

/** The entry must be in the tree. */
export function withoutEntry<Job>(tree: Entry<Job>, entry: Entry<Job>): Tree<Job> {
  if (tree === entry) return joined(entry.left, entry.right);
  if (entry.precedes(tree)) tree.left = withoutEntry(tree.left!, entry);
  else tree.right = withoutEntry(tree.right!, entry);
  return balanced(tree);
}

export function firstOf<Job>(tree: Entry<Job>): Entry<Job> {
  return tree.left === undefined ? tree : firstOf(tree.left);
}

/** Two siblings as one tree, under the first entry of the right one. */
function joined<Job>(left: Tree<Job>, right: Tree<Job>): Tree<Job> {
  if (left === undefined || right === undefined) return left ?? right;
  const root = firstOf(right);
  root.right = withoutEntry(right, root);
  root.left = left;
  return balanced(root);
}

function balanced<Job>(tree: Entry<Job>): Entry<Job> {
  const lean = leanOf(tree);
  if (lean > 1) {
    if (leanOf(tree.right!) < 0) tree.right = rotatedRight(tree.right!);
    return rotatedLeft(tree);
  }
  if (lean < -1) {
    if (leanOf(tree.left!) > 0) tree.left = rotatedLeft(tree.left!);
    return rotatedRight(tree);
  }
  return tree.summarise();
}

/** How much higher the right side is than the left. */
function leanOf<Job>({ left, right }: Entry<Job>): number {
  return (right?.height ?? 0) - (left?.height ?? 0);
}

function rotatedLeft<Job>(tree: Entry<Job>): Entry<Job> {
  const root = tree.right!;
  tree.right = root.left;
  root.left = tree.summarise();
  return root.summarise();
}

function rotatedRight<Job>(tree: Entry<Job>): Entry<Job> {
  const root = tree.left!;
  tree.left = root.right;
  root.right = tree.summarise();
  return root.summarise();
}
