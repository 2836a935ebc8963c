// The command's host on Node and Bun.

import fs from "node:fs";
import { availableParallelism } from "node:os";
import process from "node:process";
import { isatty } from "node:tty";
import { promisify } from "node:util";
import { Worker } from "node:worker_threads";
import { hasAddressLimit, helperBeside, type Host, type Reader, type Writer } from "./host.ts";

const read = promisify(fs.read);

/** It goes by file descriptor, since `process.stdout` would make a pipe non-blocking. */
export function nodeHost(): Host {
  return {
    args: process.argv.slice(2),
    stdout: writerOf(1),
    stderr: writerOf(2),
    stdinIsTerminal: isatty(0),
    noColor: Boolean(process.env.NO_COLOR),
    open: (path) => readerOf(path === undefined ? 0 : fs.openSync(path, "r")),
    isFile: (path) => fs.existsSync(path) && !fs.statSync(path).isDirectory(),
    columns: () => (isatty(1) ? process.stdout : process.stderr).columns || undefined,
    cores() {
      const isLimited = hasAddressLimit((path) => fs.readFileSync(path, "utf8"));
      return helperBeside(import.meta.url) && !isLimited ? availableParallelism() : 1;
    },
    startHelper(workerData) {
      const url = new URL(helperBeside(import.meta.url)!);
      new Worker(url, { workerData }).on("error", () => {}).unref();
    },
    exit: (status) => process.exit(status),
  };
}

function readerOf(fd: number): Reader {
  const info = fs.fstatSync(fd);
  const isNamedFile = info.isFile() && fd !== 0;
  return {
    size: info.isFile() ? info.size : undefined,

    identity: isNamedFile ? `${info.dev}:${info.ino}` : undefined,
    readSync: (buffer, position) =>
      fs.readSync(fd, buffer, 0, buffer.length, isNamedFile ? position : null),
    read: async (buffer) => (await read(fd, buffer, 0, buffer.length, null)).bytesRead,
    close: () => fd > 0 && fs.closeSync(fd),
  };
}

export function writerOf(fd: number): Writer {
  return { isTerminal: isatty(fd), writeSync: (bytes) => fs.writeSync(fd, bytes) };
}
