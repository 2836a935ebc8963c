// The command's host on Node and Bun.

import { createRequire } from "node:module";
import { hasAddressLimit, helperBeside, type Host, type Reader, type Writer } from "./host.ts";

// An import would load all that a module has, such as its streams, which takes longer than a small run.
const require = createRequire(import.meta.url);
const fs: typeof import("node:fs") = require("node:fs");
const process: typeof import("node:process") = require("node:process");
const os = (): typeof import("node:os") => require("node:os");
const threads = (): typeof import("node:worker_threads") => require("node:worker_threads");

function isatty(fd: number): boolean {
  return fs.fstatSync(fd).isCharacterDevice() && require("node:tty").isatty(fd);
}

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
      return helperBeside(import.meta.url) && !isLimited ? os().availableParallelism() : 1;
    },
    startHelper(workerData) {
      const url = new URL(helperBeside(import.meta.url)!);
      new (threads().Worker)(url, { workerData }).on("error", () => {}).unref();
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
    read: (buffer) =>
      new Promise((resolve, reject) =>
        fs.read(
          fd,
          buffer,
          0,
          buffer.length,
          null,
          (error, length) => error ? reject(error) : resolve(length),
        )
      ),
    close: () => fd > 0 && fs.closeSync(fd),
  };
}

export function writerOf(fd: number): Writer {
  return { isTerminal: isatty(fd), writeSync: (bytes) => fs.writeSync(fd, bytes) };
}
