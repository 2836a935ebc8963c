// A machine as data: its name, what it does, and when it works.

import { Fault } from "../base/errors/fault.ts";
import { isObject, ownFieldOf } from "../base/field_names.ts";
import { BadOption } from "../base/errors/bad_option.ts";
import { show } from "../base/text/escape.ts";
import { parseHours, type Shift } from "../jobs/calendar/working_time.ts";

export const MACHINES_HINT =
  "A list of machines has the column machine, and perhaps does and hours.";

export class NamedMachine {
  readonly name: string;
  readonly does: string[];
  /** If there are any, they take the place of the option `hours`. */
  readonly hours: Shift[];

  /** From a name, an option's object or a file's row. Throws `Fault`. */
  constructor(given: unknown) {
    const record = isObject(given) ? given : { machine: given };
    const valueOf = (key: string) => ownFieldOf(record, key);
    const name = valueOf("machine") ?? valueOf("name") ?? "";
    this.name = isObject(name) ? "" : String(name).trim();
    if (this.name === "") throw new Fault("the machine has no name", MACHINES_HINT);
    this.does = listIn(valueOf("does"));
    try {
      this.hours = listIn(valueOf("hours"), /[;|\n]/).flatMap(parseHours);
    } catch (error) {
      if (!(error instanceof BadOption)) throw error;
      throw new Fault([`${show(this.name)}: `, error.message], "Put ; between two spans.");
    }
  }
}

/** What is wrong with the record at an index is thrown as `explain` has it. */
export function rosterOf(
  records: readonly unknown[],
  explain: (fault: Fault, index: number) => unknown,
): NamedMachine[] {
  const keys = new Set<string>();
  return records.map((record, index) => {
    try {
      const machine = record instanceof NamedMachine ? record : new NamedMachine(record);
      if (keys.has(keyOf(machine.name))) {
        throw new Fault(`two machines are called ${show(machine.name)}`, "Give each its own name.");
      }
      keys.add(keyOf(machine.name));
      return machine;
    } catch (error) {
      throw error instanceof Fault ? explain(error, index) : error;
    }
  });
}

/** What a name is looked up by. */
export function keyOf(name: string): string {
  return name.normalize("NFKC").trim().toLowerCase();
}

/** The items of an array, or of text with separators. Throws `Fault`. */
export function listIn(value: unknown, separator = /[;,|]/): string[] {
  const items = Array.isArray(value)
    ? value
    : isObject(value)
    ? [value]
    : String(value ?? "").split(separator);
  if (items.some(isObject)) {
    throw new Fault(`${show(value)} is no list of names`, "Write names with ; between them.");
  }
  return items.map((item) => String(item ?? "").trim()).filter(Boolean);
}
