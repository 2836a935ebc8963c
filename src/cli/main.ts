// Runs the command: opens its files, pumps the feed through a run, and writes what comes out.

import { ByteBuffer } from "../base/collections/byte_buffer.ts";
import type { Fault } from "../base/errors/fault.ts";
import { FeedError } from "../base/errors/feed_error.ts";
import { asFlag } from "../base/errors/message.ts";
import { escapeControls } from "../base/text/escape.ts";
import { FeedReader } from "../input/feed_reader.ts";
import { pump } from "../input/read_feed.ts";
import type { Settings } from "../input/settings.ts";
import { gridCaveat, sentence } from "../output/words.ts";
import { addOutput, partsFor } from "../run/assemble.ts";
import { type Command, parseCommand } from "./arguments.ts";
import { inputsOf } from "./files/inputs.ts";
import { IoFailure, writeAll } from "./files/io.ts";
import type { SideFiles } from "./files/side_files.ts";
import type { Host, Writer } from "./host/host.ts";
import { describe, wayOut } from "./messages.ts";
import { Status } from "./status.ts";

/** A view's bytes, and where they go. */
interface Destination {
  readonly name: string;
  readonly writer: Writer;
  readonly output: ByteBuffer;
  isClosed?: boolean;
}

/** Runs the command, and returns its exit status. */
export async function main(host: Host): Promise<number> {
  const status = new Status(host);
  let sideFiles: SideFiles | undefined;
  let settings: Settings | undefined;
  try {
    const command = host.args.length === 0 && host.stdinIsTerminal
      ? "help"
      : await parseCommand(host.args, host.isFile);
    if (typeof command === "string") {
      const { help, VERSION } = await import("./help.ts");
      say(host, command === "help" ? help() : `punctual ${VERSION}\n`);
      return 0;
    }
    status.quiet = command.quiet;
    settings = command.settings;
    if (command.sideFiles.length > 0) {
      sideFiles = new (await import("./files/side_files.ts")).SideFiles(host, command);
    }
    await execute(command, host, status, sideFiles);
    return 0;
  } catch (error) {
    const fault = error instanceof FeedError ? error.cause as Fault : undefined;
    if (fault?.record) (await import("../input/log_parts.ts")).suggestFormat(fault, settings!);
    const [message, code] = describe(error, host.args);
    status.say(message);
    sideFiles?.discard();
    return code;
  }
}

async function execute(
  command: Command,
  host: Host,
  status: Status,
  sideFiles?: SideFiles,
): Promise<void> {
  const { emit, settings } = command;
  const { stdout } = host;

  // The page of advice has its own place for these.
  const isOnPage = settings.advise !== undefined && emit === "table";
  const intake = new FeedReader(settings, {
    spelling: asFlag,
    wayOut: (fault) => wayOut(fault, host.args),
    onInvalid: (error) => status.skipped(error),
    onWarning: (message) => isOnPage || status.warn(message),
    onNote: (message) => isOnPage || status.note(message),
  }, await partsFor(settings));
  if (command.claims) {
    return say(
      host,
      await (await import("./commands/verify.ts")).verifiedLine(command, host, status, intake),
    );
  }
  const { run } = intake;
  const limitedHost = { ...host, cores: () => Math.min(command.threads, host.cores()) };
  run.threads = limitedHost;

  const screen = {
    columns: stdout.isTerminal ? host.columns() ?? 80 : Infinity,
    bold: stdout.isTerminal && !host.noColor,
  };
  const destinations: Destination[] = [
    { name: "standard output", writer: stdout, output: await addOutput(intake, emit, screen) },
  ];
  for (const [kind, path] of command.sideFiles) {
    const writer = sideFiles!.open(path);
    destinations.push({
      name: escapeControls(path),
      writer,
      output: await addOutput(intake, kind),
    });
  }

  const late = command.sideFiles.find(([kind]) => kind === "late")?.[1];
  const isLateDraft = late !== undefined && sideFiles!.isDraft(late);
  if (isLateDraft && settings.horizon && sideFiles!.mayBeEndless) {
    status.warn(
      `${escapeControls(late)} appears only when the input ends, and Ctrl-C throws it away\n` +
        "  To write it as the run goes, use --emit late >FILE, or --late >(cat >FILE).",
    );
  }

  // Results that leave as they happen must not wait out a pause in the input, and noticing one
  // needs timers, which cannot run during a blocking read.
  const onlyTotals = emit === "summary" || settings.compare === true;
  const blocks = emit !== "late" && (late === undefined || isLateDraft) &&
    (onlyTotals || !settings.horizon);
  const inputs = inputsOf(
    command.files,
    limitedHost,
    intake,
    blocks,
    (share) => status.progress(run.jobs, share),
  );
  for await (const solved of pump(intake, inputs)) {
    if (solved !== undefined) status.solving(run.jobs, solved);
    for (const destination of destinations) {
      if (destination.writer.isTerminal && destination.output.length > 0) status.clear();
      flush(destination);
    }
    if (destinations.every(({ isClosed }) => isClosed)) return status.close();
  }
  sideFiles?.commit();
  if (settings.capacity || settings.compare) return status.close();
  status.close(() => {
    // A table on the terminal has just shown the totals.
    const totals = emit === "table" && stdout.isTerminal
      ? ""
      : sentence(run.totals(), settings.policy);
    return `${totals} ${run.jobs > 0 ? gridCaveat(run.settings) : ""}`.trim();
  });
}

function say(host: Host, text: string): void {
  const output = new ByteBuffer();
  output.writeText(text);
  flush({ name: "standard output", writer: host.stdout, output });
}

/** Writes what has gathered. A closed pipe is no error: the run goes on for its other outputs. */
function flush(destination: Destination): void {
  const { writer, name, output, isClosed } = destination;
  const bytes = output.take();
  try {
    if (!isClosed) writeAll(writer, name, bytes);
  } catch (error) {
    if (!(error instanceof IoFailure && error.isClosedPipe)) throw error;
    destination.isClosed = true;
  }
}
