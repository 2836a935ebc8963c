// Listens to callers' signals, with one listener for each signal however many items share it.

export class AbortWatch<Item> {
  readonly #watched = new Map<AbortSignal, { items: Set<Item>; listener: () => void }>();
  readonly #onAbort: (items: Item[], reason: unknown) => void;

  constructor(onAbort: (items: Item[], reason: unknown) => void) {
    this.#onAbort = onAbort;
  }

  add(signal: AbortSignal, item: Item): void {
    if (!this.#watched.has(signal)) {
      const items = new Set<Item>();
      const listener = () => this.#onAbort([...items], signal.reason);
      signal.addEventListener("abort", listener);
      this.#watched.set(signal, { items, listener });
    }
    this.#watched.get(signal)!.items.add(item);
  }

  delete(signal: AbortSignal, item: Item): void {
    const watched = this.#watched.get(signal);
    if (!watched?.items.delete(item) || watched.items.size > 0) return;
    signal.removeEventListener("abort", watched.listener);
    this.#watched.delete(signal);
  }
}
