// The complaint about an option, which the command and the library each word in their own way.

import { show } from "../core/text.ts";

/** A bad option. The message names options as flags; the library respells them. */
export class BadOption {
  readonly message: string;
  /** The library throws a `TypeError` for it, and not a `RangeError`. */
  readonly isType: boolean;

  constructor(message: string, isType = false) {
    this.message = message;
    this.isType = isType;
  }
}

export function mustBe(flag: string, wanted: string, value: unknown, isType = false): BadOption {
  return new BadOption(`${flag} must be ${wanted}, not ${show(value)}`, isType);
}
