// Builds HTML in which a user's text stays text.

import { escapeControls } from "../../base/text/escape.ts";

/** Markup that is safe to put in a page. Only `markup` makes it of users' text. */
export class Html {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }
}

type Part = Html | string | number | false | undefined | Part[];

/** A template in which every value is escaped, unless it is itself a template. */
export function markup(literals: TemplateStringsArray, ...parts: Part[]): Html {
  const tight = literals.map((literal) => literal.replace(/\s*\n\s*/g, "\n"));
  return new Html(
    tight.reduce((text, literal, index) => text + render(parts[index - 1]) + literal),
  );
}

function render(part: Part): string {
  if (part instanceof Html) return part.text;
  if (Array.isArray(part)) return part.map(render).join("");
  if (part === false || part === undefined) return "";
  return escapeControls(String(part)).replace(
    /[&<>"']/g,
    (character) => `&#${character.charCodeAt(0)};`,
  );
}
