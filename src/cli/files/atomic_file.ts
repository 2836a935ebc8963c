// A file that is written during a run, and takes its name only when it is whole.

import fs from "node:fs";
import path from "node:path";

/**
 * While the run lasts, the draft has no name: however the process ends, the system takes it away,
 * so no signal needs a handler. An unlinked file cannot be given a name again, so `stage` copies it
 * to one that can be renamed.
 */
export class AtomicFile {
  readonly fd: number;
  readonly #target: string;
  #staged: string | undefined;
  /** The target is another user's, so a new file could not take its place with the same owner. */
  #mustOverwrite = false;

  /** `target` is no symbolic link. Throws now what is already sure to go wrong at the end. */
  constructor(target: string) {
    this.#target = target;
    this.#oldFile();
    const name = this.#freshName();
    this.fd = fs.openSync(name, "wx+", 0o600);
    fs.unlinkSync(name);
  }

  /** Does all that can fail, short of touching the target. */
  stage(): void {
    const old = this.#oldFile();
    const name = this.#freshName();
    const fd = fs.openSync(name, "wx", old ? 0o600 : 0o666);
    this.#staged = name;
    if (old) {
      this.#mustOverwrite = !giveOwner(name, old);
      if (!this.#mustOverwrite) fs.chmodSync(name, old.mode);
    }
    this.#copyTo(fd);
  }

  /** Puts the staged file in the target's place. */
  publish(): void {
    try {
      if (!this.#mustOverwrite) return fs.renameSync(this.#staged!, this.#target);
    } catch (error) {
      // A file that is mounted by itself, as into a container, cannot be renamed over.
      if ((error as { code?: string }).code !== "EBUSY") throw error;
    }
    this.discard();
    this.#copyTo(fs.openSync(this.#target, "w"));
  }

  discard(): void {
    if (this.#staged !== undefined) fs.rmSync(this.#staged, { force: true });
  }

  /** The file to be replaced, if there is one. Throws if it is a folder, or read-only. */
  #oldFile(): fs.Stats | undefined {
    const old = fs.statSync(this.#target, { throwIfNoEntry: false });
    // Under Deno, `access` would need one more permission.
    if (old) fs.closeSync(fs.openSync(this.#target, "r+"));
    return old;
  }

  #freshName(): string {
    return path.join(path.dirname(this.#target), `.punctual-${crypto.randomUUID()}.tmp`);
  }

  #copyTo(fd: number): void {
    const buffer = new Uint8Array(1 << 20);
    let at = 0;
    for (;;) {
      const length = fs.readSync(this.fd, buffer, 0, buffer.length, at);
      if (length === 0) break;
      at += fs.writeSync(fd, buffer, 0, length);
    }
    fs.fsyncSync(fd);
    fs.closeSync(fd);
  }
}

/** Returns false if this user may not give files to that owner and group. */
function giveOwner(name: string, { uid, gid }: fs.Stats): boolean {
  const own = fs.statSync(name);
  try {
    if (own.uid !== uid || own.gid !== gid) fs.chownSync(name, uid, gid);
    return true;
  } catch {
    return false;
  }
}
