// Parses a JavaScript regular expression into a tree, for `linear_pattern.ts`.

export type Syntax =
  /** One character, as the runtime's own matcher judges it. */
  | { kind: "character"; test: RegExp }
  | { kind: "assertion"; name: "^" | "$" | "\\b" | "\\B" }
  | { kind: "sequence" | "choice"; parts: Syntax[] }
  | { kind: "repeat"; part: Syntax; least: number; most: number };

const GROUP = /\((?:\?:|\?<\w+>)?(?!\?)/y;
const ASSERTION = /[$^]|\\[bB]/y;
const CHARACTER =
  /\[(?:\\.|[^\]\\])*\]|\\(?:x[\da-fA-F]{2}|u[\da-fA-F]{4}|c[a-zA-Z]|[^1-9kpP])|[^\\(]/sy;
const QUANTIFIER = /(?:([*+?])|\{(\d+)(,?)(\d*)\})\??/y;

/** A leading `(?i)` ignores case. Throws a `SyntaxError`, also for what cannot match in linear time. */
export function parsePattern(pattern: string): Syntax {
  const source = pattern.replace(/^\(\?i\)/, "");
  const flags = source === pattern ? "" : "i";
  // The runtime finds the mistakes, so that what follows may take the pattern for well formed.
  new RegExp(source);
  let at = 0;

  function take(token: RegExp): RegExpExecArray | null {
    token.lastIndex = at;
    const match = token.exec(source);
    if (match !== null) at = token.lastIndex;
    return match;
  }

  function choice(): Syntax {
    const parts = [sequence()];
    while (take(/\|/y)) parts.push(sequence());
    return { kind: "choice", parts };
  }

  function sequence(): Syntax {
    const parts = [];
    while (at < source.length && !"|)".includes(source[at])) parts.push(repeated(atom()));
    return { kind: "sequence", parts };
  }

  function atom(): Syntax {
    if (take(GROUP)) {
      const inner = choice();
      at++;
      return inner;
    }
    const assertion = take(ASSERTION);
    if (assertion) return { kind: "assertion", name: assertion[0] as "^" };
    const character = take(CHARACTER);
    if (character) return { kind: "character", test: new RegExp(character[0], flags) };
    throw new SyntaxError("lookaround, backreferences and \\p are not supported");
  }

  function repeated(part: Syntax): Syntax {
    const quantifier = take(QUANTIFIER);
    if (quantifier === null) return part;
    const [, sign, from, comma, to] = quantifier;
    const least = sign ? Number(sign === "+") : Number(from);
    const isOpen = sign ? sign !== "?" : comma !== "" && to === "";
    return { kind: "repeat", part, least, most: isOpen ? Infinity : sign ? 1 : Number(to || from) };
  }

  return choice();
}
