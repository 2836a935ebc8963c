// Gives each kind of job a number, in bounded memory, and reduces a URL to its route.

/** Past this many kinds, the rest are one. */
export const MOST_KINDS = 1000;
/** A longer name is cut. */
const LONGEST_NAME = 200;
/** A number, a UUID, or long hex. */
const ID = /\/(?:\d+|[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}|[\da-f]{16,})(?=\/|$)/gi;
/** What stands before the path in a request line, or in a whole URL. */
const BEFORE_PATH = /^(?:[A-Z]{3,9} )?(?:[a-z][a-z\d+.-]{0,20}:\/\/[^/]*)?/;

export class Kinds {
  /** By number. */
  readonly names: string[] = [];
  readonly #numbers = new Map<string, number>();

  readonly #most: number;

  constructor(most = MOST_KINDS) {
    this.#most = most;
  }

  /** The kind of a job that has `value` in its field. One that has none is of the kind "". */
  numberFor(value: unknown, isUrl: boolean): number {
    const name = typeof value === "object" && value !== null
      ? JSON.stringify(value)
      : String(value ?? "");
    return this.numberOf(isUrl ? routeOf(name) : name);
  }

  numberOf(name: string): number {
    if (name.length > LONGEST_NAME) name = name.slice(0, LONGEST_NAME);
    const known = this.#numbers.get(name);
    if (known !== undefined) return known;
    if (this.#numbers.size === this.#most) {
      this.names[this.#most] = "(other)";
      return this.#most;
    }
    // A part of a string keeps the whole alive, so the name is copied.
    const copy = [...name].join("");
    this.#numbers.set(copy, this.names.length);
    return this.names.push(copy) - 1;
  }
}

/** Where a job's kind is, and whether that is a URL of which only the route counts. */
export function kindFieldOf<Getter>(
  by: string | Getter | undefined,
): { field: string | Getter; isUrl: boolean } | undefined {
  if (typeof by === "string" && /.:route$/.test(by)) {
    return { field: by.slice(0, -":route".length), isUrl: true };
  }
  return by === undefined ? undefined : { field: by, isUrl: false };
}

/** A URL's path, with `:id` for each segment that names one thing of many. */
export function routeOf(url: string): string {
  return pathOf(url).replace(ID, "/:id");
}

export function pathOf(url: string): string {
  const query = url.search(/[?#]| HTTP\/[\d.]{1,3}$/);
  const bare = query < 0 ? url : url.slice(0, query);
  return bare.startsWith("/") ? bare : bare.replace(BEFORE_PATH, "") || (url && "/");
}
