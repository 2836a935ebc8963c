// The least of any range of a list, in O(log n): a segment tree.

export class RangeMinimum<Value extends number | bigint> {
  /** The values are the leaves, in the second half. Node `n` has the lesser of `2n` and `2n + 1`. */
  readonly #tree: Value[];

  constructor(values: readonly Value[]) {
    const tree = values.concat(values);
    for (let node = values.length - 1; node > 0; node--) {
      tree[node] = lesser(tree[2 * node], tree[2 * node + 1]);
    }
    this.#tree = tree;
  }

  /** Of the values from `first` to `last`, both included. */
  between(first: number, last: number): Value {
    const tree = this.#tree;
    let low = first + tree.length / 2;
    let high = last + tree.length / 2;
    let least = tree[low];
    while (low <= high) {
      least = lesser(least, lesser(tree[low], tree[high]));
      low = (low + 1) >> 1;
      high = (high - 1) >> 1;
    }
    return least;
  }
}

function lesser<Value extends number | bigint>(a: Value, b: Value): Value {
  return b < a ? b : a;
}
