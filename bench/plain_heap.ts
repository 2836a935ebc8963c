// The deadline rule as one would write it without punctual: a binary heap of objects.

export interface Entry {
  weight: number;
  position: number;
}

const isLower = (a: Entry, b: Entry) =>
  a.weight < b.weight || (a.weight === b.weight && a.position > b.position);

export class PlainHeap<Item extends Entry> {
  readonly entries: Item[] = [];

  /** Entries must come in deadline order. */
  offer(entry: Item, deadline: number): void {
    const heap = this.entries;
    let at = heap.length;
    if (at < deadline) {
      for (; at > 0 && isLower(entry, heap[at - 1 >> 1]); at = at - 1 >> 1) {
        heap[at] = heap[at - 1 >> 1];
      }
    } else {
      if (at === 0 || isLower(entry, heap[0])) return;
      at = 0;
      for (let child = 1; child < heap.length; child = 2 * at + 1) {
        if (child + 1 < heap.length && isLower(heap[child + 1], heap[child])) child++;
        if (isLower(entry, heap[child])) break;
        heap[at] = heap[child];
        at = child;
      }
    }
    heap[at] = entry;
  }
}
