// The machines of a run, which count from 1, and the ways in which a feed can name them.

import { Fault } from "../base/errors/fault.ts";
import { message } from "../base/errors/message.ts";
import { isObject } from "../base/field_names.ts";
import { excerpt, show } from "../base/text/escape.ts";
import { nearest } from "../base/text/nearest.ts";
import { firstFew } from "../base/text/numbers.ts";
import { countsIn } from "../jobs/calendar/working_time.ts";
import type { JobSettings } from "../jobs/settings.ts";
import { keyOf, listIn } from "./roster.ts";

/** The machines that a job can use, in rising order. Undefined for any. */
export type Choice = readonly number[] | undefined;

export class Fleet {
  /** Empty where machines have only numbers. */
  readonly names: string[] = [];
  /** Each choice that a job has had. A job's figure is an index here. */
  readonly choices: Choice[] = [undefined];
  /** The machines are the names that the feed has, so they are known only at its end. */
  readonly isNamedByFeed: boolean;
  readonly #count: number;
  /** A calendar may have more machines than usual at some times. */
  readonly #most: number;
  readonly #byName = new Map<string, number>();
  readonly #byWork = new Map<string, number[]>();
  readonly #choiceByText = new Map<string, number>();
  readonly #choiceByMachines = new Map<string, number>([["", 0]]);

  constructor({ machines, roster, isNamedByFeed, workingTime }: JobSettings) {
    this.isNamedByFeed = isNamedByFeed;
    this.#count = machines;
    this.#most = Math.max(machines, ...workingTime ? countsIn(workingTime) : []);
    for (const { name, does } of roster ?? []) {
      const machine = this.#add(name);
      for (const work of does.map(keyOf)) {
        this.#byWork.set(work, [...this.#byWork.get(work) ?? [], machine]);
      }
    }
  }

  /** How many work, where no calendar says otherwise. */
  get count(): number {
    return this.names.length || this.#count;
  }

  /** The highest number that a machine has. */
  get most(): number {
    return this.names.length || this.#most;
  }

  nameOf(machine: number): string | number {
    return this.names.length > 0 ? this.names[machine - 1] : machine;
  }

  /** For a message. */
  labelOf(machine: number): string {
    return this.names.length > 0 ? excerpt(this.names[machine - 1]) : `machine ${machine}`;
  }

  /** By its name, or else by its number. */
  find(name: string): number | undefined {
    const number = /^\d+$/.test(name) && !(this.isNamedByFeed && this.names.length > 0)
      ? Number(name)
      : 0;
    return this.#byName.get(keyOf(name)) ??
      (number >= 1 && number <= this.most ? number : undefined);
  }

  /** The machines that a list names, or that do what it names. Throws `Fault`. */
  machinesIn(list: unknown): number[] {
    const machines = this.wordsIn(list).flatMap((word) => {
      const key = keyOf(word);
      const found = [this.#byName.get(key) ?? [], this.#byWork.get(key) ?? []].flat();
      return found.length > 0 ? found : this.find(word) ?? this.#refuse(word);
    });
    return [...new Set(machines)].sort((a, b) => a - b);
  }

  /** Text that is known as a whole is no list. Throws `Fault`. */
  wordsIn(list: unknown): string[] {
    const key = typeof list === "string" ? keyOf(list) : "";
    return this.#byName.has(key) || this.#byWork.has(key) ? [list as string] : listIn(list);
  }

  /** The index of a job's choice. Where the feed names the machines, it adds those that are new. Throws `Fault`. */
  choiceOf(list: unknown): number {
    const text = isObject(list) ? `[${listIn(list).join("\0")}` : `"${list ?? ""}`;
    let choice = this.#choiceByText.get(text);
    if (choice !== undefined) return choice;
    for (const word of this.isNamedByFeed ? this.wordsIn(list) : []) {
      if (!this.#byName.has(keyOf(word))) this.#add(word);
    }
    const machines = this.machinesIn(list);
    choice = this.#choiceByMachines.get(machines.join()) ?? this.choices.push(machines) - 1;
    this.#choiceByMachines.set(machines.join(), choice);
    this.#choiceByText.set(text, choice);
    return choice;
  }

  #add(name: string): number {
    const machine = this.names.push(name);
    this.#byName.set(keyOf(name), machine);
    return machine;
  }

  #refuse(word: string): never {
    const known = [...this.names, ...this.#byWork.keys()];
    const meant = nearest(word, known);
    const found = known.length > 0 ? firstFew(known, show) : `the numbers up to ${this.most}`;
    throw new Fault(
      `no machine is called ${show(word)}${
        this.#byWork.size > 0 ? ", or does that" : ""
      } (found: ${found})`,
      meant ? `Did you mean ${show(meant)}?` : message`Correct it, or add it to {machines}.`,
    );
  }
}
