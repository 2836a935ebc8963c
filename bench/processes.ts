// Runs and times whole processes.

export const quoted = (word: string): string => `'${word.replaceAll("'", "'\\''")}'`;

/** The command line that runs a script, whose path is relative to this folder. */
export function script(path: string): string {
  return `${quoted(Deno.execPath())} run -A ${quoted(`${import.meta.dirname}/${path}`)}`;
}

/** Returns the standard output, and throws if any part of the line fails. */
export function shell(line: string): string {
  const { success, stdout, stderr } = new Deno.Command("bash", {
    args: ["-o", "pipefail", "-c", line],
  }).outputSync();
  if (!success) throw new Error(`${line}\n${new TextDecoder().decode(stderr)}`);
  return new TextDecoder().decode(stdout);
}

/** The median seconds of each line. They take turns, so that a slow spell falls on all of them. */
export function timeInTurns(lines: (string | undefined)[], runs: number): number[] {
  const rounds = Array.from({ length: runs }, () => lines.map(seconds));
  return lines.map((_, at) => rounds.map((round) => round[at]).sort((a, b) => a - b)[runs >> 1]);
}

function seconds(line: string | undefined): number {
  if (line === undefined) return NaN;
  const began = performance.now();
  shell(`${line} >/dev/null`);
  return (performance.now() - began) / 1000;
}

/** Prints a row of a Markdown table. */
export function printRow(...cells: (string | number)[]): void {
  console.log(`| ${cells.join(" | ")} |`);
}

/** Prints a table's head. Every column but the first holds numbers. */
export function printHead(...names: string[]): void {
  printRow(...names);
  printRow(...names.map((_, at) => at === 0 ? "---" : "---:"));
}
