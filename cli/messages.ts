// Words an error for the terminal: where, what, and the way out.

import { harmless } from "../core/text.ts";
import { BadOption } from "../model/bad_option.ts";
import type { Fault } from "../model/fault.ts";
import { FeedError } from "../model/feed_error.ts";
import { codeOf, IoFailure } from "./io.ts";

const IO_REASONS: Record<string, [reason: string, wayOut: string]> = {
  ENOENT: ["no such file or folder", "Check the path."],
  EISDIR: ["it is a folder", "Name a file."],
  EACCES: ["permission denied", "Check who owns it, and its mode."],
  EFOLDER: [
    "its folder is read-only",
    "The file is first written under another name there. Name another folder, or a pipe.",
  ],
  EROFS: ["the file system is read-only", "Write somewhere else."],
  ELOOP: ["its symbolic links run in a circle", "Check the path."],
  ENOTDIR: ["a part of its path is no folder", "Check the path."],
  ENOSPC: ["no space left on the device", "Free some space, or write somewhere else."],
};

/** An error as the user sees it, in one or two lines, and its exit status. */
export function describe(error: unknown, args: string[]): [message: string, status: number] {
  if (error instanceof BadOption) return [`${error.message}\n  See punctual --help.`, 2];
  if (error instanceof IoFailure) return [describeIo(error), 1];
  if (!(error instanceof FeedError)) {
    return [harmless(error instanceof Error ? error.message : String(error)), 1];
  }
  const { hint, fix } = error.cause as Fault;
  const example = fix.length > 0 ? ` punctual ${withFlags(args, fix).map(quoted).join(" ")}` : "";
  return [`${whereAndWhat(error)}\n  ${hint}${example}`, 1];
}

export function whereAndWhat(error: FeedError): string {
  const { source, problem } = error.cause as Fault;
  return source === undefined ? problem : `${source}:${error.line}: ${problem}`;
}

function describeIo({ action, name, error }: IoFailure): string {
  const { message } = error as Error;
  const flag = /--allow-[a-z]+/.exec(message)?.[0];
  const [reason, wayOut] = flag
    ? [
      "Deno has not been given permission",
      `Add ${
        action === "write" && flag !== "--allow-all" ? "--allow-read --allow-write" : flag
      } to deno run` +
      (action === "read" ? ", or pipe the data in." : "."),
    ]
    : IO_REASONS[codeOf(error)] ?? [harmless(message)];
  return `cannot ${action} ${name}: ${reason}${wayOut ? `\n  ${wayOut}` : ""}`;
}

/** `args` with each flag of `fix` set to the value that follows it there. */
function withFlags(args: string[], fix: string[]): string[] {
  const isFixed = (word = "") => word.startsWith("--") && fix.includes(word.split("=")[0]);
  const kept = args.filter((word, at) =>
    !isFixed(word) && !(isFixed(args[at - 1]) && !args[at - 1].includes("="))
  );
  const end = kept.includes("--") ? kept.indexOf("--") : kept.length;
  return kept.toSpliced(end, 0, ...fix);
}

function quoted(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${harmless(word).replaceAll("'", "'\\''")}'`;
}
