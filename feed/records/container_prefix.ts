// Recognises what a container runtime puts before each line of a log. Only these exact shapes
// count, so that JSON which some other line merely quotes is never taken for a job.

const COLOUR = String.raw`(?:\x1b\[[0-9;]*[mK])*`;
/** `docker compose logs`. A log level before a bar is some logger's own layout. */
const SERVICE = String
  .raw`${COLOUR}(?!(?:trace|debug|info|notice|warn|warning|error|fatal|critical) )[a-z0-9][\w.-]* +\|${COLOUR} ${COLOUR}`;
/** `kubectl logs --prefix`. */
const POD = String.raw`\[pod/[\w.-]+/[\w.-]+\] `;
/** `docker logs -t` and `kubectl logs --timestamps`: Go's RFC3339Nano. */
const TIME = String.raw`\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(?:\.\d{1,9})?(?:Z|[+-]\d\d:\d\d) `;
/** The CRI file format. The tag is P for a part of a line, and F for its last part. */
const CRI = String.raw`${TIME}(?<stream>stdout|stderr) (?<tag>[PF])(?::\w+)*(?: |$)`;

/** Each shape comes before those that are a beginning of it. */
const SHAPES = [CRI, SERVICE + TIME, POD + TIME, SERVICE, POD, TIME]
  .map((shape) => new RegExp(`^(?:\xef\xbb\xbf)?${shape}`, "i"));

/** No prefix is longer. */
export const LONGEST_PREFIX = 400;

/** Whether text begins as a JSON record does, or an array of them. */
export function beginsRecord(text: string): boolean {
  return /^\s*(\[\s*)?\{\s*("|\}|$)|^\s*\[\s*\]?\s*$/.test(text);
}

/** The shape of a line's prefix, if it has one and a JSON record follows. */
export function shapeOf(line: string): RegExp | undefined {
  return SHAPES.find((shape) => shape.test(line) && beginsRecord(line.replace(shape, "")));
}

export function hasPrefix(line: string): boolean {
  return SHAPES.some((shape) => shape.test(line));
}
