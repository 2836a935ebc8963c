// Runs the command that a command line names, and words whatever goes wrong.

import type { Fault } from "../base/errors/fault.ts";
import { FeedError } from "../base/errors/feed_error.ts";
import type { FeedOptions } from "../options/types.ts";
import { parseArguments } from "./arguments.ts";
import { runSchedule } from "./commands/schedule.ts";
import { Outputs } from "./files/outputs.ts";
import type { CommandName } from "./flags.ts";
import type { Host } from "./host/host.ts";
import { describe } from "./messages.ts";
import { type Session, sessionOf } from "./session.ts";
import { Status } from "./status.ts";

/** The checker and the adviser are loaded only when they are asked for. */
async function runnerOf(command: CommandName): Promise<(session: Session) => Promise<void>> {
  if (command === "verify") return (await import("./commands/verify.ts")).runVerify;
  return command === "advise" ? (await import("./commands/advise.ts")).runAdvise : runSchedule;
}

/** Returns the exit status. */
export async function main(host: Host): Promise<number> {
  const status = new Status(host);
  const outputs = new Outputs(host, status);
  let options: FeedOptions = {};
  try {
    const args = host.args.length === 0 && host.stdinIsTerminal ? ["-h"] : host.args;
    const invocation = await parseArguments(args, host.isFile);
    if ("text" in invocation) {
      outputs.stdout.writeText(invocation.text);
    } else {
      let session = sessionOf(invocation, host, status, outputs);
      const { calendar, from, machines } = session.values;
      if (calendar || from || typeof machines === "string") {
        session = await (await import("./side_inputs.ts")).withSideInputs(session);
      }
      options = session.values;
      await (await runnerOf(invocation.command))(session);
    }
    outputs.flush();
    return 0;
  } catch (error) {
    const fault = error instanceof FeedError ? error.cause as Fault : undefined;
    if (fault?.record) (await import("../input/log_parts.ts")).suggestFormat(fault, options);
    const [message, code] = describe(error, host.args);
    status.say(message);
    outputs.discard();
    return code;
  }
}
