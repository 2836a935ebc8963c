// The command's main job, through the library.
import { scheduleNdjson } from "../mod.ts";

for await (const bytes of scheduleNdjson(Deno.stdin.readable)) {
  for (let at = 0; at < bytes.length;) at += Deno.stdout.writeSync(bytes.subarray(at));
}
