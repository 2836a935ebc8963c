import fs from "node:fs";
import path from "node:path";
import process from "node:process";
import { harmless } from "../feed/fault.ts";
import { BadOption } from "../feed/settings.ts";
import type { Command } from "./flags.ts";
import type { Host, Writer } from "./host.ts";
import { attempt } from "./io.ts";
import { writerOf } from "./node_host.ts";

const SIGNALS = { SIGHUP: 1, SIGINT: 2, SIGTERM: 15 };

/** A file being written under another name, until it is whole. */
interface Draft {
  readonly name: string;
  readonly fd: number;
  readonly temporary: string;
  readonly target: string;
}

/** The files written beside standard output. Each appears whole or not at all. */
export class SideFiles {
  readonly #host: Host;
  readonly #drafts: Draft[] = [];

  /** Throws `BadOption` if a file would be written twice, or over an input. */
  constructor(host: Host, { files, sideFiles }: Command) {
    this.#host = host;
    const taken = new Map<string | undefined, string>([[identity(1), "standard output"]]);
    for (const file of files) taken.set(identity(file === "-" ? 0 : file), "an input");
    for (const [kind, file] of sideFiles) {
      if (this.#standardStream(file)) continue;
      const key = attempt(
        "write",
        harmless(file),
        () => fs.existsSync(file) ? identity(file) : targetOf(file),
      );
      if (key !== undefined && taken.has(key)) {
        throw new BadOption(
          `--${kind} ${harmless(file)} is also ${taken.get(key)}: name another file`,
        );
      }
      taken.set(key, `the file of --${kind}`);
    }
    for (const [signal, number] of Object.entries(SIGNALS)) {
      if (process.platform === "win32" && signal !== "SIGINT") continue;
      process.once(signal, () => {
        this.discard();
        host.exit(128 + number);
      });
    }
  }

  open(file: string): Writer {
    const name = harmless(file);
    return this.#standardStream(file) ?? writerOf(attempt("write", name, () => {
      const old = fs.statSync(file, { throwIfNoEntry: false });
      // A pipe or a device cannot be replaced, and an open descriptor must not be.
      if ((old && !old.isFile()) || /^\/(dev|proc\/\w+)\/fd\//.test(file)) {
        return fs.openSync(file, "a");
      }
      const target = targetOf(file);
      // A read-only file is not to be replaced. Under Deno, `access` would need one more permission.
      if (old) fs.closeSync(fs.openSync(target, "r+"));
      const temporary = path.join(path.dirname(target), `.punctual-${crypto.randomUUID()}.tmp`);
      const fd = fs.openSync(temporary, "wx");
      this.#drafts.push({ name, fd, temporary, target });
      if (old) fs.chmodSync(temporary, old.mode);
      return fd;
    }));
  }

  /** Puts every file in its place, once all of them are safely on disk. */
  commit(): void {
    for (const { name, fd } of this.#drafts) attempt("write", name, () => fs.fsyncSync(fd));
    for (const { name, fd, temporary, target } of this.#drafts) {
      attempt("write", name, () => {
        fs.closeSync(fd);
        fs.renameSync(temporary, target);
      });
    }
    this.#drafts.length = 0;
  }

  discard(): void {
    for (const { temporary } of this.#drafts.splice(0)) fs.rmSync(temporary, { force: true });
  }

  #standardStream(file: string): Writer | undefined {
    if (["-", "/dev/stdout", "/dev/fd/1"].includes(file)) return this.#host.stdout;
    if (["/dev/stderr", "/dev/fd/2"].includes(file)) return this.#host.stderr;
  }
}

/** What a regular file is under any of its names; undefined for anything else. */
function identity(file: string | number): string | undefined {
  try {
    const info = typeof file === "number" ? fs.fstatSync(file) : fs.statSync(file);
    return info.isFile() ? `${info.dev}:${info.ino}` : undefined;
  } catch {
    // Opening it will say what is wrong.
    return undefined;
  }
}

/** The path to replace, so that a symbolic link stays one. */
function targetOf(file: string): string {
  const folder = fs.realpathSync(path.dirname(file)), own = path.join(folder, path.basename(file));
  const isLink = fs.lstatSync(own, { throwIfNoEntry: false })?.isSymbolicLink();
  if (!isLink) return own;
  // This throws on a loop of links.
  fs.statSync(own, { throwIfNoEntry: false });
  return targetOf(path.resolve(folder, fs.readlinkSync(own)));
}
