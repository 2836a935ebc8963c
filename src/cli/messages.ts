// Words an error for the terminal: where, what, and the way out.

import { BadOption } from "../base/errors/bad_option.ts";
import { type Fault, wordsOf } from "../base/errors/fault.ts";
import { FeedError } from "../base/errors/feed_error.ts";
import { asFlag, type OptionName, renderMessage } from "../base/errors/message.ts";
import { escapeControls } from "../base/text/escape.ts";
import { codeOf, IoFailure } from "./files/io.ts";
import { FLAGS } from "./flags.ts";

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

/** What V8 and JavaScriptCore throw when they cannot allocate. A full heap ends the process instead. */
const OUT_OF_MEMORY =
  /allocation failed|out of memory|^Invalid (typed )?array (buffer )?length|maximum size exceeded/i;
const NEEDS_MEMORY = "out of memory: the jobs that this run must hold do not fit\n" +
  "  Hold less with --emit summary, --where or --horizon, or use a machine with more memory.";

/** An error as the user sees it, in one or two lines, and its exit status. */
export function describe(error: unknown, args: string[]): [message: string, status: number] {
  if (error instanceof BadOption) {
    return [`${renderMessage(error.message, asFlag)}\n  See punctual --help.`, 2];
  }
  if (error instanceof IoFailure) return [describeIo(error), 1];
  if (error instanceof Error && OUT_OF_MEMORY.test(error.message)) return [NEEDS_MEMORY, 1];
  if (!(error instanceof FeedError)) {
    return [escapeControls(error instanceof Error ? error.message : String(error)), 1];
  }
  return [`${whereAndWhat(error)}\n  ${wayOut(error.cause as Fault, args)}`, 1];
}

/** A fault's hint, and the command line that would mend it. */
export function wayOut({ hint, fix, rereads, source }: Fault, args: string[]): string {
  const advice = renderMessage(hint, asFlag);
  const changed = Object.keys(fix) as OptionName[];
  if (changed.length === 0) return advice;
  const kept = withoutFlags(args, changed.map(asFlag));
  const end = kept.includes("--") ? kept.indexOf("--") : kept.length;
  const mended = kept.toSpliced(end, 0, ...wordsOf(fix, asFlag));
  const pipe = rereads && source === "(stdin)" ? "cat FILE | " : "";
  return `${advice} ${pipe}punctual ${mended.map(quoted).join(" ")}`;
}

export function whereAndWhat(error: FeedError): string {
  const { source, problem } = error.cause as Fault;
  const what = renderMessage(problem, asFlag);
  return source === undefined ? what : `${source}:${error.line}: ${what}`;
}

function describeIo({ action, name, error }: IoFailure): string {
  const { message } = error as Error;
  const flag = /--allow-[a-z]+/.exec(message)?.[0];
  const [reason, advice] = flag
    ? [
      "Deno has not been given permission",
      `Add ${
        action === "write" && flag !== "--allow-all" ? "--allow-read --allow-write" : flag
      } to deno run` +
      (action === "read" ? ", or pipe the data in." : "."),
    ]
    : IO_REASONS[codeOf(error)] ?? [escapeControls(message)];
  return `cannot ${action} ${name}: ${reason}${advice ? `\n  ${advice}` : ""}`;
}

/** `args` without some flags and their values. */
function withoutFlags(args: string[], flags: string[]): string[] {
  const takesValue = (word = "") => FLAGS.some(({ name, value }) => value && word === `--${name}`);
  return args.filter((word, at) =>
    !flags.includes(word.split("=")[0]) &&
    !(flags.includes(args[at - 1]) && takesValue(args[at - 1]))
  );
}

function quoted(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word)
    ? word
    : `'${escapeControls(word).replaceAll("'", "'\\''")}'`;
}
