// Splits the text of an iCalendar into its components and their properties (RFC 5545, 3.1).

import { fatalFault, type Fault } from "../../base/errors/fault.ts";
import { show } from "../../base/text/escape.ts";

const CONTENT_LINE = /^([\w-]+)((?:;(?:[^";:]|"[^"]*")*)*):(.*)$/s;
const MOST_DEPTH = 16;

export interface Property {
  readonly name: string;
  readonly value: string;
  /** Its parameter TZID. */
  readonly zone: string | undefined;
}

export class Component {
  readonly name: string;
  readonly line: number;
  readonly components: Component[] = [];
  readonly properties: Property[] = [];

  constructor(name: string, line: number) {
    this.name = name;
    this.line = line;
  }

  get(name: string): Property | undefined {
    return this.properties.find((property) => property.name === name);
  }

  all(name: string): Property[] {
    return this.properties.filter((property) => property.name === name);
  }
}

/** The outermost components. Throws a `Fault` with its `line`. */
export function componentsOf(text: string): Component[] {
  const open = [new Component("", 0)];
  let line = 1;
  // A line that begins with a space or a tab goes on from the one before.
  for (const folded of text.replace(/\r\n?/g, "\n").split(/\n(?![ \t])/)) {
    const [, word = "", parameters, rest = ""] =
      CONTENT_LINE.exec(folded.replace(/\n[ \t]/g, "")) ?? [];
    const name = word.toUpperCase();
    const value = rest.trim();
    if (name === "BEGIN") {
      const component = new Component(value.toUpperCase(), line);
      open.at(-1)!.components.push(component);
      if (open.push(component) > MOST_DEPTH) throw damaged("it is nested too deeply", line);
    } else if (name === "END") {
      const isOpen = open.length > 1 && open.pop()!.name === value.toUpperCase();
      if (!isOpen) throw damaged(`${show(value)} ends, but has not begun`, line);
    } else if (name !== "" && open.length > 1) {
      const [, quoted, bare] = /;TZID=(?:"([^"]*)"|([^;]*))/i.exec(parameters) ?? [];
      open.at(-1)!.properties.push({ name, value, zone: quoted ?? bare });
    } else if (folded.trim() !== "") throw damaged(`${show(folded)} is no line of one`, line);
    line += folded.split("\n").length;
  }
  if (open.length > 1) throw damaged("it is cut off", line - 1);
  return open[0].components;
}

function damaged(how: string, line: number): Fault {
  return Object.assign(fatalFault(`the iCalendar is damaged: ${how}`, "Export it again."), {
    line,
  });
}
