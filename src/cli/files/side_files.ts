// The files that `--late`, `--summary` and `--report` name: which file each path means, whether it
// may be written, and how.

import fs from "node:fs";
import path from "node:path";
import { BadOption } from "../../base/errors/bad_option.ts";
import { escapeControls } from "../../base/text/escape.ts";
import type { Host, Writer } from "../host/host.ts";
import { writerOf } from "../host/node_host.ts";
import { resolveParents } from "../host/paths.ts";
import { AtomicFile } from "./atomic_file.ts";
import { isStandardInput } from "./inputs.ts";
import { attempt, codeOf } from "./io.ts";

/** Linux follows no more symbolic links than this in one path. */
const MOST_LINKS = 40;

/** A regular file appears whole or not at all. A pipe or a device is written as the run goes. */
export class SideFiles {
  /** Some input is a pipe or a terminal, which need never end. */
  readonly mayBeEndless: boolean;
  readonly #host: Host;
  readonly #drafts = new Map<string, AtomicFile>();

  /** Throws `BadOption` if a file would be written twice, or over an input. */
  constructor(host: Host, files: string[], sideFiles: [flag: string, path: string][]) {
    this.#host = host;
    const inputs = files.map((file) => identity(isStandardInput(file) ? 0 : file));
    this.mayBeEndless = inputs.includes(undefined);
    const taken = new Map([[identity(1), "standard output"]]);
    for (const input of inputs) taken.set(input, "an input");
    for (const [kind, file] of sideFiles) {
      if (this.#standardStream(file)) continue;
      const target = attempt("write", escapeControls(file), () => targetOf(file));
      const key = identity(file) ?? (target && (identity(target) ?? target));
      if (key !== undefined && taken.has(key)) {
        throw new BadOption(
          `--${kind} ${escapeControls(file)} is also ${taken.get(key)}: name another file`,
        );
      }
      taken.set(key, `the file of --${kind}`);
    }
  }

  open(file: string): Writer {
    return this.#standardStream(file) ?? writerOf(attempt("write", escapeControls(file), () => {
      const target = targetOf(file);
      if (target === undefined) return fs.openSync(resolved(file), "a");
      try {
        return this.#drafts.set(file, new AtomicFile(target)).get(file)!.fd;
      } catch (error) {
        const isDraft = /\.punctual-/.test((error as Error).message);
        throw isDraft && ["EACCES", "EPERM"].includes(codeOf(error)) ? failure("EFOLDER") : error;
      }
    }));
  }

  /** Whether an opened file stays out of sight until `commit`. */
  isAtomic(file: string): boolean {
    return this.#drafts.has(file);
  }

  /** Puts the files in their places. None is touched until all are safely on disk. */
  commit(): void {
    for (const step of ["stage", "publish"] as const) {
      for (const [file, draft] of this.#drafts) {
        attempt("write", escapeControls(file), () => draft[step]());
      }
    }
  }

  discard(): void {
    for (const draft of this.#drafts.values()) draft.discard();
  }

  /** Deno lets a program open nothing under `/dev` without all permissions. */
  #standardStream(file: string): Writer | undefined {
    if (file === "/dev/null") return { isTerminal: false, writeSync: (bytes) => bytes.length };
    if (["-", "/dev/stdout", "/dev/fd/1"].includes(file)) return this.#host.stdout;
    if (["/dev/stderr", "/dev/fd/2"].includes(file)) return this.#host.stderr;
  }
}

/** What a regular file is under any of its names; undefined for anything else. */
function identity(file: string | number): string | undefined {
  try {
    const info = typeof file === "number" ? fs.fstatSync(file) : fs.statSync(resolved(file));
    return info.isFile() ? `${info.dev}:${info.ino}` : undefined;
  } catch {
    // Opening it will say what is wrong.
    return undefined;
  }
}

/**
 * The real path of the file to replace, past any symbolic links, so that they stay links. Undefined
 * for a pipe or a device, which cannot be replaced, and for an open descriptor, which must not be.
 */
function targetOf(file: string): string | undefined {
  for (let links = 0; links <= MOST_LINKS; links++) {
    if (/(^|\/)\.{0,2}$/.test(file)) throw failure("EISDIR");
    file = resolved(file);
    if (/^\/(dev|proc\/[\w-]+)\/fd\//.test(file)) return undefined;
    const folder = fs.realpathSync.native(path.dirname(file));
    const own = path.join(folder, path.basename(file));
    const info = fs.lstatSync(own, { throwIfNoEntry: false });
    if (!info?.isSymbolicLink()) return info === undefined || info.isFile() ? own : undefined;
    const link = fs.readlinkSync(own);
    file = path.isAbsolute(link) ? link : `${folder}/${link}`;
  }
  throw failure("ELOOP");
}

function resolved(file: string): string {
  return resolveParents(file, (prefix) => fs.realpathSync.native(prefix));
}

function failure(code: string): Error {
  return Object.assign(new Error(code), { code });
}
