// Sets of small whole ids in sorted order. Each is a treap, a search tree that random priorities
// keep balanced, with its ids also linked in a row. Adding at the end and removing take O(1)
// expected time, and anything else O(log n).

import { Random } from "../random.ts";
import { NONE, resized } from "./columns.ts";

/** One set. It is empty at first. */
export class SortedSet {
  root: number = NONE;
  first: number = NONE;
  last: number = NONE;
}

// Each id has these entries in `#links`. A side is LEFT or RIGHT.
const LEFT = 0;
const RIGHT = 1;
/** Plus a side: the neighbour in the row. */
const BESIDE = 2;
const PARENT = 4;
const PRIORITY = 5;
const ENTRIES = 6;

/** The links of any number of sets, as long as no id is in two of them. */
export class SortedSets {
  readonly #precedes: (a: number, b: number) => boolean;
  readonly #random = new Random();
  #links: Int32Array = new Int32Array(16 * ENTRIES);

  constructor(precedes: (a: number, b: number) => boolean) {
    this.#precedes = precedes;
  }

  add(set: SortedSet, id: number): void {
    if (ENTRIES * id >= this.#links.length) this.#links = resized(this.#links, 2 * ENTRIES * id);
    const links = this.#links;
    let parent = set.last;
    let side = RIGHT;
    for (
      let node = parent !== NONE && this.#precedes(id, parent) ? set.root : NONE;
      node !== NONE;
    ) {
      parent = node;
      side = this.#precedes(id, node) ? LEFT : RIGHT;
      node = links[ENTRIES * node + side];
    }
    const beyond = parent === NONE ? NONE : links[ENTRIES * parent + BESIDE + side];
    this.#join(set, side === RIGHT ? parent : beyond, id);
    this.#join(set, id, side === RIGHT ? beyond : parent);
    links[ENTRIES * id + LEFT] = NONE;
    links[ENTRIES * id + RIGHT] = NONE;
    links[ENTRIES * id + PRIORITY] = this.#random.below(2 ** 30);
    this.#hang(set, parent, side, id);
    while (id !== set.root && this.#outranks(id, links[ENTRIES * id + PARENT])) {
      this.#raise(set, id);
    }
  }

  remove(set: SortedSet, id: number): void {
    const links = this.#links;
    const at = ENTRIES * id;
    while (links[at + LEFT] !== NONE && links[at + RIGHT] !== NONE) {
      this.#raise(
        set,
        links[at + (this.#outranks(links[at + LEFT], links[at + RIGHT]) ? LEFT : RIGHT)],
      );
    }
    const child = links[at + LEFT] === NONE ? links[at + RIGHT] : links[at + LEFT];
    this.#hang(set, links[at + PARENT], this.#sideOf(id), child);
    this.#join(set, links[at + BESIDE + LEFT], links[at + BESIDE + RIGHT]);
  }

  /** The first id that passes a test which all later ones pass too. The last counts as passing. */
  firstThat(set: SortedSet, passes: (id: number) => boolean): number {
    let found = set.last;
    for (let node = set.root; node !== NONE;) {
      const isPassed = passes(node);
      if (isPassed) found = node;
      node = this.#links[ENTRIES * node + (isPassed ? LEFT : RIGHT)];
    }
    return found;
  }

  /** Turns the tree so that `id` takes its parent's place. */
  #raise(set: SortedSet, id: number): void {
    const links = this.#links;
    const parent = links[ENTRIES * id + PARENT];
    const side = this.#sideOf(id);
    this.#hang(set, links[ENTRIES * parent + PARENT], this.#sideOf(parent), id);
    this.#hang(set, parent, side, links[ENTRIES * id + (side ^ 1)]);
    this.#hang(set, id, side ^ 1, parent);
  }

  #hang(set: SortedSet, parent: number, side: number, child: number): void {
    if (parent === NONE) set.root = child;
    else this.#links[ENTRIES * parent + side] = child;
    if (child !== NONE) this.#links[ENTRIES * child + PARENT] = parent;
  }

  #join(set: SortedSet, before: number, after: number): void {
    if (before === NONE) set.first = after;
    else this.#links[ENTRIES * before + BESIDE + RIGHT] = after;
    if (after === NONE) set.last = before;
    else this.#links[ENTRIES * after + BESIDE + LEFT] = before;
  }

  #sideOf(id: number): number {
    const parent = this.#links[ENTRIES * id + PARENT];
    return parent !== NONE && this.#links[ENTRIES * parent + LEFT] === id ? LEFT : RIGHT;
  }

  #outranks(a: number, b: number): boolean {
    return this.#links[ENTRIES * a + PRIORITY] > this.#links[ENTRIES * b + PRIORITY];
  }
}
