// Rules that make one kind of the URLs that match a pattern, such as `/export/* within=5s weight=3`.
// The adviser and the limiter both read them here, so both see the same kinds.

import { pathOf, routeOf } from "./kinds.ts";
import { show } from "./text/escape.ts";
import { millisecondsIn } from "./time/amount.ts";

export interface RouteRule {
  /** It is also the kind's name. */
  readonly pattern: string;
  readonly segments: string[];
  /** In milliseconds. */
  readonly within: number | undefined;
  readonly weight: number | undefined;
}

export const ROUTE_GRAMMAR =
  'a path with * or **, and then any limit and weight, as in "/export/* within=5s weight=3"';

/** Throws a `RangeError`. */
export function parseRoute(text: string): RouteRule {
  const [pattern, ...words] = text.trim().split(/\s+/);
  const valueOf = (key: string) =>
    words.find((word) => word.startsWith(`${key}=`))?.slice(key.length + 1);
  const [withinText, weightText] = [valueOf("within"), valueOf("weight")];
  const within = withinText === undefined ? undefined : millisecondsIn(withinText);
  const weight = weightText === undefined ? undefined : Number(weightText || NaN);
  const figures = [within, weight].filter((figure) => figure !== undefined);
  const isValid = /^\/[^?#]*$/.test(pattern) && !/[^/]\*\*|\*\*[^/]/.test(pattern) &&
    figures.length === words.length && figures.every((figure) => figure >= 0 && figure < Infinity);
  if (isValid) return { pattern, segments: pattern.split("/"), within, weight };
  throw new RangeError(`a route must be ${ROUTE_GRAMMAR}, not ${show(text)}`);
}

/** The first rule that matches a URL's path, or its route with `:id` in it. */
export function ruleFor(rules: readonly RouteRule[], url: string): RouteRule | undefined {
  if (rules.length === 0) return undefined;
  const forms = [pathOf(url), routeOf(url)].map((path) => path.split("/"));
  return rules.find(({ segments }) =>
    forms.some((form) => matches(segments, form, "**", isSegment))
  );
}

function isSegment(pattern: string, segment: string): boolean {
  return pattern === segment || matches(pattern, segment, "*", Object.is);
}

/** Wildcard matching that goes back only to the last wildcard, so no URL can make it slow. */
function matches(
  pattern: ArrayLike<string>,
  items: ArrayLike<string>,
  wildcard: string,
  fits: (part: string, item: string) => boolean,
): boolean {
  let part = 0;
  let item = 0;
  let retryPart = -1;
  let retryItem = 0;
  while (item < items.length || pattern[part] === wildcard) {
    if (pattern[part] === wildcard) {
      part++;
      retryPart = part;
      retryItem = item;
    } else if (part < pattern.length && fits(pattern[part], items[item])) {
      part++;
      item++;
    } else {
      if (retryPart < 0) return false;
      retryItem++;
      part = retryPart;
      item = retryItem;
    }
  }
  return part === pattern.length;
}

/**
 * A regular expression for the paths of a route. In one that `routeOf` has made, `:id` is just what that takes
 * for an id. In a framework's template, a parameter such as `:itemId` or `{id}` is any segment.
 */
export function expressionOf(route: string, isOfUrl: boolean): string {
  return route.replace(/\/\*\*|\/(?::\w+|\{\w+\}|<[\w:]+>)(?=\/|$)|[^\w/:~@=,-]/g, (part) => {
    if (part === "/**") return "(/.*)?";
    if (part === "/:id" && isOfUrl) return "/([0-9]+|[0-9a-fA-F-]{16,})";
    if (part.length > 1) return isOfUrl ? part.replace(/[{}]/g, "[$&]") : "/[^/]+";
    return part === "*" ? "[^/]*" : /[\\^\]]/.test(part) ? `\\${part}` : `[${part}]`;
  });
}
