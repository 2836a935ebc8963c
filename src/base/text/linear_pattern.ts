// Tests text against a regular expression in linear time, whatever the two are. The pattern becomes
// an automaton (Thompson, 1968), whose sets of states are worked out as the text calls for them.

import { parsePattern, type Syntax } from "./pattern_syntax.ts";

/** A pattern may have so many nodes, with its repeats written out. */
const MOST_NODES = 10_000;
/** Past this many remembered steps, all are forgotten. */
const MOST_STEPS = 20_000;
const ACCEPT = 0;
/** Stands for the edge of the text. */
const EDGE = "";

/** One with neither test is passed freely. */
interface Node {
  readonly character?: RegExp;
  readonly assertion?: string;
  readonly next: number[];
}

/** The nodes that the text so far leads to. */
interface State {
  readonly nodes: number[];
  /** EDGE, or a character that is part of a word just if the last one was. */
  readonly last: string;
  /** By the next character's code. `true` once the pattern has matched. */
  readonly after: (State | true | undefined)[];
  matchesAtEnd?: boolean;
}

export class LinearPattern {
  readonly #nodes: Node[] = [{ next: [] }];
  readonly #first: number;
  readonly #states = new Map<string, State>();
  #start!: State;
  #steps = 0;

  /** Throws a `SyntaxError`. */
  constructor(pattern: string) {
    this.#first = this.#build(parsePattern(pattern), ACCEPT);
    this.#forget();
  }

  /** Whether the pattern matches anywhere in the text. */
  test(text: string): boolean {
    let state = this.#start;
    for (let at = 0; at < text.length; at++) {
      const next = state.after[text.charCodeAt(at)] ?? this.#step(state, text[at]);
      if (next === true) return true;
      state = next;
    }
    state.matchesAtEnd ??= this.#reachable(state, EDGE).has(ACCEPT);
    return state.matchesAtEnd;
  }

  /** Adds the nodes that match `syntax` and then go on to `next`. Returns the first. */
  #build(syntax: Syntax, next: number): number {
    switch (syntax.kind) {
      case "character":
        return this.#add({ character: syntax.test, next: [next] });
      case "assertion":
        return this.#add({ assertion: syntax.name, next: [next] });
      case "sequence":
        return syntax.parts.reduceRight((rest, part) => this.#build(part, rest), next);
      case "choice":
        return this.#add({ next: syntax.parts.map((part) => this.#build(part, next)) });
      case "repeat":
        return this.#buildRepeat(syntax.part, syntax.least, syntax.most, next);
    }
  }

  #buildRepeat(part: Syntax, least: number, most: number, next: number): number {
    let first = this.#add({ next: [next] });
    if (most === Infinity) this.#nodes[first].next.push(this.#build(part, first));
    for (let count = least; count < most && most < Infinity; count++) {
      first = this.#add({ next: [this.#build(part, first), next] });
    }
    for (let count = 0; count < least; count++) first = this.#build(part, first);
    return first;
  }

  #add(node: Node): number {
    if (this.#nodes.length === MOST_NODES) throw new SyntaxError("it repeats too much");
    return this.#nodes.push(node) - 1;
  }

  #step(state: State, character: string): State | true {
    this.#steps++;
    if (this.#steps > MOST_STEPS) this.#forget();
    const reached = this.#reachable(state, character);
    const nodes = [...reached].map((node) => this.#nodes[node])
      .filter((node) => node.character?.test(character))
      .map((node) => node.next[0]);
    const next = reached.has(ACCEPT) || this.#stateOf(nodes, isWord(character) ? "a" : " ");
    state.after[character.charCodeAt(0)] = next;
    return next;
  }

  /** The nodes that can be reached without reading `next`. A match may also begin here. */
  #reachable({ nodes, last }: State, next: string): Set<number> {
    const holds: Record<string, boolean> = {
      "^": last === EDGE,
      "$": next === EDGE,
      "\\b": isWord(last) !== isWord(next),
      "\\B": isWord(last) === isWord(next),
    };
    const reached = new Set([this.#first, ...nodes]);
    for (const index of reached) {
      const node = this.#nodes[index];
      if (node.character || (node.assertion && !holds[node.assertion])) continue;
      for (const following of node.next) reached.add(following);
    }
    return reached;
  }

  #stateOf(nodes: number[], last: string): State {
    const key = `${last}${[...new Set(nodes)].sort()}`;
    if (!this.#states.has(key)) this.#states.set(key, { nodes, last, after: [] });
    return this.#states.get(key)!;
  }

  #forget(): void {
    this.#states.clear();
    this.#steps = 0;
    this.#start = this.#stateOf([], EDGE);
  }
}

function isWord(character: string): boolean {
  return /\w/.test(character);
}
