// Reads numbers as people write them, and learns from one source which mark is its decimal one.

import { Doubt, fatalFault, Fault } from "../base/errors/fault.ts";
import { message } from "../base/errors/message.ts";
import { show } from "../base/text/escape.ts";
import { type DecimalMark, isCurrency } from "./locale.ts";

/** A sign and a currency in either order, the digits with their marks, and a currency. */
const AMOUNT =
  /^([+-]?)([^\d\s+-]{0,4}?) ?([+-]?)([\d.,][\d.,'’ ]*?(?:e[+-]?\d+)?) ?([^\d\s.,'’][^\d\s]{0,3})?$/i;
const PLAIN = /^(?=.?\d)\d*(?<mark>[.,])?\d*(e[+-]?\d+)?$/i;
/** Groups of three digits, or of two and a last of three as in India, and then any decimals. */
const GROUPED =
  /^[1-9]\d{0,2}(?<between>[.,'’ ])(?:(?:\d{3}\k<between>)*|(?:\d\d\k<between>)+)\d{3}(?:(?!\k<between>)(?<mark>[.,])\d+)?$/;
/** This could be one and a fifth, or twelve hundred. */
const DOUBTFUL = /^[1-9]\d{0,2}[.,]\d{3}$/;

const OTHER_MARK = { ".": ",", ",": "." } as const;
const NAME_LOCALE = message`Say how numbers are written, with {locale} en-US, de-DE or the like.`;

interface WrittenNumber {
  readonly sign: string;
  readonly digits: string;
  readonly hasCurrency: boolean;
  /** The decimal mark that it shows, if it shows one. */
  readonly mark: DecimalMark | undefined;
  readonly isDoubtful: boolean;
}

function writtenNumber(text: string): WrittenNumber | undefined {
  const [, outer, before, inner, digits, after = ""] = AMOUNT.exec(text.slice(0, 420)) ?? [];
  if (digits === undefined || (outer && inner) || (before && after)) return undefined;
  const currency = before + after;
  if (currency && !isCurrency(currency)) return undefined;
  const parts = (PLAIN.exec(digits) ?? GROUPED.exec(digits))?.groups;
  if (parts === undefined) return undefined;
  const isDoubtful = DOUBTFUL.test(digits);
  const mark = (parts.mark ?? OTHER_MARK[parts.between as DecimalMark]) as DecimalMark | undefined;
  return { sign: outer + inner, digits, hasCurrency: currency !== "", mark, isDoubtful };
}

export class DecimalMarks {
  /** The source is a table with semicolons, in which `1,200` is a fraction unless something says otherwise. */
  hasSemicolons = false;
  /** A cell that was read as a fraction though it could be thousands, for each mark. */
  readonly guesses: Partial<Record<DecimalMark, string>> = {};
  /** A cell that shows each mark to be the decimal one. */
  readonly #examples: Partial<Record<DecimalMark, string>> = {};
  readonly #byColumn = new Map<string, DecimalMark>();
  readonly #ofLocale: DecimalMark | undefined;

  constructor(ofLocale: DecimalMark | undefined) {
    this.#ofLocale = ofLocale;
  }

  /** The mark that the source has shown so far, if any. */
  get mark(): DecimalMark | undefined {
    const hasShown = (mark: DecimalMark) =>
      (this.#examples[mark] ?? this.guesses[mark]) !== undefined;
    return this.#ofLocale ?? (hasShown(",") ? "," : hasShown(".") ? "." : undefined);
  }

  isSettled(column: string): boolean {
    return this.#byColumn.has(column);
  }

  /** Takes note of the mark that a cell of a weight or of a comparison shows. */
  learn(text: string, column: string): void {
    const { mark, isDoubtful } = writtenNumber(text) ?? {};
    if (mark && !isDoubtful && !this.isSettled(column)) this.#byColumn.set(column, mark);
  }

  /**
   * A number with a point for its mark, and no other marks. Undefined if the text is none. Only a cell with
   * a `column` may have a currency, and is settled by its neighbours; while it `mayWait` for those, a doubtful
   * one throws `Doubt`. Throws `Fault`.
   */
  plain(text: string, column?: string, mayWait = false): string | undefined {
    const number = writtenNumber(text);
    if (number === undefined || (number.hasCurrency && column === undefined)) return undefined;
    let { mark } = number;
    if (number.isDoubtful) {
      const settled = this.#ofLocale ?? this.#byColumn.get(column!);
      if (settled === undefined && mayWait && column !== undefined) throw new Doubt(column);
      mark = settled ?? this.#guess(number, text);
    } else if (mark !== undefined) {
      if (column !== undefined && !this.isSettled(column)) this.#byColumn.set(column, mark);
      this.#examples[mark] ??= text;
    }
    this.#checkGuesses();
    const digits = number.digits.replace(/[.,'’ ]/g, (each) => each === mark ? "." : "");
    return number.sign + digits;
  }

  #guess({ mark, hasCurrency }: WrittenNumber, text: string): DecimalMark {
    if (hasCurrency || (mark === "," && !this.hasSemicolons)) {
      throw new Fault(`${show(text)} could be a fraction or thousands`, NAME_LOCALE);
    }
    this.guesses[mark!] ??= text;
    return mark!;
  }

  /** The fault is fatal, since the doubtful cell may be one that was already read. */
  #checkGuesses(): void {
    for (const [mark, guess] of Object.entries(this.guesses)) {
      const otherMark = OTHER_MARK[mark as DecimalMark];
      const other = this.#examples[otherMark] ?? this.guesses[otherMark];
      if (other === undefined) continue;
      throw fatalFault(
        `${show(guess)} could be a fraction or thousands, since the table also has ${show(other)}`,
        NAME_LOCALE,
      );
    }
  }
}
