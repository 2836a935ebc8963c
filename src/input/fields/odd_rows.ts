// Recognises the rows of an exported table that are no jobs: the units under its header, and the total at its foot.

import { Fault } from "../../base/errors/fault.ts";
import { message } from "../../base/errors/message.ts";
import { show } from "../../base/text/escape.ts";
import { unitNamed } from "../../base/time/amount.ts";
import { isCurrency } from "../../time/locale.ts";

const TOTAL =
  /^((grand|sub)[ -]?)?(totals?|totale|totaal|sum|summe|summa|gesamt\p{L}*|合計|合计)( \S+)?:?$/iu;
const WAY_OUT = message`Delete that row, or pass {skipInvalid} to go on without it.`;

/** The fault for a row that seems to be a total, if it does. */
export function totalRow(cells: unknown[]): Fault | undefined {
  const [label] = cells.filter((cell) => (cell ?? "") !== "");
  if (typeof label !== "string" || !TOTAL.test(label.trim())) return undefined;
  return new Fault(
    `this row seems to be a total, and no job: it begins with ${show(label)}`,
    WAY_OUT,
  );
}

/** The same for a table's first row, which may hold the units of its columns. */
export function unitsRow(cells: unknown[]): Fault | undefined {
  const words = cells.filter((cell) => (cell ?? "") !== "").map((cell) => String(cell).trim());
  const isUnit = (word: string) =>
    /^[[(].*[\])]$|^(yy|dd|mm|hh)/i.test(word) || unitNamed(word) || isCurrency(word);
  const unit = words.find(isUnit);
  if (unit === undefined || words.some((word) => /\d/.test(word))) return undefined;
  return new Fault(
    `this row seems to hold the units of the columns, such as ${show(unit)}`,
    message`${WAY_OUT} A length's unit goes after its column's name: {length} Hours:h.`,
  );
}
